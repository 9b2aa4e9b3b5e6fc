"""Transformations that navigation uses in orbit (STS 83-0006 §4.10)."""

import math

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array, Matrix, Record
from principal_functions.numerics.vectors import (
    Mat,
    Vec,
    combine,
    cross,
    mat,
    product,
    put_block,
    scale,
    transpose,
    unit,
)


@subroutine
def earth_fixed_to_m50_coord(m: Record, time: float) -> Mat:
    """The Earth's orientation at a GMT, by spin alone from its epoch (STS 83-0006 §4.10.2)."""
    lam = m.earth_rate * (time - m.t_epoch)
    clam, slam = math.cos(lam), math.sin(lam)
    x, y, pole = mat(m.m_m50toef_at_epoch)
    return transpose((combine(clam, x, slam, y), combine(-slam, x, clam, y), pole))


@subroutine
def quat_to_mat(q: Array) -> Mat:
    """The matrix of a scalar-first quaternion, not normalised (STS 83-0006 §4.10.8)."""
    w, x, y, z = q[0], q[1], q[2], q[3]
    return (
        (1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y - z * w), 2.0 * (x * z + y * w)),
        (2.0 * (x * y + z * w), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z - x * w)),
        (2.0 * (x * z - y * w), 2.0 * (y * z + x * w), 1.0 - 2.0 * (x * x + y * y)),
    )


@subroutine
def uvw_to_m50(r: Vec, v: Vec) -> Mat:
    """Columns: radial, along track and orbit normal (STS 83-0006 §4.10.10)."""
    u, w = unit(r), unit(cross(r, v))
    return transpose((u, cross(w, u), w))


@subroutine
def m50_to_lvlh(r: Vec, v: Vec) -> Mat:
    """Rows: ahead, against the orbit normal, and down (JSC-14393 §4.11.1b)."""
    y, z = unit(cross(v, r)), scale(-1.0, unit(r))
    return cross(y, z), y, z


@subroutine
def m50_to_sensor(m_body_to_sensor: Matrix, q_m50_body: Array, result: Matrix) -> None:
    put_block(result, 0, 0, product(mat(m_body_to_sensor), quat_to_mat(q_m50_body)))
