"""Goals that are a velocity rather than a place, for the search and the predictive mode."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.video_docking.rotations import crossed, length, swing, turned

_BRAKING_SHARE = 0.6
"""Of the axial jet's acceleration. The rest is for errors in the estimate."""
_SETTLING_TIME = 6.0
_TOLERANCE_FLOOR, _TOLERANCE_SLOPE = 0.012, 0.002
"""The error in velocity that is let stand, in m/s, and its growth with each metre of standoff."""


def braking(pool: Compool, iloads: ILoads) -> float:
    """The axial acceleration that a plan may count on."""
    return _BRAKING_SHARE * float(iloads.jet_thrust[0]) / pool.video.chaser_mass


def pace(distance: float, acceleration: float) -> float:
    """The speed from which to stop in a signed distance, easing off at the end."""
    easing = acceleration * _SETTLING_TIME
    return math.copysign(math.sqrt(2 * acceleration * abs(distance) + easing**2) - easing, distance)


def steer(pool: Compool, iloads: ILoads, velocity: Array) -> None:
    """Put a box round the chaser, and move it. The phase plane then keeps to that velocity."""
    video = pool.video
    video.goal[:], video.goal_velocity[:] = video.estate[:3], velocity
    video.standoff = max(length(video.goal) - (iloads.chaser_fixture - iloads.target_fixture), 0.0)
    tolerance = _TOLERANCE_FLOOR + _TOLERANCE_SLOPE * video.standoff
    video.goal_box = tolerance * (iloads.jet_period + tolerance / (2 * iloads.lateral_bounds[0]))


def face_target(pool: Compool, sight: Array | None, with_roll: bool = False) -> None:
    """Lead the line of sight, or that to the estimate, and perhaps roll with the target."""
    video = pool.video
    position, velocity = video.estate[:3], video.estate[3:]
    level = video.a_target if with_roll else video.a_goal
    video.a_goal[:] = turned(level, swing(level[0], -position if sight is None else sight))
    roll = with_roll * float(video.target_rate @ video.a_goal[0]) * video.a_goal[0]
    video.goal_rate[:] = crossed(position, velocity) / (position @ position) + roll
