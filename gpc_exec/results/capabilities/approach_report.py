"""Sections on the manual phase: the path in its corridor, the gates, and a campaign's contacts."""

from collections.abc import Sequence

import numpy as np

from gpc_exec.flight.downlists import TRUE_APPROACH
from gpc_exec.flight.table import Columns
from gpc_exec.results.pages.figures import (
    BLUE,
    GREEN,
    GREY,
    PALE_GREEN,
    PALE_GREY,
    RED,
    Label,
    failure_mark,
    figure,
    joined,
    line,
    measured_axis,
)
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.results.wording import failure_title
from principal_functions.numerics.arrays import Array
from scenarios.crew.pilot import cue_cards as card
from scenarios.text.formatting import clock, counted
from scenarios.text.measures import in_units
from sops.simulation.approach.shapes import STATION

_MOST_POINTS = 700
_WHOLE_RANGE, _VBAR_GAP, _CLOSE_GAP = 2200.0, 350.0, 35.0

_CORRIDOR_LESSON = (
    "The true path. A whole approach climbs the R-bar, the line below the station, turns over at "
    "600 ft, and flies around to the V-bar, the line ahead of it. From there the docking ring must "
    "stay in the shaded corridor. Scallops are pulses that hold the Orbiter up as it sinks."
)
_GATES_LESSON = (
    "Read each plot from left to right, as the station draws nearer. The true closing rate should "
    "follow the dashed gates of the cue card. Each step in it is a pulse of the jets. The cards "
    "call for a stop at 600 ft, for the pitch maneuver, and another at 30 ft, for alignment."
)


def corridor(result: Result) -> Section | None:
    if (track := _track(result)) is None or result.scenario.approach is None:
        return None
    plots = [Plots([_whole_path(track, result.scenario.approach.station.port)], key=_PATH_KEY)]
    failure = failure_title(result.outcome)
    views = [
        _corridor_view(track, most, across, title, failure)
        for most in (_VBAR_GAP, _CLOSE_GAP)
        if _on_the_vbar(track, most).any()
        for across, title in (("down", "from the side"), ("right", "from above"))
    ]
    key = [KeyEntry("The Orbiter's ring", BLUE), KeyEntry("8°, then 5°", _shade(failure), "area")]
    blocks: list[Block] = [*plots, *([Plots(views, 2, key)] if views else [])]
    if steps := _steps(track):
        rows = [
            [clock(track["time"][row]), *map(in_units, (s.name, s.action + ".", s.why))]
            for row, s in steps
        ]
        folded_as = f"{counted(len(rows), 'step')} of the cue cards"
        blocks.append(Table(["Time", "Step", "What is done", "Why"], rows, 4, folded_as))
    return Section("approach", "The approach", in_units(_CORRIDOR_LESSON), blocks)


_PATH_KEY = (KeyEntry("The Orbiter's centre of mass", BLUE), KeyEntry("The station", GREY, "area"))
_NAMED = (card.RBAR_LOW_Z, card.PITCH_UP, card.VBAR, card.BREAKOUT)


def _whole_path(track: Columns, port: Sequence[float]) -> Plot:
    """The arrays stand far out to the sides, so they are left out of this view."""
    near = np.linalg.norm(track["position"], axis=1) < _WHOLE_RANGE
    x, _, z = _rows(track, near if near.any() else ~near)["position"].T
    boxes = [
        _area(
            box.name,
            *_rectangle(*((box.low[i] + port[i], box.high[i] + port[i]) for i in (0, 2))),
            GREY,
        )
        for box in STATION
        if "arrays" not in box.name
    ]
    labels = [
        Label(track["position"][row, 0], track["position"][row, 2], in_units(step.name))
        for row, step in _steps(track)
        if step in _NAMED
    ]
    x_axis = measured_axis("X, {} ahead of the station", "ft", autorange="reversed")
    z_axis = measured_axis("Z, {} below it", "ft", autorange="reversed", scaleanchor="x")
    path = figure([*boxes, line("Orbiter", x, z, BLUE)], x_axis, z_axis, labels)
    reading = "Ahead is to the left and the Earth is below. A label marks where a step began."
    return Plot("approach-path", "From the side", path, 440, reading=reading)


def _shade(failure: str | None) -> str:
    return PALE_GREY if failure else PALE_GREEN


