"""Take a loaded burn from ignition to cutoff, and stop one that goes wrong.

An external-ΔV burn fixes its velocity to go in M50 at ignition, and the IMU counts it off. Lambert
guidance finds it anew on each cycle.
"""

import math

import numpy as np

from compool import Compool
from compool.codes import ARMED, BURNING, LOADED, NO_BURN
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.fcos import Fcos
from principal_functions.guidance.engines import (
    COMMAND_DELAY,
    LEAST_THRUST,
    command_engines,
    cut_off,
    off_the_oms_axis,
    oms_has_failed,
)
from principal_functions.guidance.lambert import (
    OutOfReach,
    lambert_guidance,
    rehearse,
    start_lambert_guidance,
)
from principal_functions.guidance.loading import aim_burn
from principal_functions.guidance.propellant import (
    draw_propellant,
    exhaust_speed,
    propellant_for,
    propellant_left,
    propellant_usable,
)
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import rotate, vec

GUIDANCE_PERIOD = 0.96
LATEST_IGNITION = 30.0
"""Seconds after its time at which a burn can no longer be started."""
_AIMING_PERIOD = 60.0
"""Seconds between fresh aims of a burn that is waiting."""
_TRIM_TIME = 15.0
"""Seconds allowed for trimming the residuals."""


@fusable
def has_burn(pool: Compool) -> bool:
    """All that guidance does between burns."""
    return pool.guid.burn_phase != NO_BURN


def burn_guidance(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    guid, now = pool.guid, pool.imu.t_imus
    if guid.burn_phase == BURNING:
        _follow(pool, iloads, fcos)
    if pool.msc.mm_code != 202:
        if guid.burn_phase != LOADED:
            fcos.annunciate("BURN ABANDONED: major mode 202 ended before the burn did")
        cut_off(pool)
        return

    tig = guid.burn_tig + iloads.base_met
    if guid.burn_phase == BURNING:
        command_engines(pool, iloads, tig)
        if guid.burn_phase == BURNING and now > tig + _longest_burn(pool, iloads):
            fcos.annunciate("BURN STOPPED: the engines did not give the velocity change in time")
            cut_off(pool)
        elif guid.burn_phase == BURNING and not propellant_left(pool, bool(pool.cmd.oms_on_time)):
            fcos.annunciate("BURN STOPPED: the tanks are empty")
            cut_off(pool)
    elif guid.burn_phase == ARMED and tig < now + COMMAND_DELAY + GUIDANCE_PERIOD:
        _ignite(pool, iloads, fcos, tig)
    elif now > tig + LATEST_IGNITION:
        fcos.annunciate("BURN MISSED: its time has passed, and EXEC was not pressed")
        cut_off(pool)
    else:
        if iloads.closed_loop_burns and (tig - now) % _AIMING_PERIOD < GUIDANCE_PERIOD:
            aim_burn(pool, iloads)
        left = propellant_left(pool, bool(pool.cmd.oms_engines))
        _check_tanks(pool, iloads, fcos, math.hypot(*guid.vgo_m50.tolist()), left)


def _ignite(pool: Compool, iloads: ILoads, fcos: Fcos, tig: float) -> None:
    guid, cmd = pool.guid, pool.cmd
    aim_burn(pool, iloads)
    by_oms = bool(cmd.oms_engines)
    try:
        speed = _speed_to_pay_for(pool, iloads)
    except OutOfReach as cause:
        if not guid.prop_low:
            fcos.annunciate(f"BURN NOT LIT: {cause}")
        cut_off(pool)
        return
    _check_tanks(pool, iloads, fcos, speed, propellant_usable(pool, by_oms, guid.vgo_body))
    if guid.prop_low:
        cut_off(pool)
        return
    guid.burn_phase, guid.v_imu_guid[:] = BURNING, pool.imu.sel_v_m50_cg
    guid.burns_begun += 1
    guid.vgo_at_ignition = math.hypot(*guid.vgo_m50)
    guid.burn_dv_gained = guid.burn_prop_used = 0.0
    command_engines(pool, iloads, tig)
    if by_oms and off_the_oms_axis(iloads, guid.vgo_body):
        fcos.annunciate("OMS NOT LIT: the attitude is wrong, so the RCS begins the burn")


def _speed_to_pay_for(pool: Compool, iloads: ILoads) -> float:
    """Start Lambert guidance, if the burn has it, and allow for what it will add."""
    guid, by_oms = pool.guid, bool(pool.cmd.oms_engines)
    added = 0.0
    if pool.lambert.burn_guided:
        start_lambert_guidance(pool, iloads)
        guid.vgo_body[:] = _in_body_axes(pool, guid.vgo_m50)
        added = rehearse(pool, iloads) - math.hypot(*guid.vgo_m50)
    return _along_the_engines(guid.vgo_body, by_oms) + added


def _check_tanks(pool: Compool, iloads: ILoads, fcos: Fcos, dv: float, left: float) -> None:
    guid, by_oms = pool.guid, bool(pool.cmd.oms_engines)
    needed = propellant_for(pool, iloads, dv, by_oms)
    was_low, guid.prop_low = guid.prop_low, needed > left
    if guid.prop_low and not was_low:
        fcos.annunciate(
            f"PROPELLANT LOW: {dv:,.1f} ft/s takes {needed:,.0f} lb, and the "
            f"{'OMS' if by_oms else 'RCS'} has {left:,.0f} lb for it, so the burn will not be lit"
        )


def _along_the_engines(dv_body: Array, by_oms: bool) -> float:
    """The velocity that is paid for. The RCS pays for each axis separately."""
    return math.hypot(*dv_body) if by_oms else float(abs(dv_body).sum())


def _follow(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Take account of what the IMU has felt since the last cycle."""
    guid, by_oms = pool.guid, bool(pool.cmd.oms_on_time)
    gained = pool.imu.sel_v_m50_cg - guid.v_imu_guid
    gained_body = _in_body_axes(pool, gained)
    guid.v_imu_guid[:] = pool.imu.sel_v_m50_cg
    guid.vgo_m50 -= gained
    if pool.lambert.burn_guided:
        try:
            lambert_guidance(pool, iloads, gained)
        except OutOfReach as cause:
            pool.lambert.burn_guided = False
            fcos.annunciate(f"GUIDANCE OPEN LOOP: {cause}, so the burn will miss it")
    guid.vgo_body[:] = _in_body_axes(pool, guid.vgo_m50)

    burnt = propellant_for(pool, iloads, _along_the_engines(gained_body, by_oms), by_oms)
    draw_propellant(pool, burnt, by_oms)
    guid.burn_prop_used += burnt
    guid.burn_dv_gained += math.hypot(*gained)
    pool.base.curr_orb_mass *= math.exp(-math.hypot(*gained) / exhaust_speed(iloads, by_oms))
    if oms_has_failed(pool, iloads, gained_body):
        fcos.annunciate("OMS FAILED: it gives too little thrust, so the RCS ends the burn")
        pool.cmd.oms_engines = 0


def _in_body_axes(pool: Compool, m50: Array) -> Array:
    return np.array(rotate(quat_to_mat(pool.imu.q_fifty_body), vec(m50)))


def _longest_burn(pool: Compool, iloads: ILoads) -> float:
    """Seconds from TIG in which weak RCS jets alone would finish, even after a late start."""
    acceleration = LEAST_THRUST * float(iloads.rcs_thrust.min()) / pool.base.curr_orb_mass
    dv = max(math.hypot(*pool.guid.burn_dv_lvlh), pool.guid.vgo_at_ignition)
    return LATEST_IGNITION + dv / acceleration + _TRIM_TIME
