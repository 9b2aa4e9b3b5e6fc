"""The sections of a campaign's report on its corridor, its aim points and its propellant."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from gpc_exec.campaign.corridor import Corridor, Moments
from gpc_exec.campaign.statistics import ENOUGH_FOR_PERCENTILE
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREEN, INK, MINUTE, ORANGE, PALE_BLUE, Label
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Note, Plot, Plots, Section, Table
from gpc_exec.results.wording import feet, fps
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import clock, counted, fixed
from scenarios.text.measures import US, number, unit, units

_AXES = ("X, ahead", "Y, right", "Z, down")
_KFT_BEYOND, _CLOSE_UP = 10_000.0, 0.05
"""The close-up begins where the path comes within this share of its greatest range."""
_ELLIPSE_READING = (
    "Each ellipse is 3σ in the orbit's plane, and holds about 99% of normally spread cases. It is "
    "drawn at each case's own time of that burn or aim point."
)


def corridor_section(corridor: Corridor) -> Section | None:
    if (count := corridor.position.count).max(initial=0) < 2:
        return None
    # The few cases that last longest are no fair sample.
    shown = count >= max(count.max() / 2, 2)
    time, mean, sigma = (
        corridor.time[shown],
        corridor.position.mean[shown],
        corridor.position.sigma[shown],
    )
    ranges = np.linalg.norm(mean, axis=1)
    views = [
        Plot(
            "corridor",
            "The whole flight",
            _path(corridor, time, mean),
            400,
            reading=_ELLIPSE_READING,
        )
    ]
    if (
        0
        < (far := np.flatnonzero(ranges > _CLOSE_UP * ranges.max()).max(initial=0))
        < len(time) - 2
    ):
        close = _path(corridor, time[far:], mean[far:])
        views.append(Plot("corridor-end", "Its end", close, 400, reading="The same, close up."))
    spreads = [
        Plot(
            f"corridor-{i}",
            f"True 3σ in {name}",
            _against_time([figures.band("3σ", time, 3 * sigma[:, i])], sigma[:, i]),
            reading="The band is how far the cases spread either side of their mean path.",
        )
        for i, name in enumerate(_AXES)
    ]
    key = [
        KeyEntry("Mean true path", BLUE),
        KeyEntry("3σ at a burn", ORANGE),
        KeyEntry("3σ at an aim point", GREEN),
    ]
    lesson = (
        "The corridor is the mean of the cases' true positions at each time, and three standard "
        "deviations (3σ) about it. It is drawn while at least half of the cases are flying, and "
        f"corridor.csv has all of it. A scale of {_lengths()} is linear near zero, and then "
        "logarithmic."
    )
    blocks = [Plots(views, len(views), key), Plots(spreads, 3), *_navigation(corridor)]
    return Section("corridor", "Corridor", lesson, blocks)


def _lengths() -> str:
    return "feet" if units() == US else "metres"


def _navigation(corridor: Corridor) -> list[Plots]:
    error = corridor.error
    if not (shown := error.count >= max(error.count.max() / 2, 2)).any():
        return []
    time, plots = corridor.time, []
    for i, name in enumerate(_AXES):
        mean, sigma, own = (
            np.where(shown, values[:, i], np.nan)
            for values in (error.mean, error.sigma, corridor.filter_sigma)
        )
        edges = figures.joined([mean + 3 * sigma, mean - 3 * sigma])
        traces = [
            figures.band("The filter's 3σ", time, 3 * own),
            figures.line("3σ of the error", figures.joined([time / MINUTE] * 2), edges, BLUE),
            figures.line("Mean error", time / MINUTE, mean, INK, width=1),
        ]
        title = f"Error in {name}"
        reading = "The filter is too sure of itself where the blue lines leave the band."
        plots.append(
            Plot(f"corridor-error-{i}", title, _against_time(traces, own), reading=reading)
        )
    key = [
        KeyEntry("Navigation's mean error", INK),
        KeyEntry("3σ of the cases about it", BLUE),
        KeyEntry("The filter's own 3σ", PALE_BLUE, "area"),
    ]
    return [Plots(plots, 3, key)]


def _against_time(traces: list[Json], sigma: Array) -> Json:
    least = float(np.min(3 * sigma, where=sigma > 0, initial=1e6))
    knee = 10.0 ** math.floor(math.log10(least)) if least < 1e6 else 1.0
    return figures.SignedLog(knee, "ft").figure(traces, figures.time_axis())


def _path(corridor: Corridor, time: Array, mean: Array) -> Json:
    given, size = ("kft", 1000.0) if np.abs(mean).max() > _KFT_BEYOND else ("ft", 1.0)
    traces = [figures.line("Mean", mean[:, 0] / size, mean[:, 2] / size, BLUE)]
    traces.append(figures.points("Target", [0], [0], INK, symbol="diamond", size=10))
    labels = [Label(0, 0, "Target")]
    kinds: Iterable[tuple[Mapping[str, Moments], str]] = (
        (corridor.burns, ORANGE),
        (corridor.aims, GREEN),
    )
    for places, colour in kinds:
        for name, place in places.items():
            if place.count[0] > 1 and place.mean[0, 0] >= time[0]:
                x, z = place.mean[0, [1, 3]] / size
                outline = _ellipse(place.covariance[0][np.ix_([1, 3], [1, 3])]) / size
                traces.append(figures.line(name, x + outline[0], z + outline[1], colour))
                labels.append(Label(x, z, name, colour))
    to_scale = {"scaleanchor": "x"} if given == "ft" else {}
    return figures.figure(
        traces,
        figures.measured_axis("← Ahead of the target, {}", given, autorange="reversed"),
        figures.measured_axis("← Below it, {}", given, autorange="reversed", **to_scale),
        labels,
    )


def _ellipse(covariance: Array) -> Array:
    variances, axes = np.linalg.eigh(covariance)
    turn = np.linspace(0, math.tau, 61)
    return np.asarray(3 * axes * np.sqrt(variances.clip(0)) @ [np.cos(turn), np.sin(turn)])


def aims_section(summary: Json) -> Section | None:
    blocks: list[Block] = []
    if aims := summary["aims"]:
        headings = ["Aim point", "Time", "Cases", "X", "Y", "Z", "Median miss", "99%", "Worst"]
        blocks.append(Table(headings, [_aim_row(aim) for aim in aims]))
    if closest := summary["closest_approach"]:
        figures_ft = [feet(closest["range_ft"][key]) for key in ("min", "p01", "median", "max")]
        row = [f"Case {closest['case']}", *figures_ft, fps(closest["speed_fps"]["max"])]
        least, fastest = f"Least, {unit('ft')}", f"Fastest, {unit('ft/s')}"
        headings = ["Closest approach", least, "1%", "Median", "Most", fastest]
        blocks.append(Table(headings, [row]))
    lesson = (
        "For each aim point: the mean of the true position less the aim, with its 3σ in brackets, "
        f"and the size of the miss, all in {_lengths()}. The closest approach is between the "
        "vehicles' centres, over the whole flight, and the case named is the one that came nearest."
    )
    return Section("aims", "Aims and closest approach", lesson, blocks) if blocks else None


def _aim_row(aim: Json) -> list[str]:
    offsets = [
        feet(mean - aimed) + ("" if sigma is None else f" ({feet(3 * sigma)})")
        for mean, aimed, sigma in zip(aim["mean_ft"], aim["aim_ft"], aim["sigma_ft"], strict=True)
    ]
    misses = (feet(aim["miss_ft"][key]) for key in ("median", "p99", "max"))
    return [aim["name"], clock(aim["time_s"]), fixed(aim["cases"]), *offsets, *misses]


def allowance_section(summary: Json) -> Section | None:
    if not (allowance := summary["allowance"]):
        return None
    statistics = summary["statistics"]
    spreads = {
        **{(burn["name"], "ft/s"): burn["size_fps"] for burn in summary["burns"]},
        ("Total ΔV of the burns", "ft/s"): statistics.get("total_dv_fps"),
        ("Propellant", "lb"): statistics.get("propellant_lb"),
    }
    rows = [
        [
            f"{name}, {unit(given)}",
            *(number(spread[key], given, 2) for key in ("mean", "p99", "max")),
        ]
        for (name, given), spread in spreads.items()
        if spread
    ]
    blocks: list[Block] = [Table(["For", "Mean", "Enough for 99%", "Most"], rows)]
    if (cases := allowance["cases"]) < ENOUGH_FOR_PERCENTILE:
        caution = (
            f"With {counted(cases, 'case')} the 99th percentile is rough, and probably too low. It "
            f"takes {ENOUGH_FOR_PERCENTILE} for even the largest case to exceed the true one with "
            "95% confidence."
        )
        blocks.insert(0, Note(caution, "warning"))
    lesson = (
        "What to carry so that 99 flights in 100 have enough. The total is less than the sum of "
        "the burns' figures, because they are seldom all large at once. Where a vehicle has jets, "
        "the propellant includes what they use for attitude and for docking."
    )
    return Section("allowance", "ΔV and propellant budget", lesson, blocks)
