"""Navigated states, their inputs, and what is handed on to users (STS 83-0006 §4.7)."""

from dataclasses import dataclass

from compool.codes import GPS_INHIBIT, INHIBIT, STAR_TRACKER
from compool.declare import (
    Floats,
    Integers,
    Packed,
    array,
    flag,
    integer,
    integers,
    packed,
    quaternion,
    rotation,
    scalar,
)


@dataclass(slots=True, eq=False)
class Sequencer:
    """Navigation sequencer"""

    ops_2_or_8_initialize_complete: bool = flag("Navigation has a state for this OPS")
    rend_nav_flag_last: bool = flag("REND_NAV_FLAG as last acted on")
    rend_nav_init_pred: bool = flag("The target is being predicted to start rendezvous navigation")
    pred_ena_flag: bool = flag("The predictor may run")
    pred_use: int = integer("The prediction task: 0 free; 1, 4, 7 busy; then +1 done, +2 failed")
    ov_predict_fail: bool = flag("An uplinked Orbiter state could not be predicted")
    tv_predict_fail: bool = flag("A target state could not be predicted")


@dataclass(slots=True, eq=False)
class Prediction:
    """The predictor's inputs and outputs"""

    gmdp: int = integer("Degree of the gravity field; 0 for a conic")
    gmop: int = integer("Order of the gravity field")
    dmp: int = integer("Model drag")
    vmp: int = integer("Model vents")
    atmp: int = integer("Vehicle: 1 or 3 Orbiter, 2 or 4 target", 1)
    pred_step: float = scalar("s", "Step")
    pred_orb_mass: float = scalar("slug", "Orbiter mass")
    pred_orb_cd: float = scalar("", "Orbiter drag coefficient")
    pred_orb_area: float = scalar("ft^2", "Orbiter area")
    r_pred_init: Floats = array("ft", "Initial M50 position")
    v_pred_init: Floats = array("ft/s", "Initial M50 velocity")
    t_pred_init: float = scalar("s", "Initial GMT")
    r_pred_final: Floats = array("ft", "Final M50 position")
    v_pred_final: Floats = array("ft/s", "Final M50 velocity")
    t_pred_final: float = scalar("s", "Final GMT")
    d_save: Floats = array("ft/s^2", "Final drag, when targeting asked for the prediction")


@packed
@dataclass(slots=True, eq=False)
class Navigation(Packed):
    """State propagation"""

    r_filt: Floats = array("ft", "The Orbiter's M50 position")
    v_filt: Floats = array("ft/s", "The Orbiter's M50 velocity")
    t_last_filt: float = scalar("s", "GMT of the Orbiter's state")
    r_tv: Floats = array("ft", "The target's M50 position")
    v_tv: Floats = array("ft/s", "The target's M50 velocity")
    t_tv: float = scalar("s", "GMT of the target's state")
    r_prop: Floats = array("ft", "The filtered vehicle's position, propagated without marks")
    v_prop: Floats = array("ft/s", "Its velocity, likewise")
    g_new: Floats = array("ft/s^2", "The Orbiter's modelled acceleration")
    g_tv: Floats = array("ft/s^2", "The target's modelled acceleration")
    g_prop: Floats = array("ft/s^2", "The propagated state's modelled acceleration")
    m_bodym50: Floats = rotation("Body to M50 axes")
    ur_sun: Floats = array("", "Direction of the Sun in M50")

    igd: int = integer("Degree of gravity for the Orbiter this cycle")
    igo: int = integer("Order of gravity for the Orbiter this cycle")
    idrag: int = integer("The Orbiter's drag is modelled this cycle")
    ivent: int = integer("Its vents and unmodelled acceleration are included this cycle")
    dt_filt: float = scalar("s", "Length of this cycle")
    v_last_filt: Floats = array("ft/s", "Accumulated IMU velocity at T_LAST_FILT")
    dv_filt: Floats = array("ft/s", "Sensed velocity used this cycle")
    cont_acc: float = scalar("ft/s^2", "Mean sensed acceleration this cycle")
    dap_jet: bool = flag("Jets have fired since the last cycle")
    use_imu_data: bool = flag("Sensed velocity is used this cycle")
    use_imu_data_last: bool = flag("A maneuver was in progress last cycle")
    cov_use_imu_data: bool = flag("Sensed acceleration exceeded the threshold this cycle")
    dv_sum: Floats = array("ft/s", "Sensed velocity of the maneuver in progress")
    dv_disp: Floats = array("ft/s", "Sensed velocity of all the maneuvers kept")
    dv_count: int = integer("Maneuvers kept")

    d_ss: Floats = array("ft/s^2", "The Orbiter's modelled drag")
    vent_ss: Floats = array("ft/s^2", "Its vent and unmodelled acceleration")
    alt_ss: float = scalar("ft", "Its height above the ellipsoid")


