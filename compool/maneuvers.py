"""Targeting (JSC-14393 tables 1 to 5), burn guidance and pointing.

Targeting's times are mission elapsed time (MET). A blank field on its display holds NaN.
"""

import math
from dataclasses import dataclass

from compool.declare import Floats, Packed, array, flag, integer, packed, scalar

BLANK = math.nan
TARGET_SETS = 40


@dataclass(slots=True, eq=False)
class TargetSets:
    """The 40 target sets, which start at their I-loads. Set n is element n − 1."""

    t1_iload_array: Floats = array("min", "First burn, from base time", TARGET_SETS)
    dt_iload_array: Floats = array("min", "Transfer time", TARGET_SETS)
    el_iload_array: Floats = array("rad", "Elevation at the first burn", TARGET_SETS)
    xoff_iload_array: Floats = array("ft", "Aim point X", TARGET_SETS)
    yoff_iload_array: Floats = array("ft", "Aim point Y", TARGET_SETS)
    zoff_iload_array: Floats = array("ft", "Aim point Z", TARGET_SETS)


@dataclass(slots=True, eq=False)
class OrbitTgt:
    """SPEC 34 ORBIT TGT"""

    prox_tgt_set_no: int = integer("Selected target set; 0 for none")
    disp_t1_time: Floats = array("", "T1 as day, hour, minute, second", 4, BLANK)
    disp_el_ang: float = scalar("deg", "Elevation", BLANK)
    disp_t1_x: Floats = array("ft", "Relative position at T1", 3, BLANK)
    disp_t1_xd: Floats = array("ft/s", "Relative velocity at T1", 3, BLANK)
    disp_t2_time: Floats = array("", "T2 as day, hour, minute, second", 4, BLANK)
    disp_prox_dt: float = scalar("min", "Transfer time", BLANK)
    disp_t2_off: Floats = array("ft", "Aim point at T2", 3, BLANK)
    disp_base_time: Floats = array("", "Base time as day, hour, minute, second", 4, BLANK)

    prox_item_1_status: bool = flag("A target set has been chosen")
    prox_item_2to20_status: bool = flag("The set has been edited")
    prox_item_7to12_status: bool = flag("Its relative state has been edited")
    prox_item_21to24_status: bool = flag("Base time has been edited")
    prox_item_25_status: bool = flag("T2 TO T1 has been keyed")
    prox_item_26_status: bool = flag("LOAD has been keyed")
    prox_item_27_status: bool = flag("COMPUTE T1 has been keyed")
    prox_item_28_status: bool = flag("COMPUTE T2 has been keyed")
    prox_load_flash: bool = flag("Edits await LOAD")
    prox_t1_star_status: bool = flag("The T1 burn is being computed")
    prox_t2_star_status: bool = flag("The T2 burn is being computed")

    man_tgt: int = integer("Target set of the solution on show; 0 for none")
    disp_tman_time: Floats = array("", "Its ignition as day, hour, minute, second", 4, BLANK)
    disp_dv: Floats = array("ft/s", "Its velocity change in LVLH", 3, BLANK)
    disp_dv_mag: float = scalar("ft/s", "The size of that", BLANK)
    alarm: int = integer("Why the last solution failed; 0 if it did not")
    crt_time: bool = flag("The timer is running")
    crt_updwn: bool = flag("It counts down")
    dt_st_timer: float = scalar("s", "Time to ignition when it was started")


@dataclass(slots=True, eq=False)
class Prox:
    """Targeting's working values"""

    prox_first_pass_status: bool = flag("PROX_EXEC has yet to run", True)
    prox_t_current: float = scalar("s", "MET now")
    prox_past_status: bool = flag("The computed burn's time has passed")
    prox_base_time: float = scalar("s", "MET from which target sets count")
    t1_tig: float = scalar("s", "MET of the first burn")
    t2_tig: float = scalar("s", "MET of the second")
    comp_prox_dt: float = scalar("min", "Transfer time")
    el_ang: float = scalar("rad", "Elevation sought at T1")
    comp_t2_off: Floats = array("ft", "Aim point at T2")
    comp_x: Floats = array("ft", "Relative position at T1")
    comp_xd: Floats = array("ft/s", "Relative velocity at T1")
    crew_rel_state: bool = flag("The crew loaded that relative state")
    use_disp_rel_state: bool = flag("It is used in place of navigation's")
    use_omega_dt: bool = flag("The transfer time is to be found by omega-dt")

    time_prox: float = scalar("s", "MET of the states from which a solution starts")
    rs_m50_prox: Floats = array("ft", "The Orbiter's position then")
    vs_m50_prox: Floats = array("ft/s", "The Orbiter's velocity then")
    rt_m50_prox: Floats = array("ft", "The target's position then")
    vt_m50_prox: Floats = array("ft/s", "The target's velocity then")
    omega_prox: float = scalar("rad/s", "The target's orbital rate then")

    t_man: float = scalar("s", "MET of the computed burn")
    dv_lvlh: Floats = array("ft/s", "Its velocity change in LVLH")
    guid_flag: int = integer("1 for a Lambert burn, 2 for the answer of a user's targeter")
    s_rotate: int = integer("Transfer angle: 1 under 180°, −1 over, 0 close to it")
    r_offset: Floats = array("ft", "Conic aim point that offsets the perturbations")
    t_offset: float = scalar("s", "MET of that point")
    target_at_t1: Floats = array("", "The target's position and velocity at the first burn", 6)
    cross_miss: float = scalar("ft", "Miss to the right that a transfer near 180° must accept")


