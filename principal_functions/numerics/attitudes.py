"""Attitudes as matrices. A matrix's rows are the turned axes."""

import math

import numpy as np

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import Quat
from principal_functions.numerics.vectors import Mat, Vec, dot, rotate


@subroutine
def axes_of(q: Quat) -> Mat:
    """The matrix that does what `quaternions.apply` does."""
    w, x, y, z = q
    return (
        (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
        (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
        (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)),
    )


def matrix_of(q: Array | Quat) -> Matrix:
    """The same, as an array."""
    return np.array(axes_of(q.tolist() if isinstance(q, np.ndarray) else q))


def turned_by(angles: Vec) -> Mat:
    """From a roll, pitch and yaw in radians. The Shuttle turns by pitch, yaw and then roll."""
    roll, pitch, yaw = angles
    cr, cp, cy = math.cos(roll), math.cos(pitch), math.cos(yaw)
    sr, sp, sy = math.sin(roll), math.sin(pitch), math.sin(yaw)
    return (
        (cy * cp, sy, -cy * sp),
        (sr * sp - cr * sy * cp, cr * cy, sr * cp + cr * sy * sp),
        (cr * sp + sr * sy * cp, -sr * cy, cr * cp - sr * sy * sp),
    )


def angles_of(attitude: Mat) -> Vec:
    """The converse of `turned_by`."""
    (xx, xy, xz), (_, yy, _), (_, zy, _) = attitude
    return math.atan2(-zy, yy), math.atan2(-xz, xx), math.atan2(xy, math.hypot(xx, xz))


def angle_between(first: Mat, second: Mat) -> float:
    """The size of the one turn that leads from either attitude to the other."""
    trace = dot(first[0], second[0]) + dot(first[1], second[1]) + dot(first[2], second[2])
    return math.acos(min(max((trace - 1.0) / 2.0, -1.0), 1.0))


@subroutine
def relative_to(attitude: Mat, frame: Mat) -> Mat:
    """An attitude as it is from a frame. Both are given in the same axes."""
    return rotate(frame, attitude[0]), rotate(frame, attitude[1]), rotate(frame, attitude[2])
