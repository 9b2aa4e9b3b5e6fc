"""LAMBERT for the many cases of `gpc_exec.lambert`, none of them trusted. No flight task uses it.

One solution is a chain of square roots and divisions, each waiting for the last. So a block of
cases goes through each step together, in loops plain enough for the processor's vector units.
"""

import math
from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import NDArray

from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import ZERO, Vec, cross, dot, norm, scale
from principal_functions.targeting.lambert import (
    LAMBERT_LIMIT,
    TOO_FAST,
    ZERO_ANGLE,
    first_guess,
    half_angles,
    newton_step,
    no_angle,
    normalised,
    too_fast,
    transfer_time,
    velocity,
)

Codes: TypeAlias = Annotated[NDArray[np.int64], np.dtype(np.int64), 1]

BAD_INPUT, BAD_NORMAL = 3, 4
DU, EP_TRANSFER, EPS_U, N_MAX = 1e-5, 1.5e-4, 1e-11, 40
_ROUNDING = 1e-10
"""The least angle, in radians, that is taken to be more than rounding error."""

_BLOCK = 128
# Where each quantity starts in the work space. Fixed offsets show the compiler that none overlap.
_R0, _R1, _UN, _SCALES = (3 * n * _BLOCK for n in range(4))
_DT, _MU, _ALARM, _LAM, _T, _U = (n * _BLOCK for n in range(12, 18))
# The cases that are still iterating, packed together.
_CASE, _A_LAM, _A_T, _A_U, _U_MIN, _U_MAX, _W, _Y, _ANGLE, _BASE, _NEXT = (
    n * _BLOCK for n in range(18, 29)
)
_WORK = 29 * _BLOCK


@kernel
def lambert_vectorised(
    r0: Matrix, r1: Matrix, normal: Matrix, dt: Array, mu: Array, v0: Matrix, alarms: Codes
) -> int:
    """Fill `v0` and `alarms`, and count the alarms. An input of one row serves every case."""
    work, failures = np.empty(_WORK), 0
    for first in range(0, len(v0), _BLOCK):
        count = min(_BLOCK, len(v0) - first)
        for k in range(count):
            case = first + k
            _put(work, _R0 + k, _row(r0, case))
            _put(work, _R1 + k, _row(r1, case))
            _put(work, _UN + k, _row(normal, case))
            work[_DT + k], work[_MU + k] = dt[min(case, len(dt) - 1)], mu[min(case, len(mu) - 1)]
        _check(work, count)
        _find_planes(work, count)
        _normalise(work, count)
        _iterate(work, count)
        _finish(work, count)
        for k in range(count):
            case, alarm = first + k, int(work[_ALARM + k])
            v0[case, 0], v0[case, 1], v0[case, 2] = ZERO if alarm else _get(work, _R1 + k)
            alarms[case] = alarm
            failures += alarm != 0
    return failures


@subroutine
def _check(work: Array, count: int) -> None:
    """A case that is refused goes through the motions with the rest, as a harmless one."""
    for k in range(count):
        r0, r1, normal = _get(work, _R0 + k), _get(work, _R1 + k), _get(work, _UN + k)
        dt, mu = work[_DT + k], work[_MU + k]
        usable = _in_range(dot(r0, r0)) & _in_range(dot(r1, r1)) & _in_range(dot(normal, normal))
        usable &= _in_range(mu * abs(mu)) & (abs(dt) < math.inf)
        alarm = ZERO_ANGLE if no_angle(r0, r1, EP_TRANSFER) else 0
        work[_ALARM + k] = alarm if usable else BAD_INPUT
    for k in range(count):
        if work[_ALARM + k]:
            _put(work, _R0 + k, (1.0, 0.0, 0.0))
            _put(work, _R1 + k, (0.0, 1.0, 0.0))
            _put(work, _UN + k, (0.0, 0.0, 1.0))
            work[_DT + k], work[_MU + k] = 2.0, 1.0


@subroutine
def _find_planes(work: Array, count: int) -> None:
    """Replace each normal by the points' own unit normal on that side of their plane.

    Opposite points have no plane of their own, and take the nearest to the one given.
    """
    for k in range(count):
        r0, r1, normal = _get(work, _R0 + k), _get(work, _R1 + k), _get(work, _UN + k)
        own, nearest, r0_squared = cross(r0, r1), cross(r0, cross(normal, r0)), dot(r0, r0)
        opposite = dot(own, own) < _ROUNDING**2 * r0_squared * dot(r1, r1)
        axis = nearest if opposite else own
        size, side, normal_mag = norm(axis), dot(axis, normal), norm(normal)
        most = normal_mag * (r0_squared * normal_mag if opposite else size)
        work[_ALARM + k] = work[_ALARM + k] if abs(side) > _ROUNDING * most else BAD_NORMAL
        _put(work, _UN + k, scale(divide(math.copysign(1.0, side), size), axis))


