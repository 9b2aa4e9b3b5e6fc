"""The report's picture of the whole chase, and its table of planned and flown burns."""

import math
from typing import NamedTuple

import numpy as np

from gpc_exec.flight.downlists import PLANNED_CHASE
from gpc_exec.results.history import Track
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREY, INK, ORANGE, Label
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Plot, Plots, Section, Table
from gpc_exec.results.pages.thinning import evenly
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array
from scenarios.quantities.units import convert
from scenarios.text.formatting import clock, fixed

_NMI = convert(1.0, "nmi", "ft")
_CLOSE_UP = 5.5 * 3600.0
"""How long before Ti the second view begins."""
_MOST_POINTS = 3000
_PLANNED = "#aab5c6"
_KEY = (
    KeyEntry("Planned", _PLANNED),
    KeyEntry("Flown", BLUE),
    KeyEntry("Burn", ORANGE, "dot"),
)
_WHOLE_READING = "Follow the thin line from Start. The longer a wave, the more that orbit gained."
_END_READING = "The last burns bring the Orbiter to the Ti point, 8 nmi behind the target."
_LESSON = (
    "The target is at the origin, and the Orbiter comes from the right. It gains about 9.4 nmi in "
    "each orbit for every nautical mile that it is lower, so the ground sets the time of arrival "
    "by choosing when to climb. Each wave is one orbit. The ground solves every burn again from "
    "fresh tracking, which is why the flown sizes differ from the planned ones."
)


class _Path(NamedTuple):
    """In nautical miles, with the distance behind running on through whole laps."""

    time: Array
    behind: Array
    below: Array

    def label(self, time: float, text: str, colour: str) -> Label:
        behind, below = (float(np.interp(time, self.time, values)) for values in self[1:])
        return Label(behind, -below, text, colour)

    def line(self, name: str, start: float, end: float, colour: str, width: float) -> Json:
        shown = np.flatnonzero((self.time >= start) & (self.time <= end))
        kept = shown[evenly(len(shown), _MOST_POINTS)]
        return figures.line(name, self.behind[kept], -self.below[kept], colour, width=width) | {
            "customdata": figures.numbers(self.time[kept] / 3600.0),
            "hovertemplate": "%{x:,.1f} nmi behind, height %{y:,.1f} nmi, at %{customdata:.2f} h",
        }


def chase(result: Result) -> Section | None:
    columns, truth = result.tables.get(PLANNED_CHASE), result.history.truth
    if columns is None or truth is None or len(columns["time"]) < 2:
        return None
    planned = _Path(columns["time"], columns["behind"] / _NMI, columns["below"] / _NMI)
    flown = _flown(truth, float(columns["behind"][0]))
    burns = result.findings.get("phasing", {}).get("planned", {})
    ti = burns["Ti"]["tig_s"] if burns else float(flown.time[-1])

    view = _view(result, planned, flown, 0.0, ti)
    plots = [Plot("chase", "From the start to Ti", view, 420, reading=_WHOLE_READING)]
    if 0.0 < ti - _CLOSE_UP < planned.time[-1]:
        view = _view(result, planned, flown, ti - _CLOSE_UP, ti)
        title = f"The last {_CLOSE_UP / 3600:g} hours before Ti"
        plots.append(Plot("chase-end", title, view, 340, reading=_END_READING))
    blocks: list[Block] = [Plots(plots, key=_KEY)]
    if burns:
        blocks.append(_planned_and_flown(result, burns))
    return Section("chase", "The chase", _LESSON, blocks)


def _flown(truth: Track, behind_at_start: float) -> _Path:
    ours, theirs = (np.linalg.norm(states[:, :3], axis=1) for states in truth[1:])
    phase = np.unwrap(-truth.relative_position()[:, 0] / theirs)
    phase += math.tau * np.round((behind_at_start / theirs[0] - phase[0]) / math.tau)
    return _Path(truth.time, phase * theirs / _NMI, (theirs - ours) / _NMI)


def _view(result: Result, planned: _Path, flown: _Path, start: float, end: float) -> Json:
    burns = [flown.label(b.tig, b.name, ORANGE) for b in result.burns if start <= b.tig <= end + 1]
    # From afar the last burns are all in one place, and the second view names them.
    reach = np.abs(flown.behind[flown.time >= start]).max(initial=0.0)
    named = [burn for burn in burns if start or end < _CLOSE_UP or abs(burn.x) > 0.04 * reach]
    starts = [] if start else [flown.label(0.0, "Start", GREY)]
    target = Label(0.0, 0.0, result.target_name)
    dots = figures.points("Burns", [b.x for b in burns], [b.y for b in burns], ORANGE, size=9)
    return figures.figure(
        [
            planned.line("Planned", start, end, _PLANNED, 4.0),
            flown.line("Flown", start, end, BLUE, 1.3),
            figures.points("Target", [0.0], [0.0], INK, symbol="diamond", size=12),
            dots | {"text": [figures.literal(b.text) for b in burns], "hoverinfo": "text"},
        ],
        figures.axis("Downrange: behind the target, nmi", zerolinecolor=GREY, tickformat=","),
        figures.axis("Height above the target, nmi", zerolinecolor=GREY),
        [target, *named, *starts],
    )


def _planned_and_flown(result: Result, planned: Json) -> Table:
    flown = {burn.name: math.hypot(*burn.dv_lvlh) for burn in reversed(result.burns)}
    rows = []
    for name, burn in planned.items():
        size, got = math.hypot(*burn["dv_fps"]), flown.get(name)
        unflown = "to come" if burn["tig_s"] > result.simulated_s else "not flown"
        sizes = (unflown, "") if got is None else (fixed(got, 1), fixed(got - size, 1))
        orbit = f"{fixed(burn['apogee_nmi'], 1)} × {fixed(burn['perigee_nmi'], 1)}"
        rows.append([name, clock(burn["tig_s"]), fixed(size, 1), *sizes, orbit])
    total = sum(math.hypot(*burn["dv_fps"]) for burn in planned.values())
    spent = sum(flown.get(name, 0.0) for name in planned)
    rows.append(["Total", "", fixed(total, 1), fixed(spent, 1), fixed(spent - total, 1), ""])
    headings = (
        "Burn",
        "Ignition",
        "Planned, ft/s",
        "Flown, ft/s",
        "Difference",
        "Planned orbit, nmi",
    )
    return Table(headings, rows)
