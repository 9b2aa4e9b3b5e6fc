"""Fly a targeted velocity change, counting it off with the IMU.

The velocity to go is fixed in M50 at ignition. The OMS takes off most of it, if it is selected
and points the right way. The RCS does the rest along all three axes, until the residuals are
trimmed. It also takes over from an OMS that gives no thrust.
"""

import math

import numpy as np

from compool import Compool
from compool.codes import ARMED, BURNING, LOADED, NO_BURN
from iloads import ILoads
from principal_functions.fcos import Fcos
from principal_functions.guidance.loading import aim_burn
from principal_functions.guidance.propellant import (
    draw_propellant,
    exhaust_speed,
    propellant_for,
    propellant_left,
)
from principal_functions.kernels.coordinates import quat_to_mat
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import rotate, vec

GUIDANCE_PERIOD = 0.96
COMMAND_DELAY = 0.16
"""The vehicle reads its commands with the next sensor cycle."""
LATEST_IGNITION = 30.0
"""Seconds after its time at which a burn can no longer be started."""
_AIMING_PERIOD = 60.0
"""Seconds between fresh aims of a burn that is waiting."""
_TRIM_TIME = 15.0
"""Seconds allowed for trimming the residuals."""
_LEAST_THRUST = 0.4
"""The share of its rated thrust below which an engine has failed."""
_TELLING_COUNTS = 10
"""IMU counts that a firing must be worth before its thrust can be judged."""


