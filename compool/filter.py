"""The rendezvous Kalman filter (STS 83-0006 §4.2.5 to §4.2.9).

Its 13 states are position, velocity, unmodelled acceleration and four sensor biases. The biases,
like every four-element array here, run: shaft or horizontal, trunnion or vertical, range, range
rate.
"""

from dataclasses import dataclass

from compool.codes import INHIBIT
from compool.declare import (
    Floats,
    Integers,
    Packed,
    array,
    flag,
    integer,
    integers,
    packed,
    rotation,
    scalar,
)


@packed
@dataclass(slots=True, eq=False)
class Covariance(Packed):
    """Covariance and bias states"""

    e: Floats = array("", "Covariance of the 13 states, in M50", (13, 13))
    unmod_acc_bias: Floats = array("ft/s^2", "Estimated unmodelled acceleration")
    sensor_bias: Floats = array("", "Estimated sensor biases: rad, rad, ft, ft/s", 4)
    cov_pos_sig: float = scalar("ft", "Root of the position variances' sum")
    cov_vel_sig: float = scalar("ft/s", "Root of the velocity variances' sum")
    i_cycle: int = integer("Navigation cycles since the covariance was propagated")
    dt_cov: float = scalar("s", "Length of the last covariance cycle")
    phi: Floats = array("", "Its position and velocity transition matrix", (6, 6))
    dv_cov: Floats = array("ft/s", "Sensed velocity in this covariance cycle")
    cov_pwrd_flt: bool = flag("There has been thrust in this covariance cycle")
    cov_pwrd_flt_last: bool = flag("There was thrust in the last")
    noisy_nav_meas: bool = flag("There has been too much acceleration for marks")
    nav_meas: bool = flag("Marks are to be taken this cycle")
    tot_acc: Floats = array("ft/s^2", "The Orbiter's total acceleration")

    t_cov_last: float = scalar("s", "GMT of the last covariance cycle")
    r_last: Floats = array("ft", "R_FILT then")
    v_last: Floats = array("ft/s", "V_FILT then")
    tot_acc_last: Floats = array("ft/s^2", "TOT_ACC then")
    r_tv_last: Floats = array("ft", "R_TV then")
    v_tv_last: Floats = array("ft/s", "V_TV then")
    g_tv_last: Floats = array("ft/s^2", "G_TV then")

    tau_unmod_acc_cov: float = scalar("s", "Time constant of the unmodelled acceleration")
    var_unmod_acc: Floats = array("ft^2/s^4", "Its steady variance, in UVW")
    cov_accel_uvw_init: Floats = array("ft^2/s^4", "Its initial variance")
    tau_sens: Floats = array("s", "Time constants of the sensor biases", 4, 1.0)
    var_sens: Floats = array("", "Their steady variances", 4)


@packed
@dataclass(slots=True, eq=False)
class Selection(Packed):
    """Which marks are taken, and how"""

    do_rr_angles_nav: bool = flag("Radar angles are selected")
    do_st_angles_nav: bool = flag("Star tracker angles are selected")
    do_coas_angles_nav: bool = flag("COAS angles are selected")
    do_rrdot_nav_last: bool = flag("The range and range rate biases are set up")
    do_rr_angles_nav_last: bool = flag("The angle biases are set up for the radar")
    do_st_angles_nav_last: bool = flag("The angle biases are set up for the star tracker")
    do_coas_angles_nav_last: bool = flag("The angle biases are set up for the COAS")
    range_stat: bool = flag("Range marks are for display only")
    rdot_stat: bool = flag("Range rate marks are for display only")
    rr_angles_stat: bool = flag("Radar angles are for display only")
    st_angles_stat: bool = flag("Star tracker angles are for display only")
    coas_angles_stat: bool = flag("COAS angles are for display only")
    range_edit_override: bool = flag("The range mark is forced")
    rdot_edit_override: bool = flag("The range rate mark is forced")
    rr_angles_edit_override: bool = flag("The radar angles are forced")
    st_angles_edit_override: bool = flag("The star tracker angles are forced")
    coas_angles_edit_override: bool = flag("The COAS angles are forced")
    range_aif_last: int = integer("RANGE_AIF before it was set to force", INHIBIT)
    rdot_aif_last: int = integer("RDOT_AIF before it was set to force", INHIBIT)
    angles_aif_last: int = integer("ANGLES_AIF before it was set to force", INHIBIT)


@packed
@dataclass(slots=True, eq=False)
class Mark(Packed):
    """The mark being processed"""

    deltat_go: float = scalar("s", "Its age")
    r_resid: Floats = array("ft", "The Orbiter's position at its time")
    v_resid: Floats = array("ft/s", "The Orbiter's velocity then")
    a_resid: Floats = array("ft/s^2", "The Orbiter's acceleration then")
    r_tv_resid: Floats = array("ft", "The target's position then")
    v_tv_resid: Floats = array("ft/s", "The target's velocity then")
    a_tv_resid: Floats = array("ft/s^2", "The target's acceleration then")
    phi_patch: Floats = array("", "Transition matrix from now back to then", (6, 6))
    r_rho: Floats = array("ft", "From the sensor to the target")
    v_rho: Floats = array("ft/s", "Target minus Orbiter velocity")
    r_rho_mag: float = scalar("ft", "Estimated range")
    i_rho: Floats = array("", "Estimated line of sight")
    m_m50_to_sensor: Floats = rotation("M50 to sensor axes")
    b: Floats = array("", "Partials of the measurement by the 13 states", 13)
    eb_copy: Floats = array("", "E times B", 13)
    t_st_last: float = scalar("s", "GMT of the last star tracker mark")
    t_coas_last: float = scalar("s", "GMT of the last COAS mark")
    n_edit: int = integer("Star tracker marks rejected in a row")
    false_targ: bool = flag("The star tracker seems to be following something else")
    nav_false_targ: bool = flag("FALSE_TARG, held for displays")


@packed
@dataclass(slots=True, eq=False)
class Statistics(Packed):
    """How the marks are going"""

    sensor_edit: Integers = integers("0 no mark, 1 rejected, 2 used, 3 display only, 4 forced", 4)
    sensor_delq: Floats = array("", "Residuals: rad, rad, ft, ft/s", 4)
    nav_sig: Floats = array("", "Residual over its edit limit", 4)
    disp_delq: Floats = array("", "Residuals for display: deg, deg, kft, ft/s", 4)
    disp_sig: Floats = array("", "NAV_SIG for display", 4)
    disp_edit: Integers = integers("Down arrow: too many rejects in a row", 4)
    n_accept: Integers = integers("Marks used", 4)
    n_reject: Integers = integers("Marks rejected", 4)
    seq_accept: Integers = integers("Marks used in a row", 4)
    seq_reject: Integers = integers("Marks rejected in a row", 4)
    r_meas: Floats = array("ft", "Position correction this covariance cycle")
    v_meas: Floats = array("ft/s", "Velocity correction this covariance cycle")
    r_meas_rss: float = scalar("kft", "Size of the last position correction")
    v_meas_rss: float = scalar("ft/s", "Size of the last velocity correction")
    rrdot_mark_num: int = integer("Measurement cycles")
    rr_angle_mark_num: int = integer("Those with radar angles selected")
    st_mark_num: int = integer("Those with the star tracker selected")
    coas_mark_num: int = integer("Those with the COAS selected")
