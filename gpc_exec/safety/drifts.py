"""The true vehicles' drift if a burn stops at some fraction of its ΔV, and nothing follows it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gpc_exec.flight.telemetry import Burn
from gpc_exec.results.history import Track
from principal_functions.numerics.arrays import Array
from sops.simulation.forces import EQUATORIAL_RADIUS, FLATTENING
from sops.simulation.layout import EnvironmentRecord
from sops.simulation.motion import coast

_SAMPLE, _STEP = 30.0, 5.0
"""Seconds between the states that are kept, and the most between those that are computed."""
_REENTRY_HEIGHT = 328_084.0
"""100 km, where the world's atmosphere ends."""


@dataclass(frozen=True)
class Coaster:
    """Carries a vehicle on, under the world's gravity and drag alone."""

    environment: EnvironmentRecord
    cd_area_per_mass: float

    def through(self, state: Array, times: Array) -> Array:
        """A state for each of these times from the start. `state` is that of the first."""
        states, moving, gravity = np.empty((len(times), 6)), np.array(state, float), np.empty(3)
        states[0], r, v = moving, moving[:3], moving[3:]
        gmts, gaps = (times + self.environment[0].epoch).tolist(), np.diff(times).tolist()
        for row, (gmt, gap) in enumerate(zip(gmts, gaps, strict=False), 1):
            steps = math.ceil(gap / _STEP - 1e-6) or 1
            coast(self.environment, r, v, gravity, self.cd_area_per_mass, gmt, gap / steps, steps)
            states[row] = moving
        return states


class BurnDrifts:
    """Every drift of one burn has the same times, from just before its ignition."""

    def __init__(
        self, truth: Track, burn: Burn, environment: EnvironmentRecord, mass: float, seconds: float
    ) -> None:
        env = environment[0]
        self._pole = env.m50_to_earth[2]
        # Nothing holds its attitude, so the Orbiter shows the air the mean of its three faces.
        self._orbiter = Coaster(environment, float(env.cd_areas.mean()) / mass)
        lit = burn.tig if burn.ignition is None else burn.ignition
        first = max(int(np.searchsorted(truth.time, lit, "right")) - 1, 0)
        last = int(np.searchsorted(truth.time, math.inf if burn.cutoff is None else burn.cutoff))
        rows = slice(first, max(last, first) + 1)
        time, self._flown = truth.time[rows], truth.orbiter[rows]
        later = np.linspace(0, seconds, math.ceil(seconds / _SAMPLE) + 1)[1:]
        self._times = np.concatenate([time, time[-1] + later])
        target = Coaster(environment, float(env.target_cd_area_per_mass))
        self._target = target.through(truth.target[first], self._times)
        # What each step of the burn added to a coast. Engines, jets and their errors are all in it.
        self._gains = np.zeros_like(self._flown)
        for row in range(1, len(time)):
            coasted = self._orbiter.through(self._flown[row - 1], time[row - 1 : row + 1])[1]
            self._gains[row] = self._flown[row] - coasted
        self._gained = np.linalg.norm(self._gains[:, 3:], axis=1).cumsum()

    def track(self, fraction: float) -> Track:
        """It ends early if a vehicle re-enters."""
        gained = self._gained
        row = int(np.searchsorted(gained, wanted := fraction * gained[-1]))
        unflown = (gained[row] - wanted) / (gained[row] - gained[row - 1]) if row else 0.0
        state = self._flown[row] - unflown * self._gains[row]
        orbiter = np.vstack([self._flown[:row], self._orbiter.through(state, self._times[row:])])
        is_aloft = self._is_aloft(orbiter) & self._is_aloft(self._target)
        end = len(is_aloft) if is_aloft.all() else max(int(is_aloft.argmin()), 1)
        return Track(self._times[:end], orbiter[:end], self._target[:end])

    def reentry(self, track: Track) -> float | None:
        return float(track.time[-1]) if len(track.time) < len(self._times) else None

    def _is_aloft(self, states: Array) -> NDArray[np.bool_]:
        with np.errstate(all="ignore"):
            radius = np.linalg.norm(states[:, :3], axis=1)
            ground = EQUATORIAL_RADIUS * (
                1 - FLATTENING * (states[:, :3] @ self._pole / radius) ** 2
            )
        return np.asarray(radius - ground > _REENTRY_HEIGHT)
