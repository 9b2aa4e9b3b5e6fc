"""Judge navigation against the truth: the filter's state, its sigmas, and guidance's state."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compool.codes import FORCED, PROCESSED
from gpc_exec.results.history import Marks
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import clock
from scenarios.text.measures import amount
from sops.sensors import SENSORS

_OVERCONFIDENT = 5.0
"""Error over sigma, through a whole phase, that chance does not explain."""
_NEGLIGIBLE_FT = 10.0
_STALE_S = 10.0
"""Longer than the slowest navigation cycle."""


class Phase(NamedTuple):
    """A stretch of flight, with the RMS of the filter's error over its sigma on each LVLH axis."""

    name: str
    """What begins it: the filter's start, a burn, or the first mark used from a sensor."""
    start: float
    end: float
    position: Array
    velocity: Array


class Comparison(NamedTuple):
    """Errors of relative position at one moment, in LVLH."""

    name: str
    time: float
    guidance: Array
    filter: Array
    sigma: Array


def phases(result: Result) -> list[Phase]:
    if (error := result.history.error) is None:
        return []
    events = [(burn.tig, burn.name) for burn in result.burns]
    events += _first_marks(result.history.marks)
    events = [(-np.inf, "start"), *sorted(events)]
    with np.errstate(all="ignore"):  # A ruined covariance gives a null in the summary.
        ratios = error.position / error.position_sigma, error.velocity / error.velocity_sigma
        squares = np.hstack(ratios) ** 2
    edges = [*np.searchsorted(error.time, [time for time, _ in events]), len(error.time)]
    return [
        Phase(
            name, *error.time[[first, last - 1]], *np.split(squares[first:last].mean(0) ** 0.5, 2)
        )
        for (_, name), first, last in zip(events, edges, edges[1:], strict=False)
        if first < last
    ]


def _first_marks(marks: Marks) -> Iterator[tuple[float, str]]:
    is_used = np.isin(marks.edit, (PROCESSED, FORCED))
    for sensor in SENSORS:
        cycles = np.zeros(len(is_used), bool)
        for slot, source, *_ in sensor.marks.values():
            cycles |= is_used[:, slot] & (source is None or marks.angle_source == source)
        if cycles.any():
            yield float(marks.time[cycles][0]), sensor.title


def at_ignitions(result: Result) -> list[Comparison]:
    """For each burn that was lit during rendezvous navigation."""
    moments = (compared_at(result, burn.name, burn.tig) for burn in result.burns)
    return [moment for moment in moments if moment is not None]


def compared_at(result: Result, name: str, time: float) -> Comparison | None:
    """From the last states before that time, if they are fresh."""
    error, guidance = result.history.error, result.history.guidance_error
    if error is None or guidance is None:
        return None
    i, j = (int(np.searchsorted(times, time, "right")) - 1 for times in (error.time, guidance.time))
    if min(i, j) < 0 or time - min(error.time[i], guidance.time[j]) > _STALE_S:
        return None
    return Comparison(name, time, guidance.position[j], error.position[i], error.position_sigma[i])


def navigation_warnings(result: Result) -> list[str]:
    """What the filter's own figures would hide. None of it fails a flight."""
    return [*_guidance_warnings(result), *_confidence_warnings(result)]


def _guidance_warnings(result: Result) -> Iterator[str]:
    end = compared_at(result, "the end", result.simulated_s)
    astray = []
    for moment in at_ignitions(result) + ([end] if end else []):
        used, best, sigma = np.linalg.norm([moment.guidance, moment.filter, moment.sigma], axis=1)
        if used > best + max(3 * sigma, _NEGLIGIBLE_FT):
            astray.append((moment.name, used, best))
    if astray:
        name, used, best = max(astray, key=lambda moment: moment[1])
        when = ", ".join(moment[0] for moment in astray)
        navigator = result.user_code.get("navigator")
        cause = (
            f"It was using {navigator.name}'s estimate, which was the worse at {when}"
            if navigator and navigator.is_flown
            else f"It was not using the filter's state at {when}; "
            "see SV SEL on SPEC 33, and GPS TO G&C on SPEC 55"
        )
        yield (
            f"guidance's relative position was {amount(used, 'ft')} in error at {name}, and the "
            f"filter's {amount(best, 'ft')}. {cause}"
        )


def _confidence_warnings(result: Result) -> Iterator[str]:
    ratios = [
        (ratio, axis, phase)
        for phase in phases(result)
        for axis, ratio in zip("XYZ", phase.position.tolist(), strict=True)
        if _OVERCONFIDENT < ratio < np.inf
    ]
    if ratios:
        ratio, axis, phase = max(ratios, key=lambda each: each[0])
        yield (
            f"the filter's sigma cannot be trusted: its error in {axis} was {ratio:,.0f} times as "
            f"large from {clock(phase.start)} to {clock(phase.end)}"
        )
