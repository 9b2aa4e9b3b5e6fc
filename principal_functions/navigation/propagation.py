"""Advance the Orbiter's, the target's and the backup state to the latest IMU sample."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.dynamics.acceleration import solar_ephem
from principal_functions.dynamics.force_model import (
    ForceModel,
    load_inputs,
    orbiter_flags,
    target_flags,
)
from principal_functions.dynamics.super_g import super_g
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import ZERO, add, copy_into, norm, put, sub, vec


@kernel
def onorbit_rend_r_v_state_prop(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Position and velocity state propagation (STS 83-0006 §4.2.4)."""
    nav, snap = pool.nav, pool.snap
    now = snap.t_current_filt
    nav.igd, nav.igo, nav.idrag, nav.ivent = iloads.gm_deg, iloads.gm_ord, 1, 1
    put(nav.dv_filt, sub(vec(snap.v_current_filt), vec(nav.v_last_filt)))
    nav.dt_filt = dt = now - nav.t_last_filt
    nav.cont_acc = divide(norm(vec(nav.dv_filt)), dt)
    if snap.nav_pwrd_flt_nav:
        _screen_sensed_velocity(pool, iloads)
    else:
        put(nav.dv_filt, ZERO)
        put(nav.dv_sum, ZERO)
        nav.use_imu_data = nav.use_imu_data_last = nav.cov_use_imu_data = False

    load_inputs(pool, model)
    m, orbiter, dv, then = model[0], orbiter_flags(pool, iloads), vec(nav.dv_filt), nav.t_last_filt
    super_g(model, orbiter, nav.r_filt, nav.v_filt, then, now, dt, dv, nav.g_new)
    if nav.ivent and nav.idrag:  # They are turned off together.
        nav.alt_ss = m.alt
        copy_into(nav.vent_ss, m.vent)
        copy_into(nav.d_ss, m.d)

    if pool.rel_nav.doing_rend_nav:
        target = target_flags(iloads)
        super_g(model, target, nav.r_tv, nav.v_tv, nav.t_tv, now, dt, ZERO, nav.g_tv)
        if pool.rel_nav.shuttle_filter_flag:
            m.orb_prop_sv = True  # This state is given none of the estimated acceleration.
            super_g(model, orbiter, nav.r_prop, nav.v_prop, then, now, dt, dv, nav.g_prop)
        else:
            backup = iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv_prop, iloads.atfl_tv
            super_g(model, backup, nav.r_prop, nav.v_prop, nav.t_tv, now, dt, ZERO, nav.g_prop)
        nav.t_tv = now

    nav.t_last_filt = now
    copy_into(nav.v_last_filt, snap.v_current_filt)
    sdec, cdec1, cos_sol_ra, sin_sol_ra = solar_ephem(m, now)
    put(nav.ur_sun, (cos_sol_ra * cdec1, sin_sol_ra * cdec1, sdec))


@subroutine
def _screen_sensed_velocity(pool: Compool, iloads: ILoads) -> None:
    """Keep a maneuver's velocity, and drop what is only the IMU's bias (STS 83-0006 §4.2.4)."""
    nav, snap = pool.nav, pool.snap
    # Dividing by the step makes this a limit on velocity per cycle. The spec means it so.
    da_threshold_test = divide(snap.da_threshold * iloads.go * 1e-6, nav.dt_filt)
    nav.cov_use_imu_data = nav.cont_acc > da_threshold_test
    if nav.cov_use_imu_data:
        nav.idrag = nav.ivent = 0  # The accelerometers have felt them.
    thrust = nav.cov_use_imu_data or snap.nav_dap_jet

    nav.use_imu_data = thrust or nav.use_imu_data_last
    nav.use_imu_data_last = thrust
    if not nav.use_imu_data:
        put(nav.dv_filt, ZERO)
        return
    dv_sum = add(vec(nav.dv_sum), vec(nav.dv_filt))
    put(nav.dv_sum, dv_sum if thrust else ZERO)
    if thrust:
        return
    if norm(dv_sum) < iloads.vel_thresh:
        put(nav.dv_filt, sub(vec(nav.dv_filt), dv_sum))
    else:
        put(nav.dv_disp, add(vec(nav.dv_disp), dv_sum))
        nav.dv_count += 1
