"""Take the ground's command loads out of the uplink buffer (STS 83-0006 §4.9)."""

import calendar

import numpy as np

from compool import Compool
from compool.maneuvers import TARGET_SETS
from compool.uplink import (
    COVARIANCE,
    DRAG,
    EXTERNAL_DV,
    NO_LOAD,
    ORBITER_STATE,
    RNP_TIME,
    TARGET_SET,
    TARGET_STATE,
    VENT,
)
from principal_functions.fcos import Fcos
from principal_functions.targeting.offers import offer_external_dv
from principal_functions.targeting.times import time_convrt

_VALID_MODES = {
    ORBITER_STATE: (201, 202, 801),
    TARGET_STATE: (201, 202),
    VENT: (201, 202, 801),
    DRAG: (201, 202, 801),
    COVARIANCE: (201, 202),
    RNP_TIME: (201, 301),
    EXTERNAL_DV: (201, 202),
    TARGET_SET: (201, 202),
}


def ground_uplink(pool: Compool, fcos: Fcos) -> None:
    """Offer a load to each module. One that is refused changes nothing, and raises an alarm."""
    uplink = pool.uplink
    if uplink.op_code == NO_LOAD:
        return
    if refusal := _refusal(pool):
        fcos.annunciate(f"UPLINK REJECTED: OP_CODE {uplink.op_code:07b} {refusal}")
        uplink.op_code = NO_LOAD
    orbiter_state_vector_uplink(pool)
    rendezvous_state_vector_uplink(pool)
    vent_rcs_model_param_uplink(pool)
    drag_model_param_uplink(pool)
    cov_matrix_param_uplink(pool)
    rnp_matrix_time_uplink_processing(pool)
    external_dv_uplink(pool)
    target_set_uplink(pool)


def _refusal(pool: Compool) -> str | None:
    op_code, buffer = pool.uplink.op_code, pool.uplink.uplink_buffer
    page = pool.orbit_tgt
    if op_code not in _VALID_MODES:
        return "is no navigation load"
    if pool.msc.mm_code not in _VALID_MODES[op_code]:
        return f"is not valid in major mode {pool.msc.mm_code}"
    if not np.isfinite(buffer).all():
        return "holds a value that is not a number"
    year, day = int(buffer[0]), int(buffer[1])
    if op_code == RNP_TIME and not (1950 <= year < 2200 and 0 < day <= 365 + calendar.isleap(year)):
        return "holds no date"
    if op_code == EXTERNAL_DV and buffer[0] <= pool.prox.prox_t_current:
        return "holds a burn whose time has passed"
    if op_code == TARGET_SET and buffer[0] not in range(1, TARGET_SETS + 1):
        return "names no target set"
    if op_code == TARGET_SET and (page.prox_t1_star_status or page.prox_t2_star_status):
        return "came while a solution was being computed"
    return None


def orbiter_state_vector_uplink(pool: Compool) -> None:
    """Hold an Orbiter state for the next navigation cycle (STS 83-0006 §4.9.1)."""
    uplink, ground, buffer = pool.uplink, pool.ground, pool.uplink.uplink_buffer
    if uplink.op_code == ORBITER_STATE:
        ground.do_ov_uplink = True
        ground.t_gnd, ground.r_gnd[:], ground.v_gnd[:] = float(buffer[0]), buffer[1:4], buffer[4:7]
        uplink.op_code = NO_LOAD


def rendezvous_state_vector_uplink(pool: Compool) -> None:
    """Hold a target state for the next navigation cycle (STS 83-0006 §4.9.2)."""
    uplink, ground, buffer = pool.uplink, pool.ground, pool.uplink.uplink_buffer
    if uplink.op_code == TARGET_STATE:
        ground.do_tv_uplink, ground.t_tv_gnd = True, float(buffer[0])
        ground.r_tv_gnd[:], ground.v_tv_gnd[:] = buffer[1:4], buffer[4:7]
        uplink.op_code = NO_LOAD


def vent_rcs_model_param_uplink(pool: Compool) -> None:
    """Replace the modelled vent's force and times (STS 83-0006 §4.9.3)."""
    uplink, ground, buffer = pool.uplink, pool.ground, pool.uplink.uplink_buffer
    if uplink.op_code == VENT:
        ground.tfon, ground.tfoff = buffer[:2].tolist()
        ground.vforce[:] = buffer[2:5]
        uplink.op_code = NO_LOAD


def drag_model_param_uplink(pool: Compool) -> None:
    """Replace both vehicles' drag scale factors, until the OPS ends (STS 83-0006 §4.9.4)."""
    uplink, ground = pool.uplink, pool.ground
    if uplink.op_code == DRAG:
        ground.kfactor, ground.target_kfactor = uplink.uplink_buffer[:2].tolist()
        uplink.op_code = NO_LOAD


def cov_matrix_param_uplink(pool: Compool) -> None:
    """Replace the statistics from which the next covariance is built (STS 83-0006 §4.9.5)."""
    uplink, ground, buffer = pool.uplink, pool.ground, pool.uplink.uplink_buffer
    if uplink.op_code == COVARIANCE:
        ground.sig_update[:], ground.cov_cor_update[:] = buffer[:6], buffer[6:13]
        uplink.op_code = NO_LOAD


def rnp_matrix_time_uplink_processing(pool: Compool) -> None:
    """Have navigation recompute the Earth's orientation for another day (STS 83-0006 §4.9.6)."""
    uplink, base = pool.uplink, pool.base
    if uplink.op_code == RNP_TIME:
        base.launch_year, base.rnp_day = (int(word) for word in uplink.uplink_buffer[:2])
        uplink.op_code = NO_LOAD
        base.rnp_time_ul = True


def external_dv_uplink(pool: Compool) -> None:
    """Offer guidance the ground's burn. One that is already loaded stays until the next LOAD."""
    uplink, buffer = pool.uplink, pool.uplink.uplink_buffer
    if uplink.op_code == EXTERNAL_DV:
        offer_external_dv(pool, float(buffer[0]), buffer[1:4], centred=bool(buffer[4]))
        uplink.op_code = NO_LOAD


def target_set_uplink(pool: Compool) -> None:
    """Replace a target set, and perhaps base time. The set on show is fetched again if it moves."""
    uplink, sets, page = pool.uplink, pool.sets, pool.orbit_tgt
    if uplink.op_code != TARGET_SET:
        return
    number, t1, dt, elevation, x, y, z, has_base_time, base_time = uplink.uplink_buffer[:9].tolist()
    i = int(number) - 1
    sets.t1_iload_array[i], sets.dt_iload_array[i], sets.el_iload_array[i] = t1, dt, elevation
    sets.xoff_iload_array[i], sets.yoff_iload_array[i], sets.zoff_iload_array[i] = x, y, z
    if has_base_time:
        pool.prox.prox_base_time, page.disp_base_time[:] = base_time, time_convrt(base_time)
    if page.prox_tgt_set_no and (has_base_time or page.prox_tgt_set_no == number):
        page.prox_item_1_status = True
    uplink.op_code = NO_LOAD
