"""Keep the states fresh between navigation cycles, for guidance, targeting and displays."""

from numpy import float32

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.dynamics.coordinates import earth_fixed_to_m50_coord
from principal_functions.dynamics.force_model import ForceModel, load_inputs
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    along,
    copy_into,
    copy_state,
    norm,
    put,
    rotate_back,
    sub,
    vec,
)
from principal_functions.upp.average_g import average_g_integrator


@fusable
def onorbit_upp(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """The principal function (STS 83-0006 §4.5)."""
    load_inputs(pool, model)
    onorbit_rend_user_param_state_prop(pool, iloads, model[0])
    onorbit_user_parameter_calculations(pool, model[0])


@subroutine
def onorbit_rend_user_param_state_prop(pool: Compool, iloads: ILoads, m: Record) -> None:
    """Advance the users' states to the latest IMU sample (STS 83-0006 §4.5.1)."""
    upp, reset = pool.upp, pool.reset
    copy_into(upp.v_imu_snap, pool.imu.sel_v_m50_cg)
    upp.t_imu = pool.imu.t_imus
    if reset.filt_update:
        copy_state(upp.r_avgg, upp.v_avgg_dp, reset.r_reset, reset.v_reset)
        copy_into(upp.v_imu_old, reset.v_imu_reset)
        upp.t_state = reset.t_reset

    upp.upp_use_imu_data, a_sensed = _sensed_acceleration(pool, iloads)
    flags = iloads.gm_deg_low, iloads.gm_ord_low, iloads.dfl_avg, iloads.vfl_tv_pred, iloads.atfl_ov
    average_g_integrator(m, flags, upp.r_avgg, upp.v_avgg_dp, a_sensed, upp.t_state, upp.t_imu)
    for i in range(3):
        upp.v_avgg[i] = float32(upp.v_avgg_dp[i])

    if not pool.rel_nav.doing_rend_nav:
        upp.target_state_valid = False
    elif reset.filt_update:
        copy_state(upp.r_target, upp.v_target, reset.r_tv_reset, reset.v_tv_reset)
        upp.target_state_valid = True
    if upp.target_state_valid:
        a_sensed = ZERO
        r, v = upp.r_target, upp.v_target
        put(upp.g_target, average_g_integrator(m, flags, r, v, ZERO, upp.t_state, upp.t_imu))

    put(upp.a_sensed, a_sensed)
    upp.t_state = upp.t_imu
    copy_into(upp.v_imu_old, upp.v_imu_snap)
    reset.filt_update = False


@subroutine
def _sensed_acceleration(pool: Compool, iloads: ILoads) -> tuple[bool, Vec]:
    """Whether the IMU is to be believed, and the acceleration to use (STS 83-0006 §4.5.1)."""
    upp = pool.upp
    dt_imu = upp.t_imu - upp.t_state
    if not pool.rel_nav.pwrd_flt_nav or dt_imu == 0.0:
        return False, ZERO
    x, y, z = sub(vec(upp.v_imu_snap), vec(upp.v_imu_old))
    a_sensed = x / dt_imu, y / dt_imu, z / dt_imu
    da_threshold_imu = pool.base.imu_nav_accel_thresh * iloads.go * 1e-6 / dt_imu
    return (True, a_sensed) if norm(a_sensed) > da_threshold_imu else (False, ZERO)


@subroutine
def onorbit_user_parameter_calculations(pool: Compool, m: Record) -> None:
    """The target as seen from the Orbiter, and the Earth-fixed state (STS 83-0006 §4.5.2)."""
    upp = pool.upp
    r, v = vec(upp.r_avgg), vec(upp.v_avgg)
    if upp.target_state_valid:
        put(upp.del_r_targ, sub(vec(upp.r_target), r))
        put(upp.del_v_targ, sub(vec(upp.v_target), v))
    fifty = earth_fixed_to_m50_coord(m, upp.t_state)
    x, y, z = rotate_back(fifty, r)
    put(upp.r_ef, (x, y, z))
    put(upp.v_rho_ef, along(rotate_back(fifty, v), m.earth_rate, (y, -x, 0.0)))
    upp.t_sec_gmt = upp.t_state
