"""What the SOPs publish, and what the flight software commands of the vehicle."""

from dataclasses import dataclass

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


@packed
@dataclass(slots=True, eq=False)
class Imu(Packed):
    """IMU SOP"""

    t_imus: float = scalar("s", "GMT of the latest IMU sample")
    sel_v_m50_cg: Floats = array("ft/s", "Accumulated sensed velocity at the centre of mass")
    q_fifty_body: Floats = quaternion("M50 to body attitude, scalar first")


@packed
@dataclass(slots=True, eq=False)
class Radar(Packed):
    """Rendezvous radar SOP"""

    rr_time: float = scalar("s", "GMT of the latest radar sample")
    rr_range: float = scalar("ft", "Range from the antenna")
    rr_range_rate: float = scalar("ft/s", "Range rate")
    rr_roll: float = scalar("deg", "Roll angle of the line of sight")
    rr_pitch: float = scalar("deg", "Pitch angle of the line of sight")
    rr_range_good: bool = flag("The range is valid")
    rr_rate_good: bool = flag("The range rate is valid")
    rr_angles_good: bool = flag("The angles are valid")
    rr_self_test: bool = flag("The radar is testing itself")
    rr_q_m50_body: Floats = quaternion("Attitude at the time of the sample")


@packed
@dataclass(slots=True, eq=False)
class StarTracker(Packed):
    """Star tracker SOP"""

    st_time: float = scalar("s", "GMT of the latest star tracker sample")
    st_horizontal: float = scalar("rad", "Horizontal angle")
    st_vertical: float = scalar("rad", "Vertical angle")
    st_good: bool = flag("The tracker is locked on a light")
    st_target_track: bool = flag("A tracker is in target track mode")
    st_m50_to_sensor: Floats = rotation("M50 to tracker axes at the time of the sample")


@packed
@dataclass(slots=True, eq=False)
class Coas(Packed):
    """COAS SOP"""

    coas_time: float = scalar("s", "GMT of the latest mark")
    coas_horizontal: float = scalar("rad", "Horizontal angle")
    coas_vertical: float = scalar("rad", "Vertical angle")
    coas_good: bool = flag("A mark has been taken")
    coas_window: int = integer("Where the sight was: 1 forward window, 2 overhead", 2)
    coas_m50_to_body: Floats = rotation("Attitude at the time of the mark")


@packed
@dataclass(slots=True, eq=False)
class GpsReceivers(Packed):
    """GPS SOP, with a row for each of three receivers"""

    rcvr_time: Floats = array("s", "GMT of each receiver's solution")
    rcvr_r_ecef: Floats = array("ft", "Earth-fixed position", (3, 3))
    rcvr_v_ecef: Floats = array("ft/s", "Earth-fixed velocity", (3, 3))
    rcvr_good: Integers = integers("The solution is valid", 3)
    rcvr_fom: Integers = integers("Figure of merit; 1 is best", 3)
    rcvr_fail_fom: Integers = integers("The figure of merit is too poor", 3)
    rcvr_v_imu: Floats = array("ft/s", "IMU velocity just before the solution", (3, 3))
    rcvr_t_imu: Floats = array("s", "GMT of that IMU sample")
    rcvr_imu_history: Floats = array("", "Recent IMU samples, newest first: GMT, velocity", (16, 4))


@packed
@dataclass(slots=True, eq=False)
class Commands(Packed):
    """Commands to the vehicle: all that the world reads of COMPOOL"""

    attitude_commanded: bool = flag("Turn to Q_CMD; otherwise hold attitude")
    q_cmd: Floats = quaternion("Commanded M50 to body attitude")
    t_fire: float = scalar("s", "GMT at which the engines start")
    rcs_on_time: Floats = array("s", "How long the RCS fires along each body axis, signed")
    oms_on_time: float = scalar("s", "How long the OMS fires")
    oms_engines: int = integer("OMS engines selected; none for an RCS burn")
    ku_ant_ena: bool = flag("The radar is to find and track the target")
    rr_test_cmd: bool = flag("The radar is to test itself")
    coas_select: int = integer("Where the sight is mounted: 1 forward window, 2 overhead", 2)
    coas_marks: int = integer("Times that the crew has pressed the mark button")
    st_select: int = integer("Tracker in target track mode: 0 none, 1 −Y, 2 −Z")
    st_break_tracks: int = integer("Times that the tracker has been told to drop its lock")
    video_control: bool = flag("Video guidance has the chase vehicle's jets")
    jets: int = integer("Those that are to fire: bit 0 for jet 1, up to jet 14")
    jet_commands: Integers = integers("The Orbiter's jets for each half of a sensor cycle", 2)
    jets_isolated: int = integer("Those whose propellant is to be shut off")
    gps_power: bool = flag("The GPS receivers are on; a change of OPS leaves them so")
    gps_ref_valid: bool = flag("The receivers may use the reference state")
    t_gps_ref: float = scalar("s", "GMT of the GPS reference state")
    r_gps_ref: Floats = array("ft", "Its Earth-fixed position")
    v_gps_ref: Floats = array("ft/s", "Its Earth-fixed velocity")
