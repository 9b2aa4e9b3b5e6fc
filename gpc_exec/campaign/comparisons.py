"""The sections of a campaign's report that compare cases of the same seed: sweeps and budgets."""

import os
from collections.abc import Iterator
from typing import Any

from gpc_exec.campaign.budget import budget_table, leading_source
from gpc_exec.campaign.titles import TITLES, measure_title, measure_unit, value_text
from gpc_exec.results.pages.figures import BLUE, GREY, axis, figure, literal, numbers
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Note, Plot, Plots, Section, Table
from scenarios.text.formatting import counted
from scenarios.text.measures import converted

_MOST_TICKS = 8
_LOGARITHMIC_FROM = 50
"""A sweep whose last value is so many times its first is drawn by decades."""
_SWEEP_LESSON = (
    "When every value flies the same seeds, a difference between two comes from the value and "
    "not from luck. The dot is the mean over those seeds, its bar is one standard deviation either "
    "way, and the grey dashes are the least and the most. A measure that never changed is left out."
)
_UNPAIRED = (
    "These values did not all fly the same seeds, so luck is in their differences. The runs do not "
    "cover the grid evenly, or an earlier release flew them."
)
_PASSED_READING = "Under 100%, some cases at that value missed the scenario's expectations."
_MEASURE_READING = "A level line means that the setting does not affect this measure."
_BUDGET_LESSON = (
    "Each seed was flown with all its errors, and then without each group of them. A bar is how "
    "much of the mean square miss, or of the mean propellant, went away with that group. Its "
    "whisker is one standard error, so a bar shorter than two whiskers may be chance. Errors act "
    "on one another, so shares need not add up, and one may be negative."
)
_ENOUGH_SEEDS = 10
_FEW_SEEDS = (
    f"With fewer than {_ENOUGH_SEEDS} seeds the standard errors are themselves rough, and even a "
    "bar that is several whiskers long may be chance."
)


def sweep_sections(sweeps: list[Json]) -> Iterator[Section]:
    for number, sweep in enumerate(sweeps, 1):
        name, points = f"sweep-{number}", [point for point in sweep["points"] if point["cases"]]
        if all(isinstance(point["typed_value"], int | float) for point in points):
            points.sort(key=lambda point: point["typed_value"])
        x, placing = _positions([point["typed_value"] for point in points])
        along = axis(
            sweep["key"] + (f", {sweep['typed_unit']}" if sweep["typed_unit"] else ""), **placing
        )

        passed = [_dots("Passed", x, [100 * point["passed"] / point["cases"] for point in points])]
        share = figure(passed, along, axis("% of the cases", range=[-5, 105]))
        plots = [Plot(f"{name}-passed", "Met the expectations", share, reading=_PASSED_READING)]
        for index, measure in enumerate(_varied(points)):
            spreads = [point["statistics"].get(measure, {}) for point in points]
            traces = _spread_traces(x, spreads, measure_unit(measure))
            title = measure_title(measure)
            spread = figure(traces, along, axis(""))
            plots.append(Plot(f"{name}-{index}", title, spread, reading=_MEASURE_READING))
        key = [KeyEntry("Mean and σ", BLUE, "dot"), KeyEntry("Least and most", GREY, "dashes")]
        blocks: list[Block] = [*_left_out(points), Plots(plots, 3, key)]
        if not sweep["same_seeds"]:
            blocks.insert(0, Note(_UNPAIRED, "bad"))
        yield Section(name, f"Sweep of {sweep['key']}", _SWEEP_LESSON, blocks)


def _positions(values: list[Any]) -> tuple[list[object], Json]:
    """Where the values go on the X axis, and that axis's options."""
    if not all(isinstance(value, int | float) for value in values):
        # Half a place at each end leaves room for the labels, which are long.
        span = [-0.5, len(values) - 0.5]
        labels = {"tickvals": [*range(len(values))], "ticktext": _labels(values)}
        return [*range(len(values))], {
            "range": span,
            "automargin": True,
            "zeroline": False,
            **labels,
        }
    if not 0 < _LOGARITHMIC_FROM * values[0] <= values[-1]:
        return values, {"type": "linear"}
    named = {"tickvals": values, "ticktext": _labels(values)}
    ticks = named if len(values) <= _MOST_TICKS else {"dtick": 1}
    return values, {"type": "log", **ticks}


