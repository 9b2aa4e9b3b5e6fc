"""Pictures of a chase from far away, for a plan's report and for a flight's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import GREY, INK, ORANGE, Label
from gpc_exec.results.pages.parts import Json, KeyEntry, Plot, Plots
from gpc_exec.results.pages.thinning import evenly
from principal_functions.numerics.arrays import Array
from scenarios.text.measures import unit

_LESSON = (
    "The target is at the origin, and what is behind it is to the right. The Orbiter gains about "
    "9.4 {} in each orbit for every {} that it is lower, and loses as much if it is "
    "higher, so the ground sets the time of arrival by choosing when to change height. Each wave "
    "is one orbit."
)
_WHOLE_READING = "Follow the line from Start. The longer a wave, the more the gap changed in it."
_END_READING = "The last burns are to bring the Orbiter to the Ti point, just behind the target."
_CLOSE_UP = 5.5 * 3600.0
"""How long before Ti the second view begins."""
_MOST_POINTS = 3000
_CROWDED = 0.04
"""The share of the whole view, next to the target, in which labels would hide one another."""
_ALWAYS_NAMED = 3


class ChaseBurn(NamedTuple):
    name: str
    time: float
    size: float


class ChasePath(NamedTuple):
    """In nautical miles, with the distance behind running on through whole laps."""

    name: str
    time: Array
    behind: Array
    below: Array
    colour: str
    width: float

    def label(self, time: float, text: str, colour: str) -> Label:
        behind, below = (float(np.interp(time, self.time, x)) for x in (self.behind, self.below))
        return Label(behind, -below, text, colour)

    def line(self, start: float, end: float) -> Json:
        shown = np.flatnonzero((self.time >= start) & (self.time <= end))
        kept = shown[evenly(len(shown), _MOST_POINTS)]
        x, y = self.behind[kept], -self.below[kept]
        place = f"%{{x:,.1f}} {unit('nmi')} behind, height %{{y:,.1f}} {unit('nmi')}"
        return figures.line(self.name, x, y, self.colour, width=self.width) | {
            "customdata": figures.numbers(self.time[kept] / 3600.0),
            "hovertemplate": f"{place}, at %{{customdata:.2f}} h",
        }


def chase_lesson() -> str:
    """Its figure is a ratio, which holds in any unit."""
    return _LESSON.format(unit("nmi"), unit("nautical mile"))


def chase_plots(
    paths: Sequence[ChasePath], burns: Sequence[ChaseBurn], target: str, ti: float
) -> Plots:
    """The burns are drawn on the last of the paths."""
    path, close_up = paths[-1], ti - _CLOSE_UP
    has_close_up = 0.0 < close_up < path.time[-1]
    # The browser places labels in turn, so the largest burns have the first choice of room.
    ranked = sorted((burn for burn in burns if burn.time <= ti), key=lambda burn: -burn.size)
    places = {burn: path.label(burn.time, burn.name, ORANGE) for burn in ranked}
    late = [places[burn] for burn in ranked if has_close_up and burn.time >= close_up]
    crowded = _CROWDED * np.abs(path.behind).max()
    named = [
        place
        for rank, place in enumerate(places.values())
        if rank < _ALWAYS_NAMED or place not in late or abs(place.x) > crowded
    ]

    def view(start: float, dots: Sequence[Label], labels: Sequence[Label]) -> Json:
        marks = figures.points("Burns", [b.x for b in dots], [b.y for b in dots], ORANGE, size=9)
        return figures.figure(
            [
                *(each.line(start, ti) for each in paths),
                figures.points("Target", [0.0], [0.0], INK, symbol="diamond", size=12),
                marks | {"text": [figures.literal(b.text) for b in dots], "hoverinfo": "text"},
            ],
            figures.measured_axis(
                "Downrange: behind the target, {}", "nmi", zerolinecolor=GREY, tickformat=","
            ),
            figures.measured_axis("Height above the target, {}", "nmi", zerolinecolor=GREY),
            [Label(0.0, 0.0, target), *labels],
        )

    whole = view(0.0, [*places.values()], [*named, path.label(0.0, "Start", GREY)])
    plots = [Plot("chase", "From the start towards Ti", whole, 420, reading=_WHOLE_READING)]
    if has_close_up:
        title = f"The last {_CLOSE_UP / 3600:g} hours before Ti"
        plots.append(
            Plot("chase-end", title, view(close_up, late, late), 340, reading=_END_READING)
        )
    key = [KeyEntry(each.name, each.colour) for each in paths]
    return Plots(plots, key=[*key, KeyEntry("Burn", ORANGE, "dot")])
