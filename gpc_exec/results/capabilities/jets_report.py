"""The report's sections on a flight with jets: the phase plane, and the propellant by tank."""

import numpy as np

from compool.autopilot import DAP_FREE, MANEUVERING, TANK_NAMES
from gpc_exec.flight.downlists import AUTOPILOT, TRUE_JETS
from gpc_exec.flight.table import Columns
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREEN, GREY, MINUTE, ORANGE
from gpc_exec.results.pages.parts import Json, KeyEntry, Plot, Plots, Section
from gpc_exec.results.pages.thinning import Indices, evenly
from gpc_exec.results.result import Result

_TANK_COLOURS = (ORANGE, BLUE, GREEN)
_PLANE_LESSON = (
    "These are the autopilot's own attitude and rate errors in its longest attitude hold, from "
    "minute {:.0f} to {:.0f}. The Orbiter drifts to the right above the axis and to the left "
    "below it, until a firing at the edge of the dashed box turns it back. Gravity's torque bends "
    "the drifts into arcs. A firing for one axis also shows as a step in the others."
)
_PLANE_READING = (
    "The path runs clockwise. A thin loop that spans the box wastes the least propellant."
)
_TANKS_READING = "The steeper a line, the faster that pod is being emptied."
_TANKS_LESSON = (
    "Each line is the propellant that one pod has used so far. The steps are burns, marked by "
    "dotted lines, and large turns. The gentle slope between them is the cost of holding attitude."
)


def phase_plane(result: Result) -> Section | None:
    flight = result.tables.get(AUTOPILOT.topic)
    if flight is None or len(hold := _longest_hold(flight)) < 2:
        return None
    plots = [
        Plot(f"phase-{name}".lower(), name, _plane(flight, hold, axis), 300, reading=_PLANE_READING)
        for axis, name in enumerate(("Roll", "Pitch", "Yaw"))
    ]
    key = [
        KeyEntry("Errors", BLUE),
        KeyEntry("A jet fired", ORANGE, "dot"),
        KeyEntry("Deadband and rate limit", GREY, "dashes"),
    ]
    lesson = _PLANE_LESSON.format(*flight["time"][hold[[0, -1]]] / MINUTE)
    return Section("phase-plane", "Phase plane", lesson, [Plots(plots, 3, key)])


def _longest_hold(flight: Columns) -> Indices:
    """The rows of the longest stretch without a maneuver, a free drift or a change of limits."""
    is_held = (flight["DAP_STEERING"] != MANEUVERING) & (flight["DAP_MODE"] != DAP_FREE)
    regime = np.column_stack([is_held, flight["DAP_DEADBAND"], flight["DAP_RATE_LIMIT"]])
    changes = np.flatnonzero(np.diff(regime, axis=0).any(axis=1)) + 1
    stretches = np.split(np.arange(len(is_held)), changes)
    holds: list[Indices] = [rows[is_held[rows]] for rows in stretches]
    return max(holds, key=len)


def _plane(flight: Columns, hold: Indices, axis: int) -> Json:
    error, rate = flight["ATTITUDE_ERROR"][hold, axis], flight["RATE_ERROR"][hold, axis]
    (fired,) = np.diff(flight["JET_CYCLES"][hold].sum(axis=1)).nonzero()
    fired = fired[evenly(len(fired), 500)]
    path = np.unique(np.concatenate([evenly(len(hold)), fired, fired + 1]))
    box_x = flight["DAP_DEADBAND"][hold[0]] * np.array([-1, 1, 1, -1, -1])
    box_y = flight["DAP_RATE_LIMIT"][hold[0]] * np.array([1, 1, -1, -1, 1])
    traces = [
        figures.line("Limits", box_x, box_y, GREY, dash="dash"),
        figures.line("Errors", error[path], rate[path], BLUE, width=1),
        figures.points("Firings", error[fired], rate[fired], ORANGE),
    ]
    return figures.figure(
        traces, figures.axis("Attitude error, deg"), figures.axis("Rate error, deg/s")
    )


def propellant_by_tank(result: Result) -> Section | None:
    truth = result.tables.get(TRUE_JETS)
    if truth is None or len(truth["time"]) < 2:
        return None
    tanks = [(name.capitalize(), c) for name, c in zip(TANK_NAMES, _TANK_COLOURS, strict=True)]
    traces = [
        figures.line(name, *figures.series(truth["time"], used), colour)
        for (name, colour), used in zip(tanks, truth["propellant"].T, strict=True)
    ]
    figure = figures.figure(
        traces,
        figures.time_axis(result.simulated_s),
        figures.measured_axis("{}", "lb", rangemode="tozero"),
        shapes=figures.time_rules((burn.tig for burn in result.burns), GREY),
    )
    plot = Plot("tanks", "Used so far", figure, reading=_TANKS_READING)
    plots = Plots([plot], key=[KeyEntry(*tank) for tank in tanks])
    return Section("tanks", "Propellant by tank", _TANKS_LESSON, [plots])
