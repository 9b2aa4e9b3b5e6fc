"""Judge a flight's drifts against a keep-out volume, burn by burn."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gpc_exec.flight.flight import Flight
from gpc_exec.flight.telemetry import Burn
from gpc_exec.results.capabilities.table import capabilities_of
from gpc_exec.results.closest_approach import (
    Approach,
    closest_approach,
    nearest_on_chords,
    scaled_positions,
)
from gpc_exec.results.history import Track
from gpc_exec.results.result import Result
from gpc_exec.results.wording import FEET_DIGITS, FPS_DIGITS, distinct
from gpc_exec.safety.drifts import BurnDrifts
from gpc_exec.safety.worst_cutoff import search_fractions
from gpc_exec.surroundings.simulation.simulation import Simulation
from scenarios.schema.keep_out import KeepOut

MISSED, HALF, FLOWN = 0.0, 0.5, 1.0
NO_BURN = "(no burn)"
"""A flight without one has a single drift, from its start."""


@dataclass(frozen=True)
class Case:
    burn: str
    fraction: float
    """Of the burn's ΔV that is flown."""
    track: Track
    closest: Approach
    deepest: Approach
    """The moment of least clearance. For a sphere it is the closest."""
    entry: float | None
    reentry: float | None
    is_intended: bool = False
    """The burn is flown whole, and its leg is meant to end inside the volume."""

    def data(self) -> dict[str, Any]:
        return {
            "burn": self.burn,
            "fraction": self.fraction,
            "closest_ft": round(self.closest.range, FEET_DIGITS),
            "time_s": round(self.closest.time, 1),
            "speed_fps": round(self.closest.speed, FPS_DIGITS),
            "clearance": rounded_down(self.deepest.clearance),
            "safe": self.entry is None,
            "intended": self.is_intended,
            "start_s": round(float(self.track.time[0]), 1),
            "entry_s": self.entry and round(self.entry, 1),
            "reentry_s": self.reentry and round(self.reentry, 1),
        }


def rounded_down(clearance: float) -> float:
    """So that what is inside never reads as 1."""
    return math.floor(clearance * 1e4) / 1e4


def cases_of(flight: Flight, result: Result, volume: KeepOut, seconds: float) -> Iterator[Case]:
    """For each burn: missed, cut off half way and wherever is worse still, and flown whole."""
    simulation, truth = flight.surroundings, result.history.truth
    assert isinstance(simulation, Simulation)
    assert truth is not None
    burns, weight = result.burns, result.scenario.orbiter.weight

    def drifts_of(burn: Burn) -> BurnDrifts:
        mass = weight / flight.setup.iloads.g_2_fps2
        return BurnDrifts(truth, burn, simulation.world.environment, mass, seconds)

    if not burns:
        nothing = Burn(NO_BURN, 0.0, (0.0, 0.0, 0.0), "", cutoff=0.0)
        yield _judged(NO_BURN, drifts_of(nothing), MISSED, volume)
    names, nexts = distinct(burn.name for burn in burns), [*burns[1:], None]
    for name, burn, following in zip(names, burns, nexts, strict=False):
        *short, whole = _cases_of_burn(name, drifts_of(burn), volume)
        yield from short
        is_intended = whole.entry is not None and _is_meant_inside(result, burn, following, volume)
        yield replace(whole, is_intended=is_intended)
        weight -= burn.propellant or 0.0


def _cases_of_burn(name: str, drifts: BurnDrifts, volume: KeepOut) -> list[Case]:
    tried: dict[float, Case] = {}

    @functools.cache
    def fly(fraction: float) -> tuple[Track, float]:
        case = tried[fraction] = _judged(name, drifts, fraction, volume)
        return case.track, case.deepest.clearance

    search_fractions((MISSED, HALF, FLOWN), fly, volume)
    worst = min(tried, key=lambda fraction: tried[fraction].deepest.clearance)
    return [tried[fraction] for fraction in sorted({MISSED, HALF, FLOWN, worst})]


def _judged(name: str, drifts: BurnDrifts, fraction: float, volume: KeepOut) -> Case:
    track = drifts.track(fraction)
    closest, deepest = closest_approach(track), closest_approach(track, volume)
    if closest is None or deepest is None:
        raise ValueError(f"the true states at {name} are not finite")
    entry = _entry(track, volume, deepest.time) if deepest.clearance < 1 else None
    return Case(name, fraction, track, closest, deepest, entry, drifts.reentry(track))


def _entry(track: Track, volume: KeepOut, latest: float) -> float:
    """When it is first inside. It is known to be so at `latest`."""
    steps = np.flatnonzero(nearest_on_chords(scaled_positions(track, volume))[1] < 1)[:1]
    times = np.linspace(track.time[steps], track.time[steps + 1], 301).ravel()
    is_inside = np.linalg.norm(scaled_positions(track.at(times), volume), axis=1) < 1
    return float(times[is_inside].min(initial=latest))


def _is_meant_inside(result: Result, burn: Burn, following: Burn | None, volume: KeepOut) -> bool:
    """It is if the crew's next aim point, or a docking, is inside, and this leg leads there.

    A leg that ends at another burn has no aim point of its own, and goes by where that burn is.
    """
    aim = next((point for point in result.waypoints if point.time > (burn.cutoff or 0)), None)
    is_docking = any(each.docks for each in capabilities_of(result.scenario))
    if not (volume.holds(aim.aim) if aim else is_docking):
        return False
    if following is None or (aim and aim.time <= (following.cutoff or math.inf)):
        return True
    assert result.history.truth is not None
    return volume.holds(result.history.truth.at(np.array([following.tig])).relative_position()[0])
