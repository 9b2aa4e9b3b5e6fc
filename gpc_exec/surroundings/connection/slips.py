"""Catch a simulator whose `attitude` or `sensed_dv` disagrees with the rest of what it says.

The flight software would believe either, and the miss would seem to be the engines' doing.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from compool.units import FOOT
from gpc_exec.surroundings.connection.steps import Motion
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.ephemerides.state import MU
from scenarios.text.errors import InputError
from sops.samples import SENSOR_PERIOD

_MU = MU * 1e9
_MOST_TURN_DEG, _SAME_ATTITUDE_DEG = 10.0, 0.01
_SPAN = 60
"""Steps over which a slip may add up."""
_ROUNDING_MPS = 0.04
"""It covers velocities in single precision or to 1 cm/s, and the oblateness's change in a span."""
_MOST_UNFELT_MPS2 = 0.1
"""Three times the most that any model of gravity adds to a point mass's."""
_ALONG, _ASIDE = math.cos(math.radians(3)), math.cos(math.radians(20))

_SCALES = {
    1 / FOOT: "it seems to be in ft/s",
    1e-3: "it seems to be in km/s",
    -1.0: "its sign seems to be reversed",
    1 / SENSOR_PERIOD: "it seems to add up accelerations, without multiplying them by the step",
}
_WRONG_WAYS = (
    "`attitude` seems to be transposed, here or where the force is turned into inertial axes",
    "the force seems to be applied as if it were inertial, and not turned by `attitude`",
)


def check_attitude(attitude: Matrix, last: Matrix, wanted: Matrix | None, is_first: bool) -> None:
    """A simulator may begin in any attitude, and may always adopt the one that is `wanted`."""
    ours = last if is_first else wanted
    if ours is not None:
        if (apart := _degrees_between(attitude, ours)) < _SAME_ATTITUDE_DEG:
            return
        if apart > 1.0 and _degrees_between(attitude.T, ours) < _SAME_ATTITUDE_DEG:
            raise InputError(
                "`attitude` is the transpose of the one that we gave. It turns inertial vectors "
                "into body axes, so its rows are the body's axes"
            )
    if not is_first and (turn := _degrees_between(attitude, last)) > _MOST_TURN_DEG:
        raise InputError(
            f"`attitude` has turned by {turn:.0f}° in one step, over the limit of "
            f"{_MOST_TURN_DEG:g}°; look for axes that are swapped, reversed or transposed"
        )


def _degrees_between(a: Matrix, b: Matrix) -> float:
    return math.degrees(2 * math.asin(min(math.dist(a.flat, b.flat) / math.sqrt(8), 1.0)))


class _Entry(NamedTuple):
    """Changes of velocity. All but the last are totals since the first step."""

    sensed: Array
    unfelt: Array
    """What neither `sensed_dv` nor a point mass's gravity accounts for."""
    asked: Matrix
    """Of our force: turned into inertial axes rightly, and in each of the wrong ways."""
    push: float
    """The size of what our force should have given in this step alone."""


class Ledger:
    """The Orbiter's changes of velocity over the last two spans, and what accounts for them.

    The rest of a simulator's gravity is unknown, but it changes slowly. So what is unfelt in one
    span is very nearly what was unfelt in the span before, whatever the engines do.
    """

    def __init__(self) -> None:
        self._entries: deque[_Entry] = deque(maxlen=2 * _SPAN)
        self._has_refused = False

    def enter(self, motion: Motion, last: Motion, push: Array) -> None:
        """`push` is what our last force should have given, in body axes. Raises InputError."""
        entries = self._entries
        if not entries:
            entries.append(_Entry(motion.sensed_dv, np.zeros(3), np.zeros((3, 3)), 0.0))
            return
        now, then, before = motion.states[0], last.states[0], entries[-1]
        fall = _gravity((now[:3] + then[:3]) / 2) * SENSOR_PERIOD
        unfelt = before.unfelt + (now[3:] - then[3:] - fall - motion.sensed_dv + before.sensed)
        asked = before.asked
        if size := math.hypot(*push):
            asked = asked + np.array([push @ last.attitude, last.attitude @ push, push])
        entry = _Entry(motion.sensed_dv, unfelt, asked, size)
        if slip := self._slip(entry, fall):
            self._has_refused = True
            raise InputError(slip)
        if self._has_refused:  # It has been corrected, and the steps before it have not.
            self._has_refused = False
            entries.clear()
        entries.append(entry)

    def _slip(self, now: _Entry, fall: Array) -> str | None:
        entries = self._entries
        steps = max(len(entries) // 2, 1)
        then, seconds = entries[-steps], steps * SENSOR_PERIOD
        gap, most = now.unfelt - then.unfelt, _ROUNDING_MPS + _MOST_UNFELT_MPS2 * seconds
        if len(entries) > 1 and math.hypot(*gap) < most:
            gap, most = gap - (then.unfelt - entries[-2 * steps].unfelt), _ROUNDING_MPS
        size = math.hypot(*gap)
        # A total that lags or leads by a step does no harm.
        if size > most and size > most + 2 * max(entry.push for entry in (now, *entries)):
            sensed = now.sensed - then.sensed
            return (
                f"`sensed_dv` is {size:.2g} m/s from the change in the Orbiter's velocity, less "
                f"gravity, over the last {seconds:.3g} s: {_cause(sensed, gap, fall, now)}. It is "
                "the total since the start, in m/s and inertial axes"
            )
        if now.asked is not then.asked:
            return _misdirection(now.sensed - then.sensed, now.asked - then.asked)
        return None


def _gravity(position: Array) -> Array:
    return position * (-_MU / math.hypot(*position) ** 3)


def _cause(sensed: Array, gap: Array, fall: Array, now: _Entry) -> str:
    true = sensed + gap
    told, real, weight = (math.hypot(*vector) for vector in (sensed, true, fall))
    total = math.hypot(*now.sensed)
    if math.hypot(*gap) > 0.9 * weight and abs(_cosine(gap, fall)) > _ALONG:
        return "it seems to include gravity"
    if 0.5 * now.push < total < 1.5 * now.push and real > 2 * total:
        return "it seems to hold only the last step's change"
    if abs(cosine := _cosine(sensed, true)) > _ALONG:
        ratio = math.copysign(told / real, cosine)
        likely = (cause for scale, cause in _SCALES.items() if abs(ratio / scale - 1) < 0.1)
        return next(likely, f"it is {ratio:.2g} times as large, so check the mass and the units")
    if real < 0.2 * told:
        return (
            "it has changed with no force, as when it is reset, is in axes that turn, or counts a "
            "force that does not move the Orbiter"
        )
    if told < 0.2 * real:
        return "it leaves out a force that has moved the Orbiter"
    return "it points another way, so it seems to be in body axes or some other frame"


def _misdirection(sensed: Array, asked: Matrix) -> str | None:
    """A disturbance may push any way, but would not match a wrong way in both size and line."""
    right, *wrong = asked
    if (size := math.hypot(*sensed)) > 5 * _ROUNDING_MPS and _cosine(sensed, right) < _ASIDE:
        for way, cause in zip(wrong, _WRONG_WAYS, strict=True):
            if _cosine(sensed, way) > _ALONG and 0.7 < math.hypot(*way) / size < 1.4:
                return f"the Orbiter has not been pushed the way that `force` asked: {cause}"
    return None


def _cosine(a: Array, b: Array) -> float:
    return float(a @ b) / (math.hypot(*a) * math.hypot(*b) or 1.0)