@subroutine
def _normalise(work: Array, count: int) -> None:
    for k in range(count):
        r0, r1, un = _get(work, _R0 + k), _get(work, _R1 + k), _get(work, _UN + k)
        work[_LAM + k], work[_T + k], scales = normalised(r0, r1, un, work[_DT + k], work[_MU + k])
        _put(work, _SCALES + k, scales)
    for k in range(count):
        lam, alarm = work[_LAM + k], work[_ALARM + k]
        work[_ALARM + k] = TOO_FAST if too_fast(lam, work[_T + k], DU) & (alarm == 0.0) else alarm
        work[_U + k] = first_guess(lam, DU)[0]


@subroutine
def _iterate(work: Array, count: int) -> None:
    active = 0
    for k in range(count):
        work[_CASE + active], work[_A_LAM + active] = k, work[_LAM + k]
        work[_A_T + active], work[_A_U + active] = work[_T + k], work[_U + k]
        _, work[_U_MIN + active], work[_U_MAX + active] = first_guess(0.0, DU)
        active += work[_ALARM + k] == 0.0
    for _ in range(N_MAX):
        if not active:
            return
        _step(work, active)
        kept = 0
        for k in range(active):
            case, u = work[_CASE + k], work[_NEXT + k]
            work[_U + int(case)] = work[_A_U + k]
            work[_CASE + kept], work[_A_U + kept] = case, u
            work[_A_LAM + kept], work[_A_T + kept] = work[_A_LAM + k], work[_A_T + k]
            work[_U_MIN + kept], work[_U_MAX + kept] = work[_U_MIN + k], work[_U_MAX + k]
            kept += u < 1.0
        active = kept
    for k in range(active):
        work[_ALARM + int(work[_CASE + k])] = LAMBERT_LIMIT


@subroutine
def _step(work: Array, active: int) -> None:
    """One pass. The next U is 1 for a case that has converged."""
    for k in range(active):
        w, y, f, g = half_angles(work[_A_LAM + k], work[_A_U + k])
        # F is positive, so atan, at half the cost of atan2, can be put into the right half-turn.
        work[_W + k], work[_Y + k], work[_ANGLE + k] = w, y, f / g
        work[_BASE + k] = math.pi if g < 0.0 else 0.0
    for k in range(active):
        work[_ANGLE + k] = math.atan(work[_ANGLE + k])
    for k in range(active):
        lam, t_desired, u = work[_A_LAM + k], work[_A_T + k], work[_A_U + k]
        w, y = work[_W + k], work[_Y + k]
        t_tilda = transfer_time(lam, u, w, y, work[_BASE + k] + work[_ANGLE + k])
        u, work[_U_MIN + k], work[_U_MAX + k] = newton_step(
            lam, u, work[_U_MIN + k], work[_U_MAX + k], w, y, t_tilda, t_desired
        )
        work[_NEXT + k] = 1.0 if abs(t_desired - t_tilda) < t_desired * EPS_U else u


@subroutine
def _finish(work: Array, count: int) -> None:
    """Put each velocity in the place of R1."""
    for k in range(count):
        lam, u = work[_LAM + k], work[_U + k]
        _, y, _, g = half_angles(lam, u)
        r0, un, scales = _get(work, _R0 + k), _get(work, _UN + k), _get(work, _SCALES + k)
        _put(work, _R1 + k, velocity(r0, un, scales, lam, u, y, g))


@subroutine
def _in_range(square: float) -> bool:
    """Far enough from the ends of floating point that no product here can reach them."""
    return (square > 1e-60) & (square < 1e60)


@subroutine
def _row(rows: Matrix, case: int) -> Vec:
    row = min(case, len(rows) - 1)
    return rows[row, 0], rows[row, 1], rows[row, 2]


@subroutine
def _get(work: Array, at: int) -> Vec:
    return work[at], work[at + _BLOCK], work[at + 2 * _BLOCK]


@subroutine
def _put(work: Array, at: int, a: Vec) -> None:
    work[at], work[at + _BLOCK], work[at + 2 * _BLOCK] = a