def _corridor_view(
    whole: Columns, most: float, across: str, title: str, failure: str | None
) -> Plot:
    track = _rows(whole, shown := _on_the_vbar(whole, most))
    ends = (
        [Label(track["gap"][-1], track[across][-1], failure, RED)] if failure and shown[-1] else []
    )
    hold, wide, narrow = card.HOLD_GAP, card.WIDE_CORRIDOR, card.NARROW_CORRIDOR
    corners = ((most, wide), (hold, wide), (hold, narrow), (0.0, narrow))
    gaps, radii = np.array([(gap, card.corridor_radius(gap, half)) for gap, half in corners]).T
    traces = [
        _area("Corridor", np.r_[gaps, gaps[::-1]], np.r_[radii, -radii[::-1]], _shade(failure)),
        line("Ring", track["gap"], track[across], BLUE),
        *map(failure_mark, ends),
    ]
    gap_axis = measured_axis("{} to the port", "Feet", autorange="reversed")
    side_axis = measured_axis("{} " + across, "Feet", autorange="reversed")
    name = f"corridor-{most:g}-{across}"
    reading = "The port is at the right. The line is how far the ring was off its axis."
    view = figure(traces, gap_axis, side_axis, ends)
    return Plot(name, in_units(f"The last {most:g} ft, {title}"), view, 280, reading=reading)


def closing_rate(result: Result) -> Section | None:
    if (track := _track(result)) is None:
        return None
    plots, distance = [], np.linalg.norm(track["position"], axis=1)
    is_below = (distance < _WHOLE_RANGE) & (track["position"][:, 2] > 0.8 * distance)
    is_below &= (distance > 500.0) & (track["step"] != card.STEPS.index(card.FLY_AROUND))
    if is_below.any():
        closing = -(track["position"] * track["velocity"]).sum(axis=1) / distance
        flown = _rows({"range": distance, "closing": closing}, is_below)
        gates, title = np.array([card.RBAR_RANGES, card.RBAR_RATES]), "{} from the station"
        plots.append(_gate_plot("R-bar", title, flown["range"], flown["closing"], gates))
    if (on_the_vbar := _on_the_vbar(track, _VBAR_GAP)).any():
        flown, (gaps, rates) = _rows(track, on_the_vbar), zip(*card.VBAR_GATES, strict=True)
        gates = np.array([np.repeat([card.VBAR_GAP, *gaps], 2)[1:-1], np.repeat(rates, 2)])
        plots.append(_gate_plot("V-bar", "{} to the port", flown["gap"], flown["closing"], gates))
    key = [KeyEntry("True", BLUE), KeyEntry("The cue card's gates", GREEN, "dashes")]
    blocks = [Plots(plots, len(plots), key)]
    return Section("gates", "Closing rate", in_units(_GATES_LESSON), blocks) if plots else None


def _gate_plot(bar: str, title: str, distance: Array, closing: Array, gates: Array) -> Plot:
    card_line = line("Gates", gates[0], gates[1], GREEN, dash="dash")
    traces = [card_line, line("True", distance, closing, BLUE)]
    x_axis = measured_axis(title, "Feet", autorange="reversed")
    y_axis = measured_axis("{}", "ft/s", rangemode="tozero")
    name, rates = f"gates-{bar}".lower(), figure(traces, x_axis, y_axis)
    reading = "Above the dashes the Orbiter was closing too fast, and below them too slowly."
    return Plot(name, f"On the {bar}", rates, 320, reading=reading)


def _track(result: Result) -> Columns | None:
    track = result.tables.get(TRUE_APPROACH)
    return track if track is not None and len(track["time"]) else None


def _steps(track: Columns) -> list[tuple[int, card.CardStep]]:
    """Each step that was flown, with the row at which it began."""
    numbers = np.nan_to_num(track["step"], nan=-1).astype(int)
    (starts,) = np.diff(numbers, prepend=-1).nonzero()
    return [(row, card.STEPS[numbers[row]]) for row in starts.tolist() if numbers[row] >= 0]


def _on_the_vbar(track: Columns, most: float) -> Array:
    offset = np.hypot(track["right"], track["down"])
    return np.asarray((track["gap"] < most) & (offset < 5.0 + track["gap"] / 4))


def _rows(track: Columns, wanted: Array) -> Columns:
    """Few enough of them to draw, with a break wherever some are left out."""
    (rows,) = wanted.nonzero()
    stride = len(rows) // _MOST_POINTS + 1
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    kept = [np.append(run[:-1:stride], run[-1]) for run in runs]
    return {
        name: np.apply_along_axis(lambda values: joined([values[run] for run in kept]), 0, column)
        for name, column in track.items()
    }


def _rectangle(x: tuple[float, float], y: tuple[float, float]) -> tuple[Array, Array]:
    return np.take(x, [0, 1, 1, 0, 0]), np.take(y, [0, 0, 1, 1, 0])


def _area(name: str, x: Array, y: Array, colour: str) -> Json:
    return line(name, x, y, colour, width=1) | {"fill": "toself", "fillcolor": colour}
