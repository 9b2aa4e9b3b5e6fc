"""A campaign report's section on how the rings met, in each case of the manual phase."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from gpc_exec.results.pages.figures import (
    BLUE,
    INK,
    ORANGE,
    RED,
    axis,
    figure,
    line,
    measured_axis,
    points,
)
from gpc_exec.results.pages.parts import Block, Json, KeyEntry, Note, Plot, Plots, Section
from scenarios.schema.scenario import Scenario
from scenarios.text.formatting import counted

_TURN = np.linspace(0, math.tau, 91)
_DOCKED = KeyEntry("Docked", BLUE, "dot")
_BROKE_THIS = KeyEntry("Broke a limit in this plot", RED, "cross")
_BROKE_OTHER = KeyEntry("Broke another limit", ORANGE, "cross")
_LESSON = (
    "Each mark is one case at the instant that the rings met. To dock, it must be within the "
    "dashed limits of both plots, or its own if they are dispersed. They are one simulator's "
    "assumption: the mechanism's were not confirmed."
)
_PLACE_READING = "The port's centre is at the origin, and the circle is the most offset allowed."
_MANNER_READING = "Left of the box is too slow to latch; right of it or above it, too hard."


def contacts(scenario: Scenario, cases: Sequence[Json]) -> Section | None:
    met = [case for case in cases if "docking.closing_fps" in case["measures"]]
    if not met or scenario.approach is None:
        return None
    limits = scenario.approach.limits
    radius, angle = 12 * limits.offset, math.degrees(limits.misalignment)
    rates = [limits.slowest, limits.fastest]
    circle = line("Limit", radius * np.cos(_TURN), radius * np.sin(_TURN), INK, dash="dash")
    box = line("Limits", np.take(rates, [0, 1, 1, 0, 0]), [0, 0, angle, angle, 0], INK, dash="dash")
    offsets = _marks(
        met, "offset_right_in", "offset_down_in", lambda x, y: math.hypot(x, y) <= radius
    )
    manners = _marks(
        met,
        "closing_fps",
        "misalignment_deg",
        lambda x, y: rates[0] <= x <= rates[1] and y <= angle,
    )
    place = figure(
        [circle, *offsets],
        measured_axis("{} right", "Inches"),
        measured_axis("{} down", "Inches", autorange="reversed", scaleanchor="x"),
    )
    fastest = max(limits.fastest, *(case["measures"]["docking.closing_fps"] for case in met))
    manner = figure(
        [box, *manners],
        measured_axis("Closing rate, {}", "ft/s", range=[0.0, 1.2 * fastest]),
        axis("Misalignment, deg"),
    )
    plots = [
        Plot("contact-offset", "Where the rings met", place, 380, reading=_PLACE_READING),
        Plot("contact-rate", "How fast, and how square", manner, 380, reading=_MANNER_READING),
    ]
    key = [_DOCKED, _BROKE_THIS, _BROKE_OTHER, KeyEntry("The scenario's limits", INK, "dashes")]
    blocks: list[Block] = [Plots(plots, 2, key)]
    if absent := len(cases) - len(met):
        blocks.insert(0, Note(f"In {counted(absent, 'case')} the rings never met.", "bad"))
    return Section("contact", "Contact", _LESSON, blocks)


def _marks(
    cases: Sequence[Json], x: str, y: str, is_within: Callable[[float, float], bool]
) -> list[Json]:
    kinds: dict[KeyEntry, list[tuple[float, float, str]]] = {}
    for case in sorted(cases, key=lambda case: case["outcome"] != "docked"):  # Failures on top.
        across, up = (case["measures"][f"docking.{name}"] for name in (x, y))
        broken = _BROKE_OTHER if is_within(across, up) else _BROKE_THIS
        kind = _DOCKED if case["outcome"] == "docked" else broken
        kinds.setdefault(kind, []).append((across, up, f"Case {case['case']}"))
    traces = []
    for kind, marks in kinds.items():
        xs, ys, names = zip(*marks, strict=True)
        style = {"size": 5, "opacity": 0.7} if kind is _DOCKED else {"symbol": "x", "size": 8}
        traces.append(points(kind.text, xs, ys, kind.colour, **style) | {"text": names})
    return traces
