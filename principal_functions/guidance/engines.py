"""Share the velocity to go between the OMS and the RCS, and command them.

The OMS takes off most of it, if it is selected and points the right way. The RCS does the rest
along all three axes, until the residuals are trimmed.
"""

import math

import numpy as np

from compool import Compool
from compool.codes import NO_BURN
from iloads import ILoads
from principal_functions.numerics.arrays import Array

COMMAND_DELAY = 0.16
"""The vehicle reads its commands with the next sensor cycle."""
LEAST_THRUST = 0.4
"""The share of its rated thrust below which an engine has failed."""
_TELLING_COUNTS = 10
"""IMU counts that a firing must be worth before its thrust can be judged."""


def command_engines(pool: Compool, iloads: ILoads, tig: float) -> None:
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
    can_light = along_oms > iloads.oms_vgo_min and not off_the_oms_axis(iloads, vgo)
    # Once lit, the OMS runs to its cutoff, though what is left swings away from its axis.
    oms_wanted = along_oms > 0.0 if oms_unfelt else can_light
    if cmd.oms_engines and oms_wanted:
        cmd.oms_on_time, cmd.rcs_on_time[:] = along_oms / oms_acceleration, 0.0
    else:
        untrimmed = np.where(abs(vgo) > iloads.vgo_trim_tol, vgo, 0.0)
        if not (untrimmed.any() or oms_unfelt or rcs_unfelt.any()):
            cut_off(pool)
            return
        cmd.oms_on_time, cmd.rcs_on_time[:] = 0.0, untrimmed / rcs_acceleration
    cmd.t_fire = start
    pool.nav.dap_jet = True


def _still_to_fire(pool: Compool, on_time: Array | float) -> Array:
    elapsed = pool.imu.t_imus - pool.cmd.t_fire
    seconds: Array = np.sign(on_time) * np.clip(np.abs(on_time) - elapsed, 0.0, COMMAND_DELAY)
    return seconds


def cut_off(pool: Compool) -> None:
    pool.guid.burn_phase = NO_BURN
    pool.cmd.oms_on_time, pool.cmd.rcs_on_time[:] = 0.0, 0.0


def oms_has_failed(pool: Compool, iloads: ILoads, gained: Array) -> bool:
    cmd = pool.cmd
    fired = min(cmd.oms_on_time, pool.imu.t_imus - cmd.t_fire)
    due = fired * cmd.oms_engines * iloads.oms_thrust / pool.base.curr_orb_mass
    felt = float(gained @ iloads.oms_axis)
    return due > _TELLING_COUNTS * iloads.imu_count and felt < LEAST_THRUST * due


def off_the_oms_axis(iloads: ILoads, vgo_body: Array) -> bool:
    """Whether a burn that is worth lighting the OMS for points too far from its thrust."""
    size, along = math.hypot(*vgo_body), float(vgo_body @ iloads.oms_axis)
    return size > iloads.oms_vgo_min and along <= math.cos(iloads.oms_align_tol) * size