@dataclass(slots=True, eq=False)
class CoellipticTgt:
    """SPEC 35 COELLIPTIC TGT"""

    ncc_time: Floats = array("", "NCC as day, hour, minute, second", 4, BLANK)
    nsr_time: Floats = array("", "NSR as day, hour, minute, second", 4, BLANK)
    tpi_time: Floats = array("", "TPI as day, hour, minute, second", 4, BLANK)
    tpi_el_ang: float = scalar("deg", "The target's elevation at TPI; 0 uses NSR_PHASE instead")
    coe_dh: float = scalar("ft", "How far below the target's orbit to fly")
    nsr_phase: float = scalar("deg", "How far ahead the target is to be at NSR")

    coe_requested: bool = flag("A COMPUTE has been keyed, and its task is yet to start")
    coe_computing: int = integer("Burn being computed: 0 none, 1 NCC, 2 NSR")
    coe_solved: int = integer("Burn on show: 0 none, 1 NCC, 2 NSR")
    coe_tig: Floats = array("", "Its ignition as day, hour, minute, second", 4, BLANK)
    coe_dv: Floats = array("ft/s", "Its velocity change in LVLH", 3, BLANK)
    coe_dv_mag: float = scalar("ft/s", "The size of that", BLANK)
    coe_dv_nsr: Floats = array("ft/s", "The velocity change that it foresees for NSR", 3, BLANK)
    coe_dh_at_nsr: float = scalar("ft", "The height difference that it foresees", BLANK)
    coe_phase_at_nsr: float = scalar("deg", "The phase angle that it foresees at NSR", BLANK)
    coe_alarm: int = integer("Why the last solution failed; 0 if it did not")


@packed
@dataclass(slots=True, eq=False)
class Guidance(Packed):
    """Burn guidance"""

    tig_guid: float = scalar("s", "MET of the burn on offer to guidance; 0 for none")
    delta_v_lvlh_guid: Floats = array("ft/s", "Its velocity change in LVLH")
    s_rotate_guid: int = integer("Its S_ROTATE")
    r_offset_guid: Floats = array("ft", "Its R_OFFSET")
    t_offset_guid: float = scalar("s", "Its T_OFFSET")
    lambert_guid: bool = flag("It is to be guided to that offset, and is no fixed velocity change")
    target_guid: Floats = array("", "The target's position and velocity foreseen for then", 6)
    solution_guid: Floats = array("", "The TIG and ΔV that go with the offset", 4)
    centred_guid: bool = flag("It is to be centred on TIG_GUID, and not to start then")
    as_given_guid: bool = flag("It is a user's, and is not to be adjusted for the burn's length")

    burn_phase: int = integer("0 none, 1 loaded, 2 armed, 3 burning")
    burn_tig: float = scalar("s", "MET of the loaded burn's ignition")
    burn_lead: float = scalar("s", "From then to the time on which it is centred; 0 if it is not")
    burn_dv_lvlh: Floats = array("ft/s", "Its velocity change in LVLH")
    burn_as_given: bool = flag("Its AS_GIVEN_GUID")
    vgo_m50: Floats = array("ft/s", "Velocity to go")
    vgo_body: Floats = array("ft/s", "Velocity to go in body axes; afterwards, the residuals")
    v_imu_guid: Floats = array("ft/s", "Accumulated IMU velocity at the last guidance cycle")
    vgo_at_ignition: float = scalar("ft/s", "The size of the first velocity to go")
    burn_dv_gained: float = scalar("ft/s", "Speed that the IMU has felt in this burn")
    burn_prop_used: float = scalar("lb", "Propellant that this burn has taken")
    prop_low: bool = flag("The tanks cannot give the loaded burn, so it will not be lit")
    burns_begun: int = integer("Burns begun in this OPS")

    pointing_mode: int = integer("0 hold, 1 track, 2 burn attitude")
    track_target: int = integer("What to track: 1 the target, 2 the Earth's centre", 1)
    body_vector: int = integer("What to point: 1 +X, 2 −X, 3 −Z, 4 −Y", 3)


@dataclass(slots=True, eq=False)
class LambertGuidance:
    """Lambert guidance"""

    burn_guided: bool = flag("The loaded burn is guided to an offset")
    burn_r_offset: Floats = array("ft", "Its R_OFFSET")
    burn_t_offset: float = scalar("s", "Its T_OFFSET")
    burn_s_rotate: int = integer("Its S_ROTATE")
    burn_target: Floats = array("", "Its TARGET_GUID", 6)
    burn_solution: Floats = array("", "Its SOLUTION_GUID", 4)
    orbiter_guid: Floats = array("", "The Orbiter's position and velocity during the burn", 6)
    reference_guid: Floats = array("", "What they would be, had the burn been an impulse", 6)
    t_guid: float = scalar("s", "GMT of both")
