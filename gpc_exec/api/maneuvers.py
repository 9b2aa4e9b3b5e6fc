"""Fly a state file's maneuvers during a prediction, forwards or backwards.

A burn of some length has constant thrust. It is flown in short steps, each a coast between two
halves of the step's velocity change.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Protocol

import numpy as np

from principal_functions.numerics.arrays import Array
from scenarios.formats.ephemerides import OrbitState
from scenarios.formats.ephemerides.maneuver import Maneuver
from scenarios.formats.ephemerides.state import FEET_PER_KM, MU
from scenarios.text.errors import InputError

_LONGEST_STEP = 10.0
_LARGEST_DV = 5.0
"""Of one step, in ft/s."""
_MOST_PASSES = 200
_JUST_AFTER = 1e-8
"""Seconds. It is more than the rounding of a time within a year, and a tenth of a millimetre."""


class Predictor(Protocol):
    """Times are seconds from the first state."""

    def go_to(self, time: float) -> Array: ...

    def restart(self, time: float, state: Array, mass: float | None) -> None:
        """Go on from this state in place of the one that was just reached."""


class _Burn:
    """An impulse comes just after its time, so the state then is the one before it."""

    def __init__(self, maneuver: Maneuver, state: OrbitState) -> None:
        self.maneuver, self.start = maneuver, maneuver.ignition - state.epoch
        self.stop = self.start + maneuver.duration
        self.is_impulse = self.stop == self.start
        self.mass_fraction = 0.0
        """What it uses of the mass at ignition, if that is known."""
        self.frozen_dv: Array | None = None
        """In M50, once the axes of a burn that keeps those of its ignition have been found."""

    def dv_m50(self, state: Array) -> Array:
        return self.maneuver.dv_m50(state) if self.frozen_dv is None else self.frozen_dv

    def elapsed(self, time: float) -> float:
        """From 0 before the burn to 1 after it."""
        if self.is_impulse:
            return float(time > self.start)
        return min(1.0, max(0.0, (time - self.start) / (self.stop - self.start)))

    def done(self, time: float) -> float:
        """The share of the velocity change made by then, by the rocket equation."""
        if not self.mass_fraction:
            return self.elapsed(time)
        lost = self.mass_fraction
        return math.log1p(-lost * self.elapsed(time)) / math.log1p(-lost)


class ManeuveringPredictor:
    def __init__(self, state: OrbitState, coasting: Predictor) -> None:
        self._coasting, self._first_mass = coasting, state.mass
        self._burns = [_Burn(maneuver, state) for maneuver in state.maneuvers]
        self._time, self._state = 0.0, np.hstack([state.r, state.v])
        for burn in self._burns:
            maneuver, mass, left = burn.maneuver, self._mass(burn.start), self._mass(burn.stop + 1)
            if math.hypot(*maneuver.dv) > 2 * math.hypot(*state.v):
                cause = "this maneuver is over twice the orbit's speed; MAN_DV is in km/s"
                raise InputError(cause, maneuver.location)
            if mass is not None and left is not None:
                if min(left, mass - maneuver.mass_used) <= 0:
                    cause = "by the end of this maneuver, MAN_DELTA_MASS has used the whole mass"
                    raise InputError(cause, maneuver.location)
                burn.mass_fraction = maneuver.mass_used / mass

    def go_to(self, time: float) -> Array:
        low, high = sorted((self._time, time))
        edges = {edge for burn in self._burns for edge in _edges(burn) if low < edge < high}
        for first, last in pairwise(sorted({low, *edges, high}, reverse=time < self._time)):
            shares = ((burn, burn.done(last) - burn.done(first)) for burn in self._burns)
            if burning := {burn: abs(share) for burn, share in shares if share}:
                for burn in burning:
                    if burn.maneuver.is_frozen and not burn.is_impulse and burn.frozen_dv is None:
                        self._freeze(burn, first)
                self._burn(burning, first, last)
            else:
                self._state = self._coasting.go_to(last)
        self._time = time
        return self._state

    def _freeze(self, burn: _Burn, now: float) -> None:
        """Find its axes at ignition. From any later time, the way back depends on those axes."""
        state, known = self._state, [each.frozen_dv for each in self._burns]
        dv = burn.maneuver.dv_m50(state)
        for _ in range(_MOST_PASSES):
            self._time, burn.frozen_dv = now, dv
            dv = burn.maneuver.dv_m50(self.go_to(burn.start))
            self._state = state
            self._coasting.restart(now, state, self._mass(now))
            if math.dist(dv, burn.frozen_dv) < 1e-7:
                return
            for each, its_dv in zip(self._burns, known, strict=True):
                each.frozen_dv = its_dv  # Any that was found on the way rested on this guess.
        raise InputError("this maneuver is too large to be undone", burn.maneuver.location)

    def _burn(self, shares: dict[_Burn, float], first: float, last: float) -> None:
        dv = sum(
            math.hypot(*b.maneuver.dv) * share for b, share in shares.items() if not b.is_impulse
        )
        steps = math.ceil(max(abs(last - first) / _LONGEST_STEP, dv / _LARGEST_DV))
        for start, stop in pairwise(np.linspace(first, last, steps + 1).tolist()):
            middle = (start + stop) / 2
            self._push(shares, start, start, middle)
            self._state = self._coasting.go_to(stop)
            self._push(shares, stop, middle, stop)

    def _push(self, burns: dict[_Burn, float], now: float, first: float, last: float) -> None:
        """Make at `now` the velocity change that is due from `first` to `last`."""
        for burn in list(burns)[:: 1 if last > first else -1]:
            if share := burn.done(last) - burn.done(first):
                self._state = self._state + _change(burn, share, self._state)
                r, v = np.linalg.norm(self._state.reshape(2, 3), axis=1) / FEET_PER_KM
                if not v**2 < 2 * MU / r:
                    cause = "with this maneuver the orbit is not elliptic; check its units"
                    raise InputError(cause, burn.maneuver.location)
        self._coasting.restart(now, self._state, self._mass(now))

    def _mass(self, time: float) -> float | None:
        return _mass(self._first_mass, self._burns, time)


def with_burn_times(state: OrbitState, lead: float, times: Array) -> tuple[Array, Array]:
    """Add to `times`, twice, each at which a burn starts or stops, so that a table can break there.

    They count from `lead` seconds after the state. The times to predict for them come second.
    """
    low, high = sorted((times[0], times[-1]))
    burns = [_Burn(maneuver, state) for maneuver in state.maneuvers]
    edges = {
        edge for burn in burns for edge in (burn.start, burn.stop) if low <= edge - lead < high
    }
    pairs = [(edge - lead, each) for edge in edges for each in (edge, edge + _JUST_AFTER)]
    grid = times[~np.isin(times.round(6), np.round([edge - lead for edge in edges], 6))]
    table = np.vstack([np.column_stack([grid, lead + grid]), *pairs])
    table = table[np.argsort(table[:, 1])][:: -1 if times[-1] < times[0] else 1]
    return table[:, 0], table[:, 1]


def flown_between(state: OrbitState, first: float, last: float) -> int:
    """How many of the state's maneuvers act, wholly or in part, on the way from it to these."""
    low, *_, high = sorted((0.0, first, last))
    return sum(each.acts_between(state.epoch, low, high) for each in state.maneuvers)


def with_mass_at(state: OrbitState, time: float) -> OrbitState:
    """With the mass that the maneuvers leave at this time."""
    burns = [_Burn(maneuver, state) for maneuver in state.maneuvers]
    return replace(state, mass=_mass(state.mass, burns, time))


def _mass(first: float | None, burns: list[_Burn], time: float) -> float | None:
    used = (burn.maneuver.mass_used * (burn.elapsed(time) - burn.elapsed(0.0)) for burn in burns)
    return None if first is None else first - sum(used)


def _edges(burn: _Burn) -> tuple[float, float]:
    return burn.start, burn.start + _JUST_AFTER if burn.is_impulse else burn.stop


def _change(burn: _Burn, share: float, state: Array) -> Array:
    """The axes turn as the velocity changes. An impulse has those from before it, either way."""
    weight = float(share < 0) if burn.is_impulse else 0.5
    change = np.zeros(6)
    for _ in range(_MOST_PASSES):
        before, change[3:] = change[3:].copy(), share * burn.dv_m50(state + weight * change)
        if math.dist(before, change[3:]) < 1e-9:
            return change
    raise InputError("this maneuver is too large to be undone", burn.maneuver.location)
