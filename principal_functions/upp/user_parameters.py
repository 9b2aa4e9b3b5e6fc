"""Keep the states fresh between navigation cycles, for guidance, targeting and displays."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.force_model import force_model
from principal_functions.kernels.copying import copy_into, copy_state, store
from principal_functions.kernels.model import ForceModel
from principal_functions.numerics.vectors import ZERO, Vec
from principal_functions.upp.kernels.average_g import (
    average_g_integrator,
    earth_fixed_state,
    mean_acceleration,
    relative_state,
    single_precision,
)


def onorbit_upp(pool: Compool, iloads: ILoads) -> None:
    model = force_model(pool, iloads)
    onorbit_rend_user_param_state_prop(pool, iloads, model)
    onorbit_user_parameter_calculations(pool, model)


def onorbit_rend_user_param_state_prop(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Advance the users' states to the latest IMU sample (STS 83-0006 §4.5.1)."""
    upp, reset = pool.upp, pool.reset
    copy_into(upp.v_imu_snap, pool.imu.sel_v_m50_cg)
    upp.t_imu = pool.imu.t_imus
    if reset.filt_update:
        copy_state(upp.r_avgg, upp.v_avgg_dp, reset.r_reset, reset.v_reset)
        copy_into(upp.v_imu_old, reset.v_imu_reset)
        upp.t_state = reset.t_reset

    a_sensed = _sensed_acceleration(pool, iloads)
    upp.upp_use_imu_data = a_sensed is not ZERO
    flags = iloads.gm_deg_low, iloads.gm_ord_low, iloads.dfl_avg, iloads.vfl_tv_pred, iloads.atfl_ov
    average_g_integrator(model, flags, upp.r_avgg, upp.v_avgg_dp, a_sensed, upp.t_state, upp.t_imu)
    single_precision(upp.v_avgg_dp, upp.v_avgg)

    if not pool.rel_nav.doing_rend_nav:
        upp.target_state_valid = False
    elif reset.filt_update:
        copy_state(upp.r_target, upp.v_target, reset.r_tv_reset, reset.v_tv_reset)
        upp.target_state_valid = True
    if upp.target_state_valid:
        a_sensed = ZERO
        r, v = upp.r_target, upp.v_target
        store(upp.g_target, average_g_integrator(model, flags, r, v, ZERO, upp.t_state, upp.t_imu))

    store(upp.a_sensed, a_sensed)
    upp.t_state = upp.t_imu
    copy_into(upp.v_imu_old, upp.v_imu_snap)
    reset.filt_update = False


def _sensed_acceleration(pool: Compool, iloads: ILoads) -> Vec:
    upp = pool.upp
    dt_imu = upp.t_imu - upp.t_state
    if not pool.rel_nav.pwrd_flt_nav or dt_imu == 0.0:
        return ZERO
    a_sensed = mean_acceleration(upp.v_imu_old, upp.v_imu_snap, dt_imu)
    da_threshold_imu = pool.base.imu_nav_accel_thresh * iloads.go * 1e-6 / dt_imu
    return a_sensed if math.hypot(*a_sensed) > da_threshold_imu else ZERO


def onorbit_user_parameter_calculations(pool: Compool, model: ForceModel) -> None:
    """The target as seen from the Orbiter, and the Earth-fixed state (STS 83-0006 §4.5.2)."""
    upp = pool.upp
    if upp.target_state_valid:
        relative_state(
            upp.r_avgg, upp.v_avgg, upp.r_target, upp.v_target, upp.del_r_targ, upp.del_v_targ
        )
    earth_fixed_state(model, upp.r_avgg, upp.v_avgg, upp.t_state, upp.r_ef, upp.v_rho_ef)
    upp.t_sec_gmt = upp.t_state
