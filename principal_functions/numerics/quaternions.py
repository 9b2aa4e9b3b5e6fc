"""Scalar-first Hamilton quaternions, as tuples."""

import math
from typing import TypeAlias

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import Mat, Vec, add, along, combine, cross, dot, norm

Quat: TypeAlias = tuple[float, float, float, float]


@subroutine
def quat(array: Array) -> Quat:
    return array[0], array[1], array[2], array[3]


@subroutine
def put_quat(array: Array, q: Quat) -> None:
    """Store a quaternion, at unit length."""
    k = 1.0 / math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])
    array[0], array[1], array[2], array[3] = k * q[0], k * q[1], k * q[2], k * q[3]


@subroutine
def conjugate(q: Quat) -> Quat:
    return q[0], -q[1], -q[2], -q[3]


@subroutine
def multiply(p: Quat, q: Quat) -> Quat:
    """The rotation q, then p."""
    a, b = (p[1], p[2], p[3]), (q[1], q[2], q[3])
    x, y, z = add(combine(p[0], b, q[0], a), cross(a, b))
    return p[0] * q[0] - dot(a, b), x, y, z


@subroutine
def apply(q: Quat, a: Vec) -> Vec:
    axis = q[1], q[2], q[3]
    return along(a, 2.0, cross(axis, along(cross(axis, a), q[0], a)))


@subroutine
def from_rotation_vector(a: Vec) -> Quat:
    angle = norm(a)
    k = math.sin(0.5 * angle) / angle if angle > 0.0 else 0.5
    return math.cos(0.5 * angle), k * a[0], k * a[1], k * a[2]


@subroutine
def to_rotation_vector(q: Quat) -> Vec:
    """The shorter of the two ways round."""
    sine = norm((q[1], q[2], q[3]))
    k = 2.0 * math.atan2(sine, abs(q[0])) / sine if sine > 0.0 else 0.0
    k = -k if q[0] < 0.0 else k
    return k * q[1], k * q[2], k * q[3]


@subroutine
def from_matrix(m: Mat) -> Quat:
    """A multiple of a rotation's quaternion, found from its largest component."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = m
    if xx + yy + zz > 0.0:
        return 1.0 + xx + yy + zz, zy - yz, xz - zx, yx - xy
    if xx >= yy and xx >= zz:
        return zy - yz, 1.0 + xx - yy - zz, xy + yx, xz + zx
    if yy >= zz:
        return xz - zx, xy + yx, 1.0 - xx + yy - zz, yz + zy
    return yx - xy, xz + zx, yz + zy, 1.0 - xx - yy + zz
