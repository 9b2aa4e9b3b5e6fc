"""Three-vectors and 3×3 matrices as tuples.

In a kernel these live in registers, where numpy's small arrays would each cost an allocation,
and they compile many times faster than array expressions.
"""

import math
from typing import TypeAlias

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import divide

Vec: TypeAlias = tuple[float, float, float]
Mat: TypeAlias = tuple[Vec, Vec, Vec]
"""Three rows."""

ZERO: Vec = (0.0, 0.0, 0.0)
IDENTITY: Mat = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@subroutine
def vec(array: Array) -> Vec:
    return array[0], array[1], array[2]


@subroutine
def put(array: Array, a: Vec) -> None:
    array[0], array[1], array[2] = a


@subroutine
def copy_into(to: Array, source: Array) -> None:
    """`to[:] = source`, which numba would take far longer to compile."""
    for i in range(len(to)):
        to[i] = source[i]


@subroutine
def copy_state(to_r: Array, to_v: Array, r: Array, v: Array) -> None:
    copy_into(to_r, r)
    copy_into(to_v, v)


@subroutine
def mat(m: Matrix) -> Mat:
    return (m[0, 0], m[0, 1], m[0, 2]), (m[1, 0], m[1, 1], m[1, 2]), (m[2, 0], m[2, 1], m[2, 2])


@subroutine
def put_block(matrix: Matrix, row: int, column: int, block: Mat) -> None:
    for i in range(3):
        matrix[row + i, column], matrix[row + i, column + 1], matrix[row + i, column + 2] = block[i]


@subroutine
def add(a: Vec, b: Vec) -> Vec:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@subroutine
def sub(a: Vec, b: Vec) -> Vec:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@subroutine
def scale(k: float, a: Vec) -> Vec:
    return k * a[0], k * a[1], k * a[2]


@subroutine
def along(a: Vec, k: float, b: Vec) -> Vec:
    """a + k b"""
    return a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]


@subroutine
def combine(j: float, a: Vec, k: float, b: Vec) -> Vec:
    """j a + k b"""
    return j * a[0] + k * b[0], j * a[1] + k * b[1], j * a[2] + k * b[2]


@subroutine
def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@subroutine
def cross(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@subroutine
def norm(a: Vec) -> float:
    return math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2])


@subroutine
def unit(a: Vec) -> Vec:
    """The direction of a vector; zero for the zero vector."""
    return scale(divide(1.0, norm(a)), a)


@subroutine
def rotate(m: Mat, a: Vec) -> Vec:
    """M a. It is written out, because Python calls it often."""
    ((xx, xy, xz), (yx, yy, yz), (zx, zy, zz)), (x, y, z) = m, a
    return xx * x + xy * y + xz * z, yx * x + yy * y + yz * z, zx * x + zy * y + zz * z


@subroutine
def rotate_back(m: Mat, a: Vec) -> Vec:
    """Mᵀ a"""
    ((xx, xy, xz), (yx, yy, yz), (zx, zy, zz)), (x, y, z) = m, a
    return xx * x + yx * y + zx * z, xy * x + yy * y + zy * z, xz * x + yz * y + zz * z


@subroutine
def transpose(m: Mat) -> Mat:
    return (m[0][0], m[1][0], m[2][0]), (m[0][1], m[1][1], m[2][1]), (m[0][2], m[1][2], m[2][2])


@subroutine
def product(a: Mat, b: Mat) -> Mat:
    """A B"""
    return rotate_back(b, a[0]), rotate_back(b, a[1]), rotate_back(b, a[2])
