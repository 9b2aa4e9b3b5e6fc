"""Attitudes as matrices, for code that is not compiled. A matrix's rows are the turned axes."""

import math
from collections.abc import Sequence

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import Quat
from principal_functions.numerics.vectors import Vec


def matrix_of(q: Array | Quat) -> Matrix:
    """The matrix that does what `quaternions.apply` does."""
    w, x, y, z = q.tolist() if isinstance(q, np.ndarray) else q
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
        ]
    )


def turned_by(angles: Sequence[float] | Array) -> Matrix:
    """From a roll, pitch and yaw in radians. The Shuttle turns by pitch, yaw and then roll."""
    (cr, cp, cy), (sr, sp, sy) = map(math.cos, angles), map(math.sin, angles)
    return np.array(
        [
            [cy * cp, sy, -cy * sp],
            [sr * sp - cr * sy * cp, cr * cy, sr * cp + cr * sy * sp],
            [cr * sp + sr * sy * cp, -sr * cy, cr * cp - sr * sy * sp],
        ]
    )


def angles_of(attitude: Matrix) -> Vec:
    """The converse of `turned_by`."""
    (xx, xy, xz), (_, yy, _), (_, zy, _) = attitude.tolist()
    return math.atan2(-zy, yy), math.atan2(-xz, xx), math.atan2(xy, math.hypot(xx, xz))


def angle_between(first: Matrix, second: Matrix) -> float:
    """The size of the one turn that leads from either attitude to the other."""
    return math.acos(min(max((float(np.vdot(first, second)) - 1.0) / 2.0, -1.0), 1.0))
