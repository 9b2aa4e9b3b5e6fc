"""Universal pointing: choose the attitude that the vehicle turns to."""

from compool import Compool
from compool.codes import ARMED, BURN_ATTITUDE, BURNING, HOLD, LOADED, TRACK
from iloads import ILoads
from principal_functions.guidance.attitude import point, swing
from principal_functions.guidance.propellant import thrust
from principal_functions.numerics.vectors import Vec, cross, norm, unit, vec

THE_TARGET, THE_EARTH = 1, 2
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)

BODY_VECTORS = {
    1: (_X, _Y),
    2: ((-1.0, 0.0, 0.0), _Y),
    3: ((0.0, 0.0, -1.0), _Y),
    4: ((0.0, -1.0, 0.0), _Z),
}
"""The axis to point, and the one to keep out of the orbit plane. −Z serves the radar too."""


def universal_pointing(pool: Compool, iloads: ILoads) -> None:
    """Command an attitude from navigation's states. With nothing to follow, it stays as it was."""
    guid, upp, cmd = pool.guid, pool.upp, pool.cmd
    if guid.pointing_mode == TRACK and guid.track_target == THE_EARTH:
        (axis, lateral), direction = BODY_VECTORS[guid.body_vector], -upp.r_avgg
    elif guid.pointing_mode == TRACK and upp.target_state_valid:
        (axis, lateral), direction = BODY_VECTORS[guid.body_vector], upp.del_r_targ
    elif guid.pointing_mode == BURN_ATTITUDE and guid.burn_phase in (LOADED, ARMED):
        axis = _thrust_axis(pool, iloads)
        lateral, direction = unit(cross(_Z, axis)), guid.vgo_m50
    elif guid.pointing_mode == BURN_ATTITUDE and guid.burn_phase == BURNING:
        _steer(pool, iloads)
        return
    else:
        cmd.attitude_commanded = cmd.attitude_commanded and guid.pointing_mode != HOLD
        return
    point(pool, axis, lateral, direction)


def _steer(pool: Compool, iloads: ILoads) -> None:
    """Keep the thrust along the velocity to go, until so little is left that it starts to swing."""
    vgo = pool.guid.vgo_m50
    seconds_left = norm(vec(vgo)) * pool.base.curr_orb_mass / thrust(pool, iloads)
    if iloads.closed_loop_burns and seconds_left > iloads.steering_freeze:
        swing(_thrust_axis(pool, iloads), vgo, pool.cmd.q_cmd)


def _thrust_axis(pool: Compool, iloads: ILoads) -> Vec:
    return unit(vec(iloads.oms_axis)) if pool.cmd.oms_engines else _X