def burn_guidance(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    guid, now = pool.guid, pool.imu.t_imus
    if guid.burn_phase == NO_BURN:
        return
    if guid.burn_phase == BURNING:
        gained = _count_off(pool, iloads)
        if _oms_has_failed(pool, iloads, gained):
            fcos.annunciate("OMS FAILED: it gives too little thrust, so the RCS ends the burn")
            pool.cmd.oms_engines = 0
    if pool.msc.mm_code != 202:
        if guid.burn_phase != LOADED:
            fcos.annunciate("BURN ABANDONED: major mode 202 ended before the burn did")
        _cut_off(pool)
        return

    tig = guid.burn_tig + iloads.base_met
    if guid.burn_phase == BURNING:
        _command_engines(pool, iloads, tig)
        if guid.burn_phase == BURNING and now > tig + _longest_burn(pool, iloads):
            fcos.annunciate("BURN STOPPED: the engines did not give the velocity change in time")
            _cut_off(pool)
        elif guid.burn_phase == BURNING and not propellant_left(pool, bool(pool.cmd.oms_on_time)):
            fcos.annunciate("BURN STOPPED: the tanks are empty")
            _cut_off(pool)
    elif guid.burn_phase == ARMED and tig < now + COMMAND_DELAY + GUIDANCE_PERIOD:
        _ignite(pool, iloads, fcos, tig)
    elif now > tig + LATEST_IGNITION:
        fcos.annunciate("BURN MISSED: its time has passed, and EXEC was not pressed")
        _cut_off(pool)
    else:
        if iloads.closed_loop_burns and (tig - now) % _AIMING_PERIOD < GUIDANCE_PERIOD:
            aim_burn(pool, iloads)
        _check_tanks(pool, iloads, fcos, math.hypot(*guid.vgo_m50.tolist()))


def _ignite(pool: Compool, iloads: ILoads, fcos: Fcos, tig: float) -> None:
    guid, cmd = pool.guid, pool.cmd
    aim_burn(pool, iloads)
    by_oms = bool(cmd.oms_engines)
    _check_tanks(pool, iloads, fcos, _along_the_engines(guid.vgo_body, by_oms))
    if guid.prop_low:
        _cut_off(pool)
        return
    guid.burn_phase, guid.v_imu_guid[:] = BURNING, pool.imu.sel_v_m50_cg
    guid.burns_begun += 1
    _command_engines(pool, iloads, tig)
    if by_oms and _off_the_oms_axis(iloads, guid.vgo_body):
        fcos.annunciate("OMS NOT LIT: the attitude is wrong, so the RCS begins the burn")


def _check_tanks(pool: Compool, iloads: ILoads, fcos: Fcos, dv: float) -> None:
    guid, by_oms = pool.guid, bool(pool.cmd.oms_engines)
    needed, left = propellant_for(pool, iloads, dv, by_oms), propellant_left(pool, by_oms)
    was_low, guid.prop_low = guid.prop_low, needed > left
    if guid.prop_low and not was_low:
        fcos.annunciate(
            f"PROPELLANT LOW: {dv:,.1f} ft/s takes {needed:,.0f} lb, and the "
            f"{'OMS' if by_oms else 'RCS'} has {left:,.0f} lb, so the burn will not be lit"
        )


def _along_the_engines(dv_body: Array, by_oms: bool) -> float:
    """The velocity that is paid for. The RCS pays for each axis separately."""
    return math.hypot(*dv_body) if by_oms else float(abs(dv_body).sum())


def _count_off(pool: Compool, iloads: ILoads) -> Array:
    """Take what the IMU has felt off the velocity to go, and return it in body axes."""
    guid, to_body = pool.guid, quat_to_mat(pool.imu.q_fifty_body)
    gained = pool.imu.sel_v_m50_cg - guid.v_imu_guid
    guid.v_imu_guid[:] = pool.imu.sel_v_m50_cg
    guid.vgo_m50 -= gained
    guid.vgo_body[:] = rotate(to_body, vec(guid.vgo_m50))
    gained_body, by_oms = np.array(rotate(to_body, vec(gained))), bool(pool.cmd.oms_on_time)
    burnt = propellant_for(pool, iloads, _along_the_engines(gained_body, by_oms), by_oms)
    draw_propellant(pool, burnt, by_oms)
    pool.base.curr_orb_mass *= math.exp(-math.hypot(*gained) / exhaust_speed(iloads, by_oms))
    return gained_body


def _oms_has_failed(pool: Compool, iloads: ILoads, gained: Array) -> bool:
    cmd = pool.cmd
    fired = min(cmd.oms_on_time, pool.imu.t_imus - cmd.t_fire)
    due = fired * cmd.oms_engines * iloads.oms_thrust / pool.base.curr_orb_mass
    felt = float(gained @ iloads.oms_axis)
    return due > _TELLING_COUNTS * iloads.imu_count and felt < _LEAST_THRUST * due


def _off_the_oms_axis(iloads: ILoads, vgo_body: Array) -> bool:
    """Whether a burn that is worth lighting the OMS for points too far from its thrust."""
    size, along = math.hypot(*vgo_body), float(vgo_body @ iloads.oms_axis)
    return size > iloads.oms_vgo_min and along <= math.cos(iloads.oms_align_tol) * size


def _longest_burn(pool: Compool, iloads: ILoads) -> float:
    """Seconds from TIG in which weak RCS jets alone would finish, even after a late start."""
    acceleration = _LEAST_THRUST * float(iloads.rcs_thrust.min()) / pool.base.curr_orb_mass
    return LATEST_IGNITION + math.hypot(*pool.guid.burn_dv_lvlh) / acceleration + _TRIM_TIME


def _command_engines(pool: Compool, iloads: ILoads, tig: float) -> None:
    guid, cmd, mass = pool.guid, pool.cmd, pool.base.curr_orb_mass
    start = max(tig, pool.imu.t_imus + COMMAND_DELAY)
    oms_acceleration = cmd.oms_engines * iloads.oms_thrust / mass
    rcs_acceleration = iloads.rcs_thrust / mass

    # The last command runs on until this one starts, and the IMU has yet to feel that part.
    oms_unfelt, rcs_unfelt = (
        _still_to_fire(pool, cmd.oms_on_time),
        _still_to_fire(pool, cmd.rcs_on_time),
    )
    vgo = (
        guid.vgo_body
        - oms_unfelt * oms_acceleration * iloads.oms_axis
        - rcs_unfelt * rcs_acceleration
    )

    along_oms = float(vgo @ iloads.oms_axis)
    can_light = along_oms > iloads.oms_vgo_min and not _off_the_oms_axis(iloads, vgo)
    # Once lit, the OMS runs to its cutoff, though what is left swings away from its axis.
    oms_wanted = along_oms > 0.0 if oms_unfelt else can_light
    if cmd.oms_engines and oms_wanted:
        cmd.oms_on_time, cmd.rcs_on_time[:] = along_oms / oms_acceleration, 0.0
    else:
        untrimmed = np.where(abs(vgo) > iloads.vgo_trim_tol, vgo, 0.0)
        if not (untrimmed.any() or oms_unfelt or rcs_unfelt.any()):
            _cut_off(pool)
            return
        cmd.oms_on_time, cmd.rcs_on_time[:] = 0.0, untrimmed / rcs_acceleration
    cmd.t_fire = start
    pool.nav.dap_jet = True


def _still_to_fire(pool: Compool, on_time: Array | float) -> Array:
    elapsed = pool.imu.t_imus - pool.cmd.t_fire
    seconds: Array = np.sign(on_time) * np.clip(np.abs(on_time) - elapsed, 0.0, COMMAND_DELAY)
    return seconds


def _cut_off(pool: Compool) -> None:
    pool.guid.burn_phase = NO_BURN
    pool.cmd.oms_on_time, pool.cmd.rcs_on_time[:] = 0.0, 0.0