@packed
@dataclass(slots=True, eq=False)
class Snap(Packed):
    """Navigation's copies of its inputs, which hold still for a whole cycle"""

    t_current_filt: float = scalar("s", "GMT of this cycle's IMU sample")
    v_current_filt: Floats = array("ft/s", "Accumulated IMU velocity")
    q_m50body_imu: Floats = quaternion("Attitude")
    nav_curr_orb_mass: float = scalar("slug", "CURR_ORB_MASS")
    nav_mm_code: int = integer("MM_CODE")
    nav_pwrd_flt_nav: bool = flag("PWRD_FLT_NAV")
    da_threshold: float = scalar("ug", "IMU_NAV_ACCEL_THRESH")
    nav_dap_jet: bool = flag("DAP_JET")
    nav_do_ov_uplink: bool = flag("DO_OV_UPLINK")
    nav_do_tv_uplink: bool = flag("DO_TV_UPLINK")
    nav_do_covar_reinit: bool = flag("DO_COVAR_REINIT")
    nav_do_orb_to_tgt: bool = flag("DO_ORB_TO_TGT")
    nav_do_tgt_to_orb: bool = flag("DO_TGT_TO_ORB")
    nav_do_filtered_to_prop: bool = flag("DO_FILTERED_TO_PROP")
    nav_do_prop_to_filtered: bool = flag("DO_PROP_TO_FILTERED")
    nav_sv_source_for_upp: int = integer("SV_SOURCE_FOR_UPP")
    nav_meas_enable: bool = flag("MEAS_ENABLE")
    nav_range_aif: int = integer("RANGE_AIF", INHIBIT)
    nav_rdot_aif: int = integer("RDOT_AIF", INHIBIT)
    nav_angles_aif: int = integer("ANGLES_AIF", INHIBIT)
    nav_st_rr_coas: int = integer("DO_ST_RR_COAS", STAR_TRACKER)
    nav_st_enable: bool = flag("Star tracker or COAS angles are selected")
    nav_rr_angles_enable: bool = flag("Radar or COAS angles are selected")

    t_rend_radar: float = scalar("s", "GMT of the radar mark")
    q_rr_rng: float = scalar("ft", "Radar range")
    q_rr_rng_dot: float = scalar("ft/s", "Radar range rate")
    q_rr_roll: float = scalar("deg", "Radar roll")
    q_rr_pitch: float = scalar("deg", "Radar pitch")
    rng_data_good: bool = flag("The range is valid")
    rdot_data_good: bool = flag("The range rate is valid")
    rr_angle_data_good: bool = flag("The radar angles are valid")
    self_test_flag: bool = flag("The radar is testing itself")
    q_m50body_rr: Floats = quaternion("Attitude at the radar mark")

    t_star_tracker: float = scalar("s", "GMT of the star tracker mark")
    q_st_horiz: float = scalar("rad", "Star tracker horizontal angle")
    q_st_vert: float = scalar("rad", "Star tracker vertical angle")
    st_data_good: bool = flag("The star tracker angles are valid")
    trg_trk_mode: bool = flag("The star tracker is in target track mode")
    m_m50_to_st: Floats = rotation("M50 to star tracker axes at the mark")

    t_coas: float = scalar("s", "GMT of the COAS mark")
    q_coas_horiz: float = scalar("rad", "COAS horizontal angle")
    q_coas_vert: float = scalar("rad", "COAS vertical angle")
    coas_data_good: bool = flag("The COAS angles are valid")
    coas_id: int = integer("Where the COAS was: 1 forward window, 2 overhead", 2)
    m_m50_to_body_coas: Floats = rotation("Attitude at the COAS mark")

    t_gps: Floats = array("s", "GMT of each GPS receiver's solution")
    r_gps_ecef: Floats = array("ft", "Each receiver's Earth-fixed position", (3, 3))
    v_gps_ecef: Floats = array("ft/s", "Each receiver's Earth-fixed velocity", (3, 3))
    gps_dg: Integers = integers("Each solution is valid", 3)
    fom: Integers = integers("Each figure of merit", 3)
    gps_fail_fom: Integers = integers("Each figure of merit is too poor", 3)
    v_last_gps: Floats = array("ft/s", "IMU velocity just before each solution", (3, 3))
    t_last_gps: Floats = array("s", "GMT of that IMU sample")
    gps_aif_rcvd: int = integer("GPS_TO_GC_AIF", GPS_INHIBIT)
    gps_to_nav_rcvd: int = integer("GPS_TO_NAV_AI", GPS_INHIBIT)
    gps_to_nav_force_rcvd: bool = flag("GPS_TO_NAV_FORCE")


