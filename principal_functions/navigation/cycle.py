"""One navigation cycle, from the snap of its inputs to the states handed to users."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.force_model import ForceModel, model_of
from principal_functions.dynamics.rnp import rnp_mat_comp
from principal_functions.fcos import Fcos
from principal_functions.gps.receiver_states import gps_rcvr_state_proc
from principal_functions.navigation.covariance import rend_bias_and_cov_prop
from principal_functions.navigation.covariance_init import cov_last_reset
from principal_functions.navigation.gps_update import gps_update
from principal_functions.navigation.optical_marks import coas_nav, star_tracker_nav
from principal_functions.navigation.propagation import onorbit_rend_r_v_state_prop
from principal_functions.navigation.radar_marks import rr_angle_nav, rrdot_nav
from principal_functions.navigation.sensor_select import (
    rend_nav_sensor_init,
    rend_sensor_select,
)
from principal_functions.navigation.snaps import snap_inputs
from principal_functions.navigation.states import (
    shuttle_reset,
    state_vector_management,
    target_reset,
)
from principal_functions.navigation.statistics import meas_processing_statistics_rend
from principal_functions.navigation.updates import (
    onorbit_rend_auto_inflight_update,
    rel_nav_display_updates,
)


def nav_onorbit_rendezvous(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Navigation control (STS 83-0006 §4.2.1)."""
    nav, cov, rel_nav, model = pool.nav, pool.cov, pool.rel_nav, model_of(iloads)
    snap_inputs(pool, iloads)
    if pool.base.rnp_time_ul:
        rnp_mat_comp(pool, iloads)
        pool.base.rnp_time_ul = False

    if rel_nav.doing_rend_nav:
        onorbit_rend_auto_inflight_update(pool, iloads, fcos)
        rel_nav_display_updates(pool, iloads)
        gps_update(pool, iloads)
        onorbit_rend_r_v_state_prop(pool, iloads, model)
        cov.i_cycle += 1
        _cov_prop_setup(pool, iloads)
        if cov.i_cycle >= iloads.n_cycle_sub:
            cov.i_cycle = 0
            rend_bias_and_cov_prop(pool, iloads)
            if cov.nav_meas:
                _take_marks(pool, iloads, model)
                cov.nav_meas = False
            cov_last_reset(pool)
        if pool.gps.gps_running:
            gps_rcvr_state_proc(pool, iloads, fcos)
        _reset_users(pool)
    else:
        gps_update(pool, iloads)
        onorbit_rend_auto_inflight_update(pool, iloads, fcos)
        onorbit_rend_r_v_state_prop(pool, iloads, model)
        if pool.gps.gps_running:
            gps_rcvr_state_proc(pool, iloads, fcos)
        shuttle_reset(pool)
        # This gives a payload its first state, at the moment of its release.
        rel_nav.did_orb_to_tgt = pool.snap.nav_do_orb_to_tgt
        if pool.snap.nav_do_orb_to_tgt:
            nav.r_tv[:], nav.v_tv[:], nav.t_tv = nav.r_filt, nav.v_filt, nav.t_last_filt
            rel_nav.do_orb_to_tgt = False
    pool.reset.filt_update = True

    # Protected arithmetic lets nothing halt navigation, so a ruined state would go unnoticed.
    if not math.isfinite(nav.r_filt.item(0) + nav.r_tv.item(0) + cov.cov_pos_sig):
        fcos.annunciate("NAV STATE INVALID: a navigated state is no longer a finite number")


def _cov_prop_setup(pool: Compool, iloads: ILoads) -> None:
    """The COV_PROP_SETUP code, which takes note of thrust (STS 83-0006 §4.2.1, step 5a(8))."""
    nav, cov = pool.nav, pool.cov
    if nav.cov_use_imu_data:
        cov.dv_cov += nav.dv_filt
        cov.cov_pwrd_flt = True
    if nav.cont_acc > iloads.meas_threshold:
        cov.noisy_nav_meas = True


@kernel
def _take_marks(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Range and its rate, then two angles from one sensor (STS 83-0006 §4.2.1, step 5a(10))."""
    select, stats = pool.select, pool.stats
    rend_sensor_select(pool)
    rend_nav_sensor_init(pool, iloads)
    rrdot_nav(pool, iloads, model)
    stats.rrdot_mark_num += 1
    if select.do_rr_angles_nav:
        rr_angle_nav(pool, iloads, model)
        stats.rr_angle_mark_num += 1
    elif select.do_st_angles_nav:
        star_tracker_nav(pool, iloads, model)
        stats.st_mark_num += 1
    else:
        coas_nav(pool, iloads, model)
        stats.coas_mark_num += 1
    meas_processing_statistics_rend(pool, iloads)


@kernel
def _reset_users(pool: Compool) -> None:
    """Hand on both vehicles' states (STS 83-0006 §4.2.1, steps 5a(13) to 5a(15))."""
    target_reset(pool)
    shuttle_reset(pool)
    state_vector_management(pool)
