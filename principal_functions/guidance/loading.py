"""From a burn that is offered to guidance, to the velocity to go at its ignition.

The crew loads the burn that is on offer with item 22.
"""

import math

from compool import Compool
from compool.codes import LOADED
from iloads import ILoads
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.coordinates import m50_to_lvlh, quat_to_mat
from principal_functions.dynamics.force_model import force_model
from principal_functions.guidance.propellant import seconds_to_middle
from principal_functions.numerics.vectors import Vec, rotate, rotate_back, vec

_WIDEST_HALF_ARC = math.pi / 4
"""Half the arc of orbit beyond which a burn in a fixed direction is nothing like an impulse."""


class CannotLoad(ValueError):
    """The burn on offer cannot be flown."""


def load_burn(pool: Compool, iloads: ILoads) -> None:
    """Raises CannotLoad before it changes anything."""
    guid, met = pool.guid, pool.imu.t_imus - iloads.base_met
    size = math.hypot(*guid.delta_v_lvlh_guid)
    lead = seconds_to_middle(pool, iloads, size) if guid.centred_guid else 0.0
    if guid.tig_guid < met or not guid.tig_guid:
        raise CannotLoad("no burn that is still to come has been targeted, keyed or uplinked")
    if guid.tig_guid - met > iloads.max_time_tol:
        raise CannotLoad("the burn is further from now than MAX_TIME_TOL")
    if lead * _orbital_rate(pool) > _WIDEST_HALF_ARC:
        raise CannotLoad("on these engines the burn takes over a quarter of an orbit")
    if guid.tig_guid - lead < met:
        raise CannotLoad(f"to be centred on these engines, the burn must start {lead:.0f} s early")
    guid.burn_phase, guid.burn_tig, guid.burn_lead = LOADED, guid.tig_guid - lead, lead
    guid.burn_dv_lvlh[:], guid.prop_low = guid.delta_v_lvlh_guid, False
    guid.burn_as_given, loop = guid.as_given_guid, pool.lambert
    loop.burn_guided = guid.lambert_guid and iloads.closed_loop_burns
    loop.burn_r_offset[:], loop.burn_t_offset = guid.r_offset_guid, guid.t_offset_guid
    loop.burn_s_rotate, loop.burn_target[:] = guid.s_rotate_guid, guid.target_guid
    loop.burn_solution[:] = guid.solution_guid
    aim_burn(pool, iloads)


def aim_burn(pool: Compool, iloads: ILoads) -> None:
    """Turn the loaded burn into M50, by where the Orbiter will be at the time of its impulse."""
    guid, upp, m = pool.guid, pool.upp, force_model(pool, iloads)[0]
    # A user's own time or velocity change, written over targeting's, is flown as given.
    pool.lambert.burn_guided &= pool.lambert.burn_solution.tolist() == [
        guid.burn_tig,
        *guid.burn_dv_lvlh,
    ]
    r, v = vec(upp.r_avgg), vec(upp.v_avgg_dp)
    sma, c1 = mean_conic(m, r, v, r, v)
    seconds = guid.burn_tig + guid.burn_lead + iloads.base_met - upp.t_state
    to_lvlh = m50_to_lvlh(*end_of(f_and_g(m, sma, seconds, c1, r, v, 0.0, 0.0), r, v))
    dv = _centred_dv(pool) if guid.burn_lead else _tilted_dv(pool, iloads)
    guid.vgo_m50[:] = rotate_back(to_lvlh, dv)
    guid.vgo_body[:] = rotate(quat_to_mat(pool.imu.q_fifty_body), vec(guid.vgo_m50))


def _centred_dv(pool: Compool) -> Vec:
    """Thrust in a fixed direction is spread over an arc. This much does the impulse's work."""
    ahead, right, down = vec(pool.guid.burn_dv_lvlh)
    half_arc = pool.guid.burn_lead * _orbital_rate(pool)
    level = math.sin(half_arc) / half_arc
    vertical = 1.5 - math.sin(2.0 * half_arc) / (4.0 * half_arc)
    return ahead / level, right / level, down / vertical


def _tilted_dv(pool: Compool, iloads: ILoads) -> Vec:
    """Tilt the vertical part by as much as the vertical turns in half an OMS burn.

    Thrust that is vertical at ignition leans along the track by that angle on average, and would
    change the orbit's period as no impulse does. Lambert guidance sees to that by itself.
    """
    ahead, right, down = vec(pool.guid.burn_dv_lvlh)
    if pool.cmd.oms_engines and not (pool.lambert.burn_guided or pool.guid.burn_as_given):
        acceleration = pool.cmd.oms_engines * iloads.oms_thrust / pool.base.curr_orb_mass
        ahead -= down * (0.5 * _orbital_rate(pool) * math.hypot(ahead, right, down) / acceleration)
    return ahead, right, down


def _orbital_rate(pool: Compool) -> float:
    return math.hypot(*pool.upp.v_avgg_dp) / math.hypot(*pool.upp.r_avgg)
