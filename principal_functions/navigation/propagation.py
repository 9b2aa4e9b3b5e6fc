"""Advance the Orbiter's, the target's and the backup state to the latest IMU sample."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.force_model import force_model, orbiter_flags, target_flags
from principal_functions.kernels.copying import copy_into, store, store_sum
from principal_functions.kernels.model import select_propagated_state
from principal_functions.navigation.kernels.super_g import modelled_forces, sun_direction, super_g
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import ZERO


def onorbit_rend_r_v_state_prop(pool: Compool, iloads: ILoads) -> None:
    """Position and velocity state propagation (STS 83-0006 §4.2.4)."""
    nav, snap = pool.nav, pool.snap
    now = snap.t_current_filt
    nav.igd, nav.igo, nav.idrag, nav.ivent = iloads.gm_deg, iloads.gm_ord, 1, 1
    store_sum(nav.dv_filt, snap.v_current_filt, -1.0, nav.v_last_filt)
    nav.dt_filt = dt = now - nav.t_last_filt
    nav.cont_acc = divide(math.hypot(*nav.dv_filt.tolist()), dt)
    if snap.nav_pwrd_flt_nav:
        _screen_sensed_velocity(pool, iloads)
    else:
        store(nav.dv_filt, ZERO)
        store(nav.dv_sum, ZERO)
        nav.use_imu_data = nav.use_imu_data_last = nav.cov_use_imu_data = False

    model, orbiter = force_model(pool, iloads), orbiter_flags(pool, iloads)
    dv, then = tuple(nav.dv_filt.tolist()), nav.t_last_filt
    super_g(model, orbiter, nav.r_filt, nav.v_filt, then, now, dt, dv, nav.g_new)
    if nav.ivent and nav.idrag:  # They are turned off together.
        nav.alt_ss = modelled_forces(model, nav.vent_ss, nav.d_ss)

    if pool.rel_nav.doing_rend_nav:
        target = target_flags(iloads)
        super_g(model, target, nav.r_tv, nav.v_tv, nav.t_tv, now, dt, ZERO, nav.g_tv)
        if pool.rel_nav.shuttle_filter_flag:
            select_propagated_state(model)
            super_g(model, orbiter, nav.r_prop, nav.v_prop, then, now, dt, dv, nav.g_prop)
        else:
            backup = iloads.gm_deg, iloads.gm_ord, iloads.dfl, iloads.vfl_tv_prop, iloads.atfl_tv
            super_g(model, backup, nav.r_prop, nav.v_prop, nav.t_tv, now, dt, ZERO, nav.g_prop)
        nav.t_tv = now

    nav.t_last_filt = now
    copy_into(nav.v_last_filt, snap.v_current_filt)
    sun_direction(model, now, nav.ur_sun)


def _screen_sensed_velocity(pool: Compool, iloads: ILoads) -> None:
    """Keep the velocity of a maneuver, and drop what is only accelerometer bias."""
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
        store(nav.dv_filt, ZERO)
        return
    nav.dv_sum += nav.dv_filt
    if not thrust:
        if math.hypot(*nav.dv_sum) < iloads.vel_thresh:
            nav.dv_filt -= nav.dv_sum
        else:
            nav.dv_disp += nav.dv_sum
            nav.dv_count += 1
        nav.dv_sum[...] = 0.0
