"""The laptop's Kalman filter. Its state is a position and a velocity in LVLH."""

from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import ZERO, Mat, Vec, add, along, dot, rotate_back, sub


@subroutine
def _coasted(r: Vec, v: Vec, n: float, h: float) -> tuple[Vec, Vec]:
    """After `h` seconds at the orbital rate `n`, to second order."""
    a = _acceleration(r, v, n)
    jerk = _acceleration(v, a, n)
    return along(along(r, h, v), h * h / 2, a), along(along(v, h, a), h * h / 2, jerk)


@subroutine
def _acceleration(r: Vec, v: Vec, n: float) -> Vec:
    """The Clohessy-Wiltshire equations."""
    return 2 * n * v[2], -n * n * r[1], 3 * n * n * r[2] - 2 * n * v[0]


@kernel
def propagate(
    state: Array, covariance: Matrix, origin: Vec, dv: Vec, noise: float, n: float, h: float
) -> None:
    """The position is from `origin`. Halfway, the velocity changes by `dv` ± `noise`."""
    r, v = _halves(state)
    r, v = _coasted(add(r, origin), v, n, h)
    _put(state, along(sub(r, origin), h / 2, dv), add(v, dv))
    # The motion is linear, so Φ P Φᵀ comes of moving each row, transposing, and doing so again.
    for _ in range(2):
        for i in range(6):
            r, v = _halves(covariance[i])
            r, v = _coasted(r, v, n, h)
            _put(covariance[i], r, v)
        for i in range(6):
            for j in range(i):
                covariance[i, j], covariance[j, i] = covariance[j, i], covariance[i, j]
    for i in range(3):
        covariance[i, i] += (noise * h) * (noise * h)
        covariance[i + 3, i + 3] += noise * noise


@kernel
def correct(state: Array, covariance: Matrix, attitude: Mat, marks: Matrix) -> None:
    """Each row of `marks` has a residual, its sigma, and its six partials in body axes.

    They are taken one at a time, each less what those before it have explained. That comes to the
    same as taking them together.
    """
    first_r, first_v = _halves(state)
    for k in range(len(marks)):
        by_r, by_v = _halves(marks[k, 2:])
        by_r, by_v = rotate_back(attitude, by_r), rotate_back(attitude, by_v)
        r, v = _halves(state)
        residual = marks[k, 0] - dot(by_r, sub(r, first_r)) - dot(by_v, sub(v, first_v))

        partials, spread_r, spread_v = by_r + by_v, ZERO, ZERO
        for i in range(6):
            r, v = _halves(covariance[i])
            spread_r, spread_v = along(spread_r, partials[i], r), along(spread_v, partials[i], v)
        variance = dot(by_r, spread_r) + dot(by_v, spread_v) + marks[k, 1] * marks[k, 1]
        spread = spread_r + spread_v
        for i in range(6):
            state[i] += spread[i] * residual / variance
            for j in range(i + 1):
                covariance[i, j] -= spread[i] * spread[j] / variance
                covariance[j, i] = covariance[i, j]


@subroutine
def _halves(six: Array) -> tuple[Vec, Vec]:
    return (six[0], six[1], six[2]), (six[3], six[4], six[5])


@subroutine
def _put(six: Array, r: Vec, v: Vec) -> None:
    six[0], six[1], six[2] = r
    six[3], six[4], six[5] = v
