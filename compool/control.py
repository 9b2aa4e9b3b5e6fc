"""Moding, the keyboard, and the memory that outlives an OPS."""

from dataclasses import dataclass

from compool.codes import GPS_INHIBIT, INHIBIT, PROP, STAR_TRACKER
from compool.declare import (
    Floats,
    Integers,
    Packed,
    array,
    flag,
    integer,
    integers,
    packed,
    queue,
    rotation,
    scalar,
    text,
)


@packed
@dataclass(slots=True, eq=False)
class Moding(Packed):
    """Moding, sequencing and control"""

    mm_code: int = integer("Major mode", 106)
    mm_requested: int = integer("Major mode that the crew has asked for", 106)
    ops: int = integer("Operational sequence whose software is in memory", 1)
    event_60: bool = flag("OPS 1 to OPS 2")
    event_60a: bool = flag("OPS 8 to OPS 2")
    event_60b: bool = flag("OPS 2 to OPS 8")
    event_60h: bool = flag("OPS 8 to OPS 3")
    event_67: bool = flag("Major mode 201 to 202")
    event_73: bool = flag("Major mode 202 to 201")
    event_83: bool = flag("OPS 2 to OPS 0")
    event_84: bool = flag("OPS 0 to OPS 2")
    event_85: bool = flag("OPS 2 to OPS 3")
    event_e1: bool = flag("OPS 3 to OPS 2")
    any_event: bool = flag("One of the events is set")


@dataclass(slots=True, eq=False)
class Keyboard:
    """Keyboard"""

    key_queue: list[str] = queue("Commands typed and not yet read")
    scratch_pad: str = text("The last command read")
    illegal_entry: bool = flag("It was refused")
    spec: int = integer("SPEC page on show; 0 for the major mode's own page")
    fault_message: str = text("The last alarm, until MSG RESET")
    fault_time: float = scalar("s", "Its GMT")


@packed
@dataclass(slots=True, eq=False)
class Protected(Packed):
    """Memory that survives a change of OPS"""

    r_filt_init: Floats = array("ft", "Orbiter position handed to the next OPS")
    v_filt_init: Floats = array("ft/s", "Orbiter velocity handed to the next OPS")
    t_filt_init: float = scalar("s", "GMT of that state")
    mass_init: float = scalar("slug", "Orbiter mass handed to the next OPS")
    wt_disp: float = scalar("lb", "Orbiter weight from OPS 1 or OPS 3")
    curr_orb_mass: float = scalar("slug", "Orbiter mass, kept up by guidance")
    oms_prop_left: float = scalar("lb", "Propellant in the OMS tanks, as guidance gauges it")
    rcs_prop_left: float = scalar("lb", "Propellant in the RCS tanks")
    imu_nav_accel_thresh: float = scalar("ug", "Threshold for using sensed velocity")
    t_gps_last_update: float = scalar("s", "GMT of the last reset from GPS or the ground")
    gps_ref_init_valid: bool = flag("The state is fit to initialise a GPS receiver", True)
    launch_year: int = integer("The year for the Earth's orientation")
    rnp_day: int = integer("Day of the year for the Earth's orientation")
    rnp_time_ul: bool = flag("The Earth's orientation is to be recomputed")
    m_m50toef_at_epoch: Floats = rotation("M50 to Earth-fixed axes at T_EPOCH")
    t_epoch: float = scalar("s", "GMT of that matrix")
    earth_pole: Floats = array("", "The Earth's axis in M50", 3, (0.0, 0.0, 1.0))


@packed
@dataclass(slots=True, eq=False)
class RelNav(Packed):
    """The crew's controls on SPEC 33 REL NAV, and navigation's replies"""

    rend_nav_flag: bool = flag("Rendezvous navigation is wanted")
    pwrd_flt_nav: bool = flag("Sensed velocity may be used")
    meas_enable: bool = flag("Marks may be used in major mode 202")
    sv_source_for_upp: int = integer("State for users: 0 propagated, 1 filtered", PROP)
    do_st_rr_coas: int = integer("Angle source: 1 star tracker, 2 radar, 3 COAS", STAR_TRACKER)
    range_aif: int = integer("Range marks: 1 auto, 2 inhibit, 3 force", INHIBIT)
    rdot_aif: int = integer("Range rate marks: 1 auto, 2 inhibit, 3 force", INHIBIT)
    angles_aif: int = integer("Angle marks: 1 auto, 2 inhibit, 3 force", INHIBIT)
    shuttle_filter_flag: bool = flag("Marks correct the Orbiter's state, not the target's", True)
    do_covar_reinit: bool = flag("Reinitialise the covariance")
    do_orb_to_tgt: bool = flag("Copy the Orbiter's state to the target's")
    do_tgt_to_orb: bool = flag("Copy the target's state to the Orbiter's")
    do_filtered_to_prop: bool = flag("Copy the filtered state to the propagated one")
    do_prop_to_filtered: bool = flag("Copy the propagated state to the filtered one")
    gps_to_gc_aif: int = integer("GPS to users: 0 auto, 1 inhibit, 2 force", GPS_INHIBIT)
    gps_to_nav_ai: int = integer("GPS to navigation: 0 auto, 1 inhibit", GPS_INHIBIT)
    gps_to_nav_force: bool = flag("Reset navigation from GPS once")
    gps_deselect: Integers = integers("The crew has barred each GPS receiver", 3)

    doing_rend_nav: bool = flag("Rendezvous navigation is running")
    doing_pwrd_flt_nav: bool = flag("PWRD_FLT_NAV, as acknowledged")
    doing_meas_enable: bool = flag("MEAS_ENABLE, as acknowledged")
    did_sv_source_for_upp: int = integer("SV_SOURCE_FOR_UPP, as acknowledged", PROP)
    doing_st_rr_coas: int = integer("DO_ST_RR_COAS, as acknowledged", STAR_TRACKER)
    angles_enable_display: int = integer("Angles in the filter: 0 star tracker, 1 COAS, 2 radar")
    range_aif_display: int = integer("RANGE_AIF, as acknowledged", INHIBIT)
    rdot_aif_display: int = integer("RDOT_AIF, as acknowledged", INHIBIT)
    angles_aif_display: int = integer("ANGLES_AIF, as acknowledged", INHIBIT)
    did_covar_reinit: bool = flag("The covariance was reinitialised this cycle")
    did_orb_to_tgt: bool = flag("The Orbiter's state was copied to the target's this cycle")
    did_tgt_to_orb: bool = flag("The target's state was copied to the Orbiter's this cycle")
    did_filtered_to_prop: bool = flag("The propagated state was replaced this cycle")
    did_prop_to_filtered: bool = flag("The filtered state was replaced this cycle")
    gps_aif_exec: bool = flag("Down arrow: there is no GPS state to give to users")
    gps_nav_aif_exec: bool = flag("Down arrow: automatic GPS resets are barred")
    r_fmp_disp: float = scalar("kft", "Filtered minus propagated position")
    v_fmp_disp: float = scalar("ft/s", "Filtered minus propagated velocity")