@packed
@dataclass(slots=True, eq=False)
class Downlist(Packed):
    """The last cycle's results, as one set for telemetry and displays"""

    t_last_filt_tlm: float = scalar("s", "T_LAST_FILT")
    r_filt_tlm: Floats = array("ft", "R_FILT")
    v_filt_tlm: Floats = array("ft/s", "V_FILT")
    r_tv_tlm: Floats = array("ft", "R_TV")
    v_tv_tlm: Floats = array("ft/s", "V_TV")
    r_prop_tlm: Floats = array("ft", "R_PROP")
    v_prop_tlm: Floats = array("ft/s", "V_PROP")
    sensor_bias_tlm: Floats = array("", "SENSOR_BIAS", 4)
    unmod_acc_bias_tlm: Floats = array("ft/s^2", "UNMOD_ACC_BIAS")
    t_filt_days: int = integer("Day of the year of the state")
    t_filt_hrs: int = integer("Its hour")
    t_filt_min: int = integer("Its minute")
    t_filt_secs: float = scalar("s", "Its second")
    r_filt_disp: Floats = array("kft", "R_FILT for display")
    v_filt_disp: Floats = array("kft/s", "V_FILT for display")


@packed
@dataclass(slots=True, eq=False)
class Ground(Packed):
    """What the ground can uplink. Model parameters start at their I-loads."""

    do_ov_uplink: bool = flag("An Orbiter state awaits navigation")
    r_gnd: Floats = array("ft", "The uplinked Orbiter position")
    v_gnd: Floats = array("ft/s", "The uplinked Orbiter velocity")
    t_gnd: float = scalar("s", "Their GMT")
    do_tv_uplink: bool = flag("A target state awaits navigation")
    r_tv_gnd: Floats = array("ft", "The uplinked target position")
    v_tv_gnd: Floats = array("ft/s", "The uplinked target velocity")
    t_tv_gnd: float = scalar("s", "Their GMT")
    t_orb_state_update: float = scalar("s", "GMT at which an Orbiter uplink last took effect")
    t_tv_state_update: float = scalar("s", "GMT at which a target uplink last took effect")
    uplink_nav_reset: bool = flag("The Orbiter's state has been replaced by an uplink")
    vforce: Floats = array("lbf", "Vent force in body axes")
    tfon: float = scalar("s", "GMT at which the vent opens")
    tfoff: float = scalar("s", "GMT at which it closes")
    kfactor: float = scalar("", "Scale on the Orbiter's drag")
    target_kfactor: float = scalar("", "Scale on the target's drag")
    sig_update: Floats = array("", "UVW standard deviations for a new covariance, ft and ft/s", 6)
    cov_cor_update: Floats = array("", "Their correlations", 7)


