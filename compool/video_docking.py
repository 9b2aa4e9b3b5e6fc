"""Video docking (CR-162076). These blocks keep the report's SI units, in M50 axes."""

from dataclasses import dataclass
from typing import Final

from compool.declare import Floats, Packed, array, flag, integer, packed, rotation, scalar

NO_VIDEO: Final = 0
THREE_LIGHTS: Final = 1
RAINBOW: Final = 2
RING: Final = 3
SYSTEMS: Final = {"three-light": THREE_LIGHTS, "rainbow": RAINBOW, "ring": RING}


@packed
@dataclass(slots=True, eq=False)
class VideoSensors(Packed):
    """The chase vehicle's IMU and camera SOPs. Image coordinates are in focal lengths."""

    t_gyro: float = scalar("s", "GMT of the attitude")
    a_chaser: Floats = rotation("M50 to the chaser's axes")
    chaser_rate: Floats = array("rad/s", "Its rate, in its own axes")
    t_picture: float = scalar("s", "GMT of the last picture")
    a_picture: Floats = rotation("The chaser's attitude then")
    aid_seen: bool = flag("The docking aid was in it")
    aid_image: Floats = array("", "The centre lamp, beacon or ring's centre: u left, v down", 2)
    side_images: Floats = array("", "Lamps 1 and 3, each as u and v", 4)
    stereo_good: bool = flag("Both stereo cameras saw the beacon")
    disparity: float = scalar("", "How far apart they saw it")
    colour_angles: Floats = array("rad", "Pitch and yaw from the docking axis, by colour", 2)
    colour_is_yaw: bool = flag("The later of the two is the yaw")
    colours_read: int = integer("Colour readings since the beacon was last lost")
    ellipse: Floats = array("", "The ring's semi-axes, and the major one's angle in radians")


@packed
@dataclass(slots=True, eq=False)
class VideoGuidance(Packed):
    """Video docking's navigation, guidance and control"""

    t_video: float = scalar("s", "GMT of the estimate; 0 before the handover")
    estate: Floats = array("", "The chaser's position and velocity from the target, m and m/s", 6)
    video_p: Floats = array("", "Covariance of those, and of A_TARGET and TARGET_RATE", (12, 12))
    t_video_p: float = scalar("s", "GMT of the covariance")
    thrust_variance: float = scalar("m^2/s^2", "Doubt in the velocity from jets fired since")
    chaser_mass: float = scalar("kg", "The chaser's mass, less the fuel commanded")
    t_picture_used: float = scalar("s", "GMT of the last picture of the aid, or of the handover")
    aid_range: float = scalar("m", "The last measured range from the camera to the aid")
    a_target: Floats = rotation("M50 to the target's axes")
    target_attitude_known: bool = flag("A_TARGET has been measured")
    target_rate: Floats = array("rad/s", "Predictive mode: the target's rate, in M50")
    tumble_tracked: bool = flag("Predictive mode: the filter carries the target's attitude")
    pictures_rejected: int = integer("Predictive mode: pictures in a row that did not fit")
    rival_count: int = integer("Predictive mode: hypotheses kept besides the one that is flown")
    rivals: Floats = array(
        "", "A row for each: log odds, ESTATE's offset, TARGET_RATE, A_TARGET, VIDEO_P", (11, 163)
    )
    attitude_doubt: float = scalar("rad", "Predictive mode: RMS error of A_TARGET by contact")
    last_sight: Floats = array("", "Rainbow: the direction of the beacon in the last picture")
    last_sighting: Floats = array("", "Rainbow: an earlier direction, in target axes and M50", 6)
    rival_axis: Floats = array("", "Ring: the docking axis by the other reading of the ellipse")
    rival_offset: Floats = array("", "Ring: that reading's estimate, less ESTATE", 6)

    t_goal: float = scalar("s", "GMT of the goal; 0 until there is one")
    is_searching: bool = flag("The chaser is flying round the target, to find its aid")
    is_closing: bool = flag("Predictive mode: the survey is over, and the chaser is going in")
    standoff: float = scalar("m", "How far out from the target's fixture the goal is")
    goal: Floats = array("m", "Where the chaser's centre should be")
    goal_velocity: Floats = array("m/s", "How that place moves")
    goal_box: float = scalar("m", "Half the width of the box around it")
    a_goal: Floats = rotation("The attitude that the chaser should have")
    goal_rate: Floats = array("rad/s", "How that attitude turns, in M50")
    roll_rate: float = scalar("rad/s", "Three lights: the target's roll rate")
    roll_p: Floats = array("", "Covariance of the roll and its rate", (2, 2))

    t_jets: float = scalar("s", "GMT at which JETS takes effect")
    jets_before: int = integer("The jets that fire until then")