def _labels(values: list[Any]) -> list[str]:
    """A vector without its brackets, and a file without its folder if that leaves it distinct."""
    texts = [*map(value_text, values)]
    names = [os.path.basename(text) if os.path.isabs(text) else text for text in texts]
    return [*map(literal, names if len(set(names)) == len(set(texts)) else texts)]


def _left_out(points: list[Json]) -> Iterator[Note]:
    """A value at which the worst flights never arrive would otherwise seem to miss the least."""
    cases = sum(point["cases"] for point in points)
    measured = sum(point["statistics"].get("miss_ft", {}).get("cases", 0) for point in points)
    if 0 < measured < cases:
        yield Note(
            f"The plots of the miss leave out {counted(cases - measured, 'case')} that never "
            "reached the aim point, so read them with the share that met the expectations.",
            "bad",
        )


def _varied(points: list[Json]) -> list[str]:
    seen: dict[str, set[float]] = {name: set() for name in TITLES}
    for point in points:
        for name, spread in point["statistics"].items():
            seen.setdefault(name, set()).update((spread["min"], spread["max"]))
    return [name for name, values in seen.items() if len(values) > 1]


def _spread_traces(x: list[object], spreads: list[Json], given: str) -> list[Json]:
    mean, sigma, least, most = (
        [each.get(key) and converted(each[key], given) for each in spreads]
        for key in ("mean", "sigma", "min", "max")
    )
    dashes = {"mode": "lines", "line": {"color": GREY, "width": 1, "dash": "dash"}}
    bars = {"error_y": {"array": sigma, "color": BLUE, "thickness": 1}}
    return [
        _dots("Least", x, least) | dashes,
        _dots("Most", x, most) | dashes,
        _dots("Mean", x, mean) | bars,
    ]


def _dots(name: str, x: list[object], y: list[float | None]) -> Json:
    style = {"mode": "lines+markers", "line": {"color": BLUE, "width": 1.5}}
    return {"type": "scatter", "name": name, "x": x, "y": y, **style}


def budget_section(budget: Json | None, seeds: int) -> Section | None:
    if budget is None:
        return None
    plots = [_shares(key, budget["sources"]) for key in ("miss", "propellant") if budget[key]]
    blocks: list[Block] = [Note(leading_source(budget))]
    blocks += [Note(_FEW_SEEDS, "bad")] if seeds < _ENOUGH_SEEDS else []
    blocks += [Plots(plots, 2)] if plots else []
    blocks += [
        Table(*budget_table(budget)),
        Note(
            f"Each row is of {counted(seeds, 'seed')}. What is left without all of them comes from "
            "the sensors' counts, the GPC's simpler models and any other sensor. The rest of this "
            "page is of the cases that have every error."
        ),
    ]
    return Section("budget", "Error budget", _BUDGET_LESSON, blocks)


def _shares(key: str, sources: list[Json]) -> Plot:
    known = [source for source in sources if source[key]]
    sigmas = numbers([100 * (source[key]["share_sigma"] or 0.0) for source in known])
    bars = {
        "type": "bar",
        "name": "Share",
        "orientation": "h",
        "y": [source["name"] for source in known],
        "x": numbers([100 * source[key]["share"] for source in known]),
        "error_x": {"array": sigmas, "color": GREY},
        "marker": {"color": BLUE},
    }
    names = axis("", type="category", autorange="reversed", automargin=True)
    shares = figure([bars], axis("%"), names)
    reading = f"The longest bar is the group of errors whose removal cuts the {key} most."
    return Plot(f"budget-{key}", f"Share of the {key}", shares, reading=reading)
