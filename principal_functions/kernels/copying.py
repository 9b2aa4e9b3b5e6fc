"""Move numbers between COMPOOL's arrays.

`copy_into(a, b)` is `a[:] = b` for two arrays of one size, in a fifth of numpy's time. Code that
runs on every cycle uses these; anything else may as well use numpy.
"""

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import Vec, mat, put, put_block, vec


@kernel
def copy_into(to: Array, source: Array) -> None:
    for i in range(min(len(to), len(source))):
        to[i] = source[i]


@kernel
def copy_state(to_r: Array, to_v: Array, r: Array, v: Array) -> None:
    put(to_r, vec(r))
    put(to_v, vec(v))


@kernel
def copy_rotation(to: Matrix, source: Matrix) -> None:
    put_block(to, 0, 0, mat(source))


@kernel
def store(to: Array, vector: Vec) -> None:
    put(to, vector)


@kernel
def store_sum(to: Array, a: Array, k: float, b: Array) -> None:
    """a + k b"""
    for i in range(3):
        to[i] = a[i] + k * b[i]