@packed
@dataclass(slots=True, eq=False)
class Gps(Packed):
    """GPS selection"""

    gps_running: bool = flag("The GPS tasks are running")
    gps_status: Integers = integers(
        "Each receiver: 0 off, 1 searching, 2 selected, 3 deselected, 4 no data, 5 poor, 6 stale,"
        " 7 jumped, 8 outvoted, 9 unconfirmed",
        3,
    )
    gps_rcvr_states: Floats = array("", "Each receiver's M50 state, ft and ft/s", (3, 6))
    gps_rcvr_usable: Integers = integers("Each of those passed the receiver's own checks", 3)
    t_gps_rcvr_states: float = scalar("s", "Their GMT")
    v_imu_gps_rcvr_states: Floats = array("ft/s", "Their accumulated IMU velocity")
    r_gps_minus_nav: float = scalar("ft", "Distance of the selected state from navigation's")
    v_gps_minus_nav: float = scalar("ft/s", "The same in velocity")
    gps_ratio: float = scalar("", "The greater of those two, each over its limit")
    gps_sv_sel_avail: bool = flag("A GPS state is selected")
    r_gps_sel: Floats = array("ft", "Its M50 position at T_LAST_FILT")
    v_gps_sel: Floats = array("ft/s", "Its M50 velocity")
    gps_ratio_flag: bool = flag("It is too far from navigation's for an automatic reset")
    gps_dg_sf_prev: Integers = integers("Each receiver took part in the last selection", 3)
    t_gps_off: float = scalar("s", "GMT at which a state was last selected")
    noop_gps_gax_msgs: bool = flag("GPS alarms are suppressed")
    gps_to_nav_aif: int = integer("GPS to navigation: 0 auto, 1 inhibit, 2 force", GPS_INHIBIT)
    nav_reset: bool = flag("Navigation was reset from GPS this cycle")


@packed
@dataclass(slots=True, eq=False)
class Reset(Packed):
    """States that navigation hands to user parameter processing and the GPS reference"""

    filt_update: bool = flag("They are new")
    t_reset: float = scalar("s", "Their GMT")
    r_reset: Floats = array("ft", "Orbiter position")
    v_reset: Floats = array("ft/s", "Orbiter velocity")
    v_imu_reset: Floats = array("ft/s", "Accumulated IMU velocity")
    r_tv_reset: Floats = array("ft", "Target position")
    v_tv_reset: Floats = array("ft/s", "Target velocity")
    t_gps_init: float = scalar("s", "GMT of the state for the GPS reference")
    r_gps_init: Floats = array("ft", "Its position")
    v_gps_init: Floats = array("ft/s", "Its velocity")
    g_gps_init: Floats = array("ft/s^2", "Its modelled acceleration")
    v_imu_gps_init: Floats = array("ft/s", "Its accumulated IMU velocity")


_ORBIT_SPEED = (0.0, 22330.0, 12124.2)


@packed
@dataclass(slots=True, eq=False)
class UserParameters(Packed):
    """User parameter processing"""

    t_state: float = scalar("s", "GMT of the users' states")
    r_avgg: Floats = array("ft", "The Orbiter's M50 position", 3, (21824624.2, 0.0, 0.0))
    v_avgg_dp: Floats = array("ft/s", "The Orbiter's M50 velocity", 3, _ORBIT_SPEED)
    v_avgg: Floats = array("ft/s", "The same in single precision", 3, _ORBIT_SPEED)
    target_state_valid: bool = flag("Navigation has supplied a target state")
    r_target: Floats = array("ft", "The target's M50 position")
    v_target: Floats = array("ft/s", "The target's M50 velocity")
    g_target: Floats = array("ft/s^2", "The target's modelled acceleration")
    t_imu: float = scalar("s", "GMT of the IMU sample")
    v_imu_snap: Floats = array("ft/s", "Accumulated IMU velocity")
    v_imu_old: Floats = array("ft/s", "Accumulated IMU velocity at T_STATE")
    a_sensed: Floats = array("ft/s^2", "Sensed acceleration used; left zero in rendezvous")
    upp_use_imu_data: bool = flag("Sensed acceleration was used")
    del_r_targ: Floats = array("ft", "Target minus Orbiter position")
    del_v_targ: Floats = array("ft/s", "Target minus Orbiter velocity")
    r_ef: Floats = array("ft", "The Orbiter's Earth-fixed position")
    v_rho_ef: Floats = array("ft/s", "Its velocity over the Earth")
    t_sec_gmt: float = scalar("s", "GMT of the Earth-fixed state")
