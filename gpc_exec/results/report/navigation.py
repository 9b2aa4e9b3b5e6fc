"""How well the flight software knew where it was."""

import numpy as np

from compool.units import FOOT
from gpc_exec.results.capabilities.table import has_rendezvous
from gpc_exec.results.navigation_score import phases
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREEN, ORANGE, PALE_BLUE, SignedLog
from gpc_exec.results.pages.parts import Block, KeyEntry, Note, Plot, Plots, Section, Table
from gpc_exec.results.result import Result
from gpc_exec.results.summary import summarise
from scenarios.text.formatting import clock, fixed, percent
from scenarios.text.measures import unit

AXES = ("X, ahead", "Y, right", "Z, down")
_FEET_IN_NMI = 1852 / FOOT
_EQUATORIAL_RADIUS_NMI = 6_378_137 / 1852
_ERROR_LESSON = (
    "The line is the filter's relative state minus the true one, which the flight software never "
    "sees. The band is the filter's own opinion of that error, at three standard deviations: an "
    "honest filter stays inside it. Guidance works from whichever state the crew has chosen, so "
    "its error may be another. The scale is linear near zero and logarithmic beyond."
)
_READINGS = {
    "Position": (
        "Above zero, the Orbiter believes itself further ahead than it is.",
        "Above zero, it believes itself further to the right of the target's plane.",
        "Above zero, it believes itself lower than it is.",
    ),
    "Velocity": (
        "An error here changes the period, so its effect grows with every orbit.",
        "An error here only swings the Orbiter to and fro across the plane.",
        "An error here moves the Orbiter furthest half an orbit later.",
    ),
}
_HEIGHT_READING = "The waves come from the orbit's eccentricity and the Earth's equatorial bulge."
_DRIFT_READING = "This is how far navigation is from the truth. A steady rise is a wrong period."
_ORBIT_LESSON = (
    "Without a target to sight on, navigation can only carry its state forward through its models "
    "of gravity and drag. Until the ground or GPS corrects it, its error swings with each orbit "
    "and grows along the track."
)


def navigation_error(result: Result) -> Section | None:
    if (error := result.history.error) is None or not has_rendezvous(result):
        return None
    time_axis = figures.time_axis(result.simulated_s)
    rules = figures.time_rules(burn.tig for burn in result.burns)
    guidance, plots = result.history.guidance_error, []
    for quantity, scale, errors, sigmas in (
        ("Position", SignedLog(10, "ft"), error.position, error.position_sigma),
        ("Velocity", SignedLog(0.1, "ft/s"), error.velocity, error.velocity_sigma),
    ):
        for i, axis in enumerate(AXES):
            traces = [
                figures.band("3σ", error.time, 3 * sigmas[:, i]),
                figures.line("Error", *figures.series(error.time, errors[:, i]), BLUE, width=1.2),
            ]
            if guidance is not None:
                used = figures.series(guidance.time, getattr(guidance, quantity.lower())[:, i])
                traces.insert(1, figures.line("Guidance's error", *used, GREEN, width=1.2))
            figure = scale.figure(traces, time_axis, shapes=rules)
            name, title = f"{quantity}-{axis[0]}".lower(), f"{quantity} {axis}"
            plots.append(Plot(name, title, figure, reading=_READINGS[quantity][i]))
    key = [KeyEntry("Error", BLUE), KeyEntry("±3σ", PALE_BLUE, "area")]
    if guidance is not None:
        key.append(KeyEntry("Guidance's error", GREEN))
    if rules:
        key.append(KeyEntry("Burn", ORANGE, "dashes"))
    blocks: list[Block] = [Plots(plots, columns=3, key=key)]
    if within := summarise(result)["navigation"]["within_3_sigma"]:
        x, y, z = (percent(share) for share in within)
        blocks.append(
            Note(
                f"Once the radar had converged, the position error was inside 3σ on {x} of cycles "
                f"in X, {y} in Y and {z} in Z."
            )
        )
    return Section("navigation", "Navigation error", _ERROR_LESSON, [*blocks, _by_phase(result)])


def _by_phase(result: Result) -> Table:
    rows = [
        [phase.name, clock(phase.start), *(fixed(x, 2) for x in (*phase.position, *phase.velocity))]
        for phase in phases(result)
    ]
    title = "Error over sigma, RMS, by phase. Over many flights an honest filter gives about 1."
    return Table(("From", "Time", "X", "Y", "Z", "VX", "VY", "VZ"), rows, folded_as=title)


def orbit(result: Result) -> Section | None:
    """For a flight with no rendezvous navigation."""
    history = result.history
    time, position = history.navigated.time, history.navigated.orbiter[:, :3]
    if history.in_rendezvous.any() or len(time) < 2:
        return None
    height = np.linalg.norm(position, axis=1) / _FEET_IN_NMI - _EQUATORIAL_RADIUS_NMI
    title = "Navigated height over the equatorial radius"
    curves = [("height", title, "nmi", height, _HEIGHT_READING)]
    if history.truth is not None:
        error = np.linalg.norm(position - history.truth.at(time).orbiter[:, :3], axis=1)
        curves.append(("drift", "Distance from the true position", "ft", error, _DRIFT_READING))
    plots = []
    for name, title, given, values, reading in curves:
        trace = figures.line(unit(given), *figures.series(time, values), BLUE)
        axes = figures.time_axis(result.simulated_s), figures.measured_axis("{}", given)
        figure = figures.figure([trace], *axes)
        plots.append(Plot(name, title, figure, reading=reading))
    return Section("orbit", "Orbit", _ORBIT_LESSON, [Plots(plots, columns=len(plots))])
