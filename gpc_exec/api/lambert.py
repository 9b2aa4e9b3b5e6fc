"""`lambert`: the flight software's Lambert solver, for any orbits and in any consistent units."""

import math
import reprlib
from enum import IntEnum
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from principal_functions.targeting import lambert as conic
from principal_functions.targeting import lambert_vectorised as vectorised

Floats = NDArray[np.float64]
_PLAIN_NUMBERS = (float, np.float64, int)


class LambertAlarm(IntEnum):
    TOO_FAST = conic.TOO_FAST
    ZERO_ANGLE = conic.ZERO_ANGLE
    BAD_INPUT = vectorised.BAD_INPUT
    BAD_NORMAL = vectorised.BAD_NORMAL
    LAMBERT_LIMIT = conic.LAMBERT_LIMIT


_CAUSES = {
    LambertAlarm.TOO_FAST: "dt is no longer than a parabola would take",
    LambertAlarm.ZERO_ANGLE: "the transfer angle is within 1° of 0° or 360°",
    LambertAlarm.BAD_INPUT: "dt must be finite, and mu and each vector's length 1e-30 to 1e30",
    LambertAlarm.BAD_NORMAL: "the normal lies in the transfer's plane, so it gives no way round",
    LambertAlarm.LAMBERT_LIMIT: "the iteration did not converge",
}


class LambertError(ValueError):
    """A case has no solution. `alarm` says why, and `case` is its index in the batch."""

    def __init__(self, alarm: int, case: tuple[int, ...] = ()) -> None:
        super().__init__(alarm, case)
        self.alarm, self.case = LambertAlarm(alarm), case

    def __str__(self) -> str:
        where = f" in case {list(self.case)}" if self.case else ""
        return f"{self.alarm.name} (alarm {self.alarm.value}){where}: {_CAUSES[self.alarm]}"


@overload
def lambert(
    r0: ArrayLike,
    r1: ArrayLike,
    normal: ArrayLike,
    dt: ArrayLike,
    mu: ArrayLike,
    *,
    return_alarms: Literal[False] = False,
) -> Floats: ...
@overload
def lambert(
    r0: ArrayLike,
    r1: ArrayLike,
    normal: ArrayLike,
    dt: ArrayLike,
    mu: ArrayLike,
    *,
    return_alarms: Literal[True],
) -> tuple[Floats, NDArray[np.int64]]: ...
def lambert(
    r0: ArrayLike,
    r1: ArrayLike,
    normal: ArrayLike,
    dt: ArrayLike,
    mu: ArrayLike,
    *,
    return_alarms: bool = False,
) -> Floats | tuple[Floats, NDArray[np.int64]]:
    """The velocity at `r0` that reaches `r1` after `dt` (JSC-14393 §4.20; 79-FM-17).

    The path is an ellipse of under one revolution, anticlockwise seen from the side to which
    `normal` points. Units are any that agree with `mu`. Vectors lie along the last axis, and the
    other axes broadcast with `dt` and `mu`.

    The first case with an alarm raises LambertError. With `return_alarms` none does: the result
    is the velocities, zero where there is an alarm, and the alarm codes, zero where there is none.
    """
    if not return_alarms and (velocity := _plain_case(r0, r1, normal, dt, mu)) is not None:
        return velocity
    vectors = _vectors("r0", r0), _vectors("r1", r1), _vectors("normal", normal)
    scalars = _numbers("dt", dt), _numbers("mu", mu)
    cases = _cases([v.shape[:-1] for v in vectors] + [s.shape for s in scalars])
    count = math.prod(cases)
    v0, alarms = np.empty((count, 3)), np.empty(count, np.int64)
    starts, ends, normals = (_rows(v, cases, 3) for v in vectors)
    times, mus = (_rows(s, cases) for s in scalars)
    failures = _solve(starts, ends, normals, times, mus, v0, alarms)
    if return_alarms:
        return v0.reshape(*cases, 3), alarms.reshape(cases)
    if failures:
        first = np.flatnonzero(alarms)[0]
        raise LambertError(int(alarms[first]), tuple(map(int, np.unravel_index(first, cases))))
    return v0.reshape(*cases, 3)


def _plain_case(r0: Any, r1: Any, normal: Any, dt: Any, mu: Any) -> Floats | None:
    """One case that has a solution, without the cost of broadcasting. Anything else gives None."""
    if type(dt) not in _PLAIN_NUMBERS or type(mu) not in _PLAIN_NUMBERS:
        return None
    try:
        if not len(r0) == len(r1) == len(normal) == 3:
            return None
        rows, scalars = np.array((r0, r1, normal)), np.array((dt, mu), np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    if rows.shape != (3, 3) or rows.dtype.kind not in "iuf":
        return None
    rows, v0, alarm = rows.astype(np.float64, copy=False), np.empty((1, 3)), np.empty(1, np.int64)
    failed = _solve(rows[:1], rows[1:2], rows[2:], scalars[:1], scalars[1:], v0, alarm)
    return None if failed else v0[0]


def _solve(*arrays: Any) -> int:
    with np.errstate(all="ignore"):  # With the JIT off, numpy would warn of the cases refused.
        return vectorised.lambert_vectorised(*arrays)


def _numbers(name: str, given: ArrayLike) -> Floats:
    try:
        array = np.asarray(given)
        # Python integers beyond 64 bits, as the Sun's mu is in SI, arrive as objects.
        if array.dtype.kind in "iuf" or all(isinstance(n, int | float) for n in array.flat):
            return array.astype(np.float64, copy=False)
    except (ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be real numbers in a regular array, not {reprlib.repr(given)}")


def _vectors(name: str, given: ArrayLike) -> Floats:
    array = _numbers(name, given)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have 3 components on its last axis, not shape {array.shape}")
    return array


def _cases(shapes: list[tuple[int, ...]]) -> tuple[int, ...]:
    batches = set(shapes) - {()}
    if len(batches) < 2:
        return batches.pop() if batches else ()
    try:
        return np.broadcast_shapes(*batches)
    except ValueError:
        raise ValueError(
            f"the cases of r0, r1, normal, dt and mu have shapes {shapes}, which do not broadcast"
        ) from None


def _rows(array: Floats, cases: tuple[int, ...], *width: int) -> Floats:
    """A row for each case, or one for all, in the only layout for which the kernel is compiled."""
    if array.shape != width and array.shape != cases + width:
        array = np.broadcast_to(array, cases + width)
    return (array if array.flags.carray else array.copy()).reshape(-1, *width)
