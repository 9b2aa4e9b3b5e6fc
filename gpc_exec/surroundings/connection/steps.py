"""One step of the other simulator, as it is told to us, and the checks on it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix
from scenarios.text.errors import InputError, excerpt, suggestion
from sops.samples import SENSOR_PERIOD

_STATE = (6,), "six numbers: a position in m and a velocity in m/s"
_FIELDS: dict[str, tuple[tuple[int, ...], str]] = {
    "time": ((), "a number of seconds from the start"),
    "orbiter": _STATE,
    "target": _STATE,
    "attitude": ((3, 3), "three rows of three numbers, which turn inertial vectors into body axes"),
    "sensed_dv": ((3,), "three numbers, in m/s"),
}
VEHICLES = "orbiter", "target"
_TIME_TOLERANCE = 1e-3
_ROTATION_TOLERANCE = 1e-4
_LEAP_M, _LEAP_MPS = 10e3, 100.0
"""No force does this in a step, but a wrong unit or frame does."""
_IDENTITY = np.eye(3)


class Motion(NamedTuple):
    """In SI and EME2000."""

    cycle: int
    """Steps since the start."""
    states: Matrix
    """The Orbiter's, then the target's."""
    attitude: Matrix
    sensed_dv: Array

    def jumps_from(self, last: "Motion") -> Array:
        """How far each vehicle is from where its velocities should have carried it."""
        seconds = (self.cycle - last.cycle) * SENSOR_PERIOD
        change = self.states[:, :3] - last.states[:, :3]
        gap = change - 0.5 * seconds * (self.states[:, 3:] + last.states[:, 3:])
        return np.asarray(np.hypot.reduce(gap, axis=1))


def read_motion(step: object, last: Motion, is_first: bool) -> Motion:
    """Raises InputError. The first step may be at time 0, or one step later."""
    if not isinstance(step, Mapping):
        raise InputError(f"a step is an object with {', '.join(_FIELDS)}, not {excerpt(step)}")
    time, orbiter, target, attitude, sensed_dv = (_numbers(step, key) for key in _FIELDS)
    cycle = last.cycle + int(not is_first or abs(time) > _TIME_TOLERANCE)
    if abs(time - cycle * SENSOR_PERIOD) > _TIME_TOLERANCE:
        due = f"{cycle * SENSOR_PERIOD:.2f}" + (" or 0" if is_first else "")
        raise InputError(
            f"each step is {SENSOR_PERIOD} s long, so this one's time must be {due}, not {time:g}"
        )
    with np.errstate(all="ignore"):  # A huge number overflows, and is refused.
        _check_rotation(attitude)
        motion = Motion(cycle, np.array([orbiter, target]), attitude, sensed_dv)
        _check_continuity(motion, last)
    return motion


def _numbers(step: Mapping[Any, Any], key: str) -> Array:
    shape, meaning = _FIELDS[key]
    if key not in step:
        strangers = (str(other) for other in step if other not in _FIELDS)
        like = next((f"; is that {excerpt(s)}?" for s in strangers if suggestion(s, [key])), "")
        raise InputError(f"the step has no `{key}`, which is {meaning}{like}")
    try:
        values = np.array(step[key])
    except (ValueError, RecursionError):  # Rows of different lengths
        values = np.array(None)
    if values.dtype.kind not in "iuf" or values.shape != shape:
        raise InputError(f"`{key}` is {meaning}; not {excerpt(step[key])}")
    if not np.isfinite(values).all():
        raise InputError(f"`{key}` must be finite, not {excerpt(values.tolist())}")
    return values.astype(float, copy=False)


def _check_rotation(matrix: Matrix) -> None:
    if not np.abs(matrix @ matrix.T - _IDENTITY).max() <= _ROTATION_TOLERANCE:
        raise InputError("`attitude` is no rotation: its rows must be perpendicular unit vectors")
    if np.linalg.det(matrix) < 0:
        raise InputError("`attitude` is a reflection: X forward, Y right, Z down is right-handed")


def _check_continuity(motion: Motion, last: Motion) -> None:
    kicks = np.hypot.reduce(motion.states[:, 3:] - last.states[:, 3:], axis=1).tolist()
    for name, jump, kick in zip(VEHICLES, motion.jumps_from(last).tolist(), kicks, strict=True):
        if not (jump <= _LEAP_M and kick <= _LEAP_MPS):
            raise InputError(
                f"`{name}` has leapt by {jump:,.6g} m and {kick:,.6g} m/s. A state is in metres "
                "and EME2000, and the flight begins at the states that we gave"
            )
    if not (kick := np.hypot.reduce(motion.sensed_dv - last.sensed_dv)) <= _LEAP_MPS:
        raise InputError(f"`sensed_dv` has leapt by {kick:,.6g} m/s; it counts from 0 at the start")
