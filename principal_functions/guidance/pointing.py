"""Universal pointing: choose the attitude that the vehicle turns to."""

import math

from compool import Compool
from compool.codes import ARMED, BURN_ATTITUDE, BURNING, HOLD, LOADED, TRACK
from iloads import ILoads
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.guidance.propellant import thrust
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import (
    ZERO,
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

THE_TARGET, THE_EARTH = 1, 2
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)

BODY_VECTORS = (_X, _Y), ((-1.0, 0.0, 0.0), _Y), ((0.0, 0.0, -1.0), _Y), ((0.0, -1.0, 0.0), _Z)
"""For BODY_VECTOR 1 to 4, the axis to point and the one to keep out of the orbit plane.

−Z serves the radar too.
"""


@fusable
def universal_pointing(pool: Compool, iloads: ILoads) -> None:
    """Command an attitude from navigation's states. With nothing to follow, it stays as it was."""
    guid, upp, cmd = pool.guid, pool.upp, pool.cmd
    is_burn_attitude, tracks_earth = (
        guid.pointing_mode == BURN_ATTITUDE,
        guid.track_target == THE_EARTH,
    )
    if guid.pointing_mode == TRACK and (tracks_earth or upp.target_state_valid):
        if not 1 <= guid.body_vector <= len(BODY_VECTORS):
            raise IndexError("BODY_VECTOR names no axis")
        axis, lateral = BODY_VECTORS[guid.body_vector - 1]
        direction = scale(-1.0, vec(upp.r_avgg)) if tracks_earth else vec(upp.del_r_targ)
    elif is_burn_attitude and guid.burn_phase in (LOADED, ARMED):
        axis = _thrust_axis(pool, iloads)
        lateral, direction = unit(cross(_Z, axis)), vec(guid.vgo_m50)
    elif is_burn_attitude and guid.burn_phase == BURNING:
        _steer(pool, iloads)
        return
    else:
        cmd.attitude_commanded = cmd.attitude_commanded and guid.pointing_mode != HOLD
        return
    if direction != ZERO:
        put_quat(cmd.q_cmd, aim(axis, lateral, direction, vec(upp.r_avgg), vec(upp.v_avgg_dp)))
        cmd.attitude_commanded = True


@subroutine
def aim(body_axis: Vec, body_lateral: Vec, direction: Vec, r: Vec, v: Vec) -> Quat:
    """Point `body_axis` along an M50 direction, with `body_lateral` nearest the LVLH Y axis.

    The two body axes are perpendicular unit vectors. The result is not of unit length.
    """
    forward = unit(direction)
    third = cross(forward, unit(cross(v, r)))
    if norm(third) < 1e-6:  # Straight out of the plane, any roll will do.
        third = cross(forward, r)
    third = unit(third)
    in_m50 = forward, cross(third, forward), third
    in_body = body_axis, body_lateral, cross(body_axis, body_lateral)
    return from_matrix(product(transpose(in_body), in_m50))


@subroutine
def _steer(pool: Compool, iloads: ILoads) -> None:
    """Turn the thrust to the velocity to go, until so little is left that it starts to swing."""
    vgo, q, axis = vec(pool.guid.vgo_m50), quat(pool.cmd.q_cmd), _thrust_axis(pool, iloads)
    seconds_left = norm(vgo) * pool.base.curr_orb_mass / thrust(pool, iloads)
    if iloads.closed_loop_burns and seconds_left > iloads.steering_freeze:
        wanted = apply(q, unit(vgo))
        hinge = cross(wanted, axis)
        turn = scale(math.atan2(norm(hinge), dot(wanted, axis)), unit(hinge))
        put_quat(pool.cmd.q_cmd, multiply(from_rotation_vector(turn), q))


@subroutine
def _thrust_axis(pool: Compool, iloads: ILoads) -> Vec:
    return unit(vec(iloads.oms_axis)) if pool.cmd.oms_engines else _X
