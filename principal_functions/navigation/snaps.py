"""Copy navigation's inputs, so that they hold still for a whole cycle (STS 83-0006 §4.2.2)."""

from compool import Compool
from compool.codes import RADAR, STAR_TRACKER
from iloads import ILoads
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.numerics.vectors import copy_into, copy_state, mat, put_block, transpose


@kernel
def snap_inputs(pool: Compool, iloads: ILoads) -> None:
    """The SNAP_INPUTS code, and the attitude matrix (STS 83-0006 §4.2.1, steps 1, 2 and 4)."""
    snap, rel_nav, nav = pool.snap, pool.rel_nav, pool.nav
    _save_downlist(pool)
    snap.nav_curr_orb_mass = pool.base.curr_orb_mass
    snap.nav_do_ov_uplink = pool.ground.do_ov_uplink
    snap.nav_do_tv_uplink = pool.ground.do_tv_uplink
    snap.nav_mm_code = pool.msc.mm_code
    snap.nav_pwrd_flt_nav = rel_nav.pwrd_flt_nav
    snap.da_threshold = pool.base.imu_nav_accel_thresh
    snap.nav_dap_jet, nav.dap_jet = nav.dap_jet, False
    snap.nav_do_orb_to_tgt = rel_nav.do_orb_to_tgt
    snap.nav_do_filtered_to_prop = rel_nav.do_filtered_to_prop
    snap.nav_do_prop_to_filtered = rel_nav.do_prop_to_filtered
    snap.nav_sv_source_for_upp = rel_nav.sv_source_for_upp

    imu_and_attitude_data_snap(pool)
    if pool.gps.gps_running:
        gps_data_snap(pool)
    put_block(nav.m_bodym50, 0, 0, transpose(quat_to_mat(snap.q_m50body_imu)))
    snap.gps_aif_rcvd = rel_nav.gps_to_gc_aif
    snap.gps_to_nav_rcvd = rel_nav.gps_to_nav_ai
    snap.gps_to_nav_force_rcvd = rel_nav.gps_to_nav_force
    pool.gps.nav_reset = rel_nav.gps_aif_exec = False

    if rel_nav.doing_rend_nav:
        rendezvous_sensor_data_snap(pool, iloads)
        snap.nav_angles_aif = rel_nav.angles_aif
        snap.nav_range_aif = rel_nav.range_aif
        snap.nav_rdot_aif = rel_nav.rdot_aif
        snap.nav_do_covar_reinit = rel_nav.do_covar_reinit
        snap.nav_do_tgt_to_orb = rel_nav.do_tgt_to_orb
        snap.nav_meas_enable = rel_nav.meas_enable
        snap.nav_st_rr_coas = rel_nav.doing_st_rr_coas = rel_nav.do_st_rr_coas
        snap.nav_st_enable = rel_nav.do_st_rr_coas != RADAR
        snap.nav_rr_angles_enable = rel_nav.do_st_rr_coas != STAR_TRACKER
        copy_state(pool.tlm.r_prop_tlm, pool.tlm.v_prop_tlm, nav.r_prop, nav.v_prop)


@subroutine
def _save_downlist(pool: Compool) -> None:
    """The last cycle's results, also in display units (STS 83-0006 §4.2.1, steps 1a and 2)."""
    tlm, nav = pool.tlm, pool.nav
    tlm.t_last_filt_tlm = nav.t_last_filt
    copy_state(tlm.r_filt_tlm, tlm.v_filt_tlm, nav.r_filt, nav.v_filt)
    copy_state(tlm.r_tv_tlm, tlm.v_tv_tlm, nav.r_tv, nav.v_tv)
    copy_into(tlm.sensor_bias_tlm, pool.cov.sensor_bias)
    copy_into(tlm.unmod_acc_bias_tlm, pool.cov.unmod_acc_bias)

    minutes, tlm.t_filt_secs = divmod(nav.t_last_filt, 60.0)
    hours, tlm.t_filt_min = divmod(int(minutes), 60)
    tlm.t_filt_days, tlm.t_filt_hrs = divmod(hours, 24)
    for i in range(3):
        tlm.r_filt_disp[i], tlm.v_filt_disp[i] = nav.r_filt[i] / 1000.0, nav.v_filt[i] / 1000.0


@subroutine
def imu_and_attitude_data_snap(pool: Compool) -> None:
    """Accumulated velocity, attitude and their time (STS 83-0006 §4.2.2.1)."""
    snap, imu = pool.snap, pool.imu
    snap.t_current_filt = imu.t_imus
    copy_into(snap.v_current_filt, imu.sel_v_m50_cg)
    copy_into(snap.q_m50body_imu, imu.q_fifty_body)


@subroutine
def gps_data_snap(pool: Compool) -> None:
    """Each receiver's solution, with the IMU sample just before it (STS 83-0006 §4.2.2.2)."""
    snap, receivers = pool.snap, pool.receivers
    for i in range(3):
        snap.t_gps[i], snap.gps_dg[i] = receivers.rcvr_time[i], receivers.rcvr_good[i]
        snap.fom[i], snap.gps_fail_fom[i] = receivers.rcvr_fom[i], receivers.rcvr_fail_fom[i]
        snap.t_last_gps[i] = receivers.rcvr_t_imu[i]
    put_block(snap.r_gps_ecef, 0, 0, mat(receivers.rcvr_r_ecef))
    put_block(snap.v_gps_ecef, 0, 0, mat(receivers.rcvr_v_ecef))
    put_block(snap.v_last_gps, 0, 0, mat(receivers.rcvr_v_imu))


@subroutine
def rendezvous_sensor_data_snap(pool: Compool, iloads: ILoads) -> None:
    """Radar, star tracker and COAS data, less their known time biases (STS 83-0006 §4.2.2.3)."""
    snap, radar, tracker, coas = pool.snap, pool.radar, pool.tracker, pool.coas
    snap.t_rend_radar = radar.rr_time - iloads.t_bias_rend_radar
    snap.q_rr_rng, snap.rng_data_good = radar.rr_range, radar.rr_range_good
    snap.q_rr_rng_dot, snap.rdot_data_good = radar.rr_range_rate, radar.rr_rate_good
    snap.q_rr_roll, snap.q_rr_pitch = radar.rr_roll, radar.rr_pitch
    snap.rr_angle_data_good, snap.self_test_flag = radar.rr_angles_good, radar.rr_self_test
    copy_into(snap.q_m50body_rr, radar.rr_q_m50_body)

    snap.t_star_tracker = tracker.st_time - iloads.t_bias_st
    snap.q_st_horiz, snap.q_st_vert = tracker.st_horizontal, tracker.st_vertical
    snap.st_data_good, snap.trg_trk_mode = tracker.st_good, tracker.st_target_track
    put_block(snap.m_m50_to_st, 0, 0, mat(tracker.st_m50_to_sensor))

    snap.t_coas = coas.coas_time - iloads.t_bias_coas
    snap.q_coas_horiz, snap.q_coas_vert = coas.coas_horizontal, coas.coas_vertical
    snap.coas_data_good, snap.coas_id = coas.coas_good, coas.coas_window
    put_block(snap.m_m50_to_body_coas, 0, 0, mat(coas.coas_m50_to_body))
