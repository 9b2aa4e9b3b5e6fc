"""Attitudes that aim a body axis."""

import math

from compool import Compool
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import (
    apply,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import (
    Vec,
    cross,
    dot,
    norm,
    product,
    scale,
    transpose,
    unit,
    vec,
)


@kernel
def point(pool: Compool, body_axis: Vec, body_lateral: Vec, direction: Array) -> None:
    """Command the attitude that `aim` gives, unless the direction is zero."""
    if direction[0] or direction[1] or direction[2]:
        aim(body_axis, body_lateral, direction, pool.upp.r_avgg, pool.upp.v_avgg_dp, pool.cmd.q_cmd)
        pool.cmd.attitude_commanded = True


@subroutine
def aim(
    body_axis: Vec, body_lateral: Vec, direction: Array, r: Array, v: Array, q_m50_body: Array
) -> None:
    """Point `body_axis` along an M50 direction, with `body_lateral` nearest the LVLH Y axis.

    The two body axes are perpendicular unit vectors.
    """
    forward = unit(vec(direction))
    third = cross(forward, unit(cross(vec(v), vec(r))))
    if norm(third) < 1e-6:  # Straight out of the plane, any roll will do.
        third = cross(forward, vec(r))
    third = unit(third)
    in_m50 = forward, cross(third, forward), third
    in_body = body_axis, body_lateral, cross(body_axis, body_lateral)
    put_quat(q_m50_body, from_matrix(product(transpose(in_body), in_m50)))


@kernel
def swing(body_axis: Vec, direction: Array, q_m50_body: Array) -> None:
    """Turn an attitude by the least angle that points `body_axis` along an M50 direction."""
    q = quat(q_m50_body)
    wanted = apply(q, unit(vec(direction)))
    hinge = cross(wanted, body_axis)
    turn = scale(math.atan2(norm(hinge), dot(wanted, body_axis)), unit(hinge))
    put_quat(q_m50_body, multiply(from_rotation_vector(turn), q))
