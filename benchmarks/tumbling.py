"""CR-162076's tumbling studies (§V.B): python -m benchmarks.tumbling [SEEDS]

Prints the table of docs/explanation/docking-results.md, and draws its plot.
"""

import statistics
import sys
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.video_docking import docked, fly, met, tumbling

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "tumbling.png"
_ACROSS = {
    1000: "Trouble with alignment and the field of view",
    2000: "Flown; its figure is lost",
    4000: "Extremely difficult",
    8000: "Flown; its figure is lost",
}
STUDIES = {
    "pitch": _ACROSS,
    "yaw": _ACROSS,
    "roll": {10000: "Good", 20000: "Good", 40000: "Degraded"},
}
"""For each axis and each rate in degrees an hour, what CR-162076 found."""
TROUBLE_FROM = {"pitch": 1000, "yaw": 1000, "roll": 20000}
MODES = {"1982": "docking.predictive=false", "Predictive": "docking.predictive=true"}

Flights = dict[tuple[str, int, str], list[dict]]
"""By axis, rate and mode."""


def row(axis: str, rate: int, flights: Flights) -> str:
    cells = [axis.capitalize(), f"{rate:,}", STUDIES[axis][rate]]
    for mode in MODES:
        ends = flights[axis, rate, mode]
        times = [end["time_s"] for end in ends if end["outcome"] == "docked"]
        cells += [
            f"{docked(ends)} ({met(ends)})",
            f"{statistics.median(times):.0f}" if times else "",
        ]
    return f"| {' | '.join(cells)} |"


def draw(flights: Flights, seeds: int) -> None:
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    for plot, (axis, rates) in zip(
        figure.subplots(1, 3, sharey=True), STUDIES.items(), strict=True
    ):
        for mode, count, style, colour, label in (
            ("Predictive", docked, "s-", "tab:blue", "Predictive: docked"),
            ("1982", docked, "o-", "tab:orange", "1982: docked"),
            ("1982", met, ".:", "tab:orange", "1982: the fixtures met"),
        ):
            counts = [count(flights[axis, rate, mode]) for rate in rates]
            plot.semilogx(list(rates), counts, style, color=colour, label=label)
        limits = plot.get_xlim()
        plot.axvspan(TROUBLE_FROM[axis], limits[1], color="0.92", label="Trouble in the study")
        plot.set_xticks(list(rates), [f"{rate:,}" for rate in rates])
        plot.minorticks_off()
        plot.set(xlim=limits, xlabel=f"{axis.capitalize()} rate, °/h")
    figure.axes[0].set(ylabel=f"Flights, of {seeds}", yticks=range(0, seeds + 1, -(-seeds // 4)))
    figure.legend(*plot.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    figure.savefig(PICTURE, dpi=130)


def main(seeds: int = 20) -> None:
    headings = "Axis", "Rate, °/h", "The study", "1982", "Time, s", "Predictive", "Time, s"
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    flights: Flights = {}
    for axis, rates in STUDIES.items():
        for rate in rates:
            for mode, setting in MODES.items():
                flights[axis, rate, mode] = fly(seeds, *tumbling(axis, rate), setting)
            print(row(axis, rate, flights), flush=True)
    draw(flights, seeds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
