"""User parameter processing, on the records of its COMPOOL blocks (STS 83-0006 §4.5).

It runs four times as often as navigation and is nearly all arithmetic, so all of it is compiled.
"""

from numpy import float32

from principal_functions.kernels.coordinates import earth_fixed_to_m50_coord
from principal_functions.kernels.model import Flags, ForceModel
from principal_functions.kernels.records import ImuRecord, ResetRecord, UppRecord
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.vectors import ZERO, along, norm, put, rotate_back, sub, vec
from principal_functions.upp.kernels.average_g import average_g_integrator


@kernel
def user_parameters(
    model: ForceModel,
    flags: Flags,
    upp: UppRecord,
    reset: ResetRecord,
    imu: ImuRecord,
    doing_rend_nav: bool,
    pwrd_flt_nav: bool,
    dv_threshold: float,
) -> None:
    """`dv_threshold` is the most velocity that the IMU can gain in a cycle and be disbelieved."""
    onorbit_rend_user_param_state_prop(
        model[0], flags, upp[0], reset[0], imu[0], doing_rend_nav, pwrd_flt_nav, dv_threshold
    )
    onorbit_user_parameter_calculations(model[0], upp[0])


@subroutine
def onorbit_rend_user_param_state_prop(
    m: Record,
    flags: Flags,
    upp: Record,
    reset: Record,
    imu: Record,
    doing_rend_nav: bool,
    pwrd_flt_nav: bool,
    dv_threshold: float,
) -> None:
    """Advance the users' states to the latest IMU sample (STS 83-0006 §4.5.1)."""
    put(upp.v_imu_snap, vec(imu.sel_v_m50_cg))
    upp.t_imu = imu.t_imus
    if reset.filt_update:
        put(upp.r_avgg, vec(reset.r_reset))
        put(upp.v_avgg_dp, vec(reset.v_reset))
        put(upp.v_imu_old, vec(reset.v_imu_reset))
        upp.t_state = reset.t_reset

    a_sensed, dt_imu = ZERO, upp.t_imu - upp.t_state
    upp.upp_use_imu_data = False
    if pwrd_flt_nav and dt_imu != 0.0:
        x, y, z = sub(vec(upp.v_imu_snap), vec(upp.v_imu_old))
        mean = x / dt_imu, y / dt_imu, z / dt_imu
        if norm(mean) > dv_threshold / dt_imu:
            a_sensed, upp.upp_use_imu_data = mean, True
    average_g_integrator(m, flags, upp.r_avgg, upp.v_avgg_dp, a_sensed, upp.t_state, upp.t_imu)
    for i in range(3):
        upp.v_avgg[i] = float32(upp.v_avgg_dp[i])

    if not doing_rend_nav:
        upp.target_state_valid = False
    elif reset.filt_update:
        put(upp.r_target, vec(reset.r_tv_reset))
        put(upp.v_target, vec(reset.v_tv_reset))
        upp.target_state_valid = True
    if upp.target_state_valid:
        a_sensed = ZERO
        r, v = upp.r_target, upp.v_target
        put(upp.g_target, average_g_integrator(m, flags, r, v, ZERO, upp.t_state, upp.t_imu))

    put(upp.a_sensed, a_sensed)
    upp.t_state = upp.t_imu
    put(upp.v_imu_old, vec(upp.v_imu_snap))
    reset.filt_update = False


@subroutine
def onorbit_user_parameter_calculations(m: Record, upp: Record) -> None:
    """The target as seen from the Orbiter, and the Earth-fixed state (STS 83-0006 §4.5.2)."""
    r, v = vec(upp.r_avgg), vec(upp.v_avgg)
    if upp.target_state_valid:
        put(upp.del_r_targ, sub(vec(upp.r_target), r))
        put(upp.del_v_targ, sub(vec(upp.v_target), v))
    fifty = earth_fixed_to_m50_coord(m, upp.t_state)
    x, y, z = rotate_back(fifty, r)
    put(upp.r_ef, (x, y, z))
    put(upp.v_rho_ef, along(rotate_back(fifty, v), m.earth_rate, (y, -x, 0.0)))
    upp.t_sec_gmt = upp.t_state
