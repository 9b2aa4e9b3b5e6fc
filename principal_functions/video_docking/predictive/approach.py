"""The predictive mode's goal: survey the target from close by, then close down its turning axis."""

import math

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.video_docking.predictive.hypotheses import Hypotheses
from principal_functions.video_docking.predictive.tracking import AIDS, stop_tracking
from principal_functions.video_docking.rotations import crossed, direction, length, swing, turn
from principal_functions.video_docking.search import time_unseen
from principal_functions.video_docking.velocity_goals import braking, face_target, pace, steer

_CLOSING_TIME = 15.0
"""The time constant of the last metres."""
_SECONDS_A_METRE = 5.0
"""Roughly what closing takes, and so how far ahead the attitude must be known."""
_FUNNEL_SLOPE, _FUNNEL_NECK = 15.0, 0.025
"""Metres of standoff for each radian off the axis, beyond an angle that needs none."""
_SURVEY_LEAD = 0.6
"""Radians round the axis by which the chaser's aim leads it."""
_GLIMPSE = 4.0
"""Seconds without a picture that do not break off a closing."""
_LOST, _ROLL_KNOWN, _DOUBT_TO_BREAK_OFF = 1.0, 0.3, 3.0
"""Two doubts in the attitude, in radians, and a multiple of CLOSING_DOUBT."""
_WELL_IN_FRONT = 1.0
"""Radians from the axis, for a chaser that has only single pictures to go by."""
_IN_FRONT, _OVERDUE = 1.2, 60.0
"""Radians from the axis within which the aid ought to be seen, and seconds to wait for it there."""


def predictive_goal(pool: Compool, iloads: ILoads, sight: Array | None) -> None:
    video = pool.video
    position, doubt = video.estate[:3], 3 * math.sqrt(video.video_p[:3, :3].trace())
    if not video.tumble_tracked:
        _come_near(pool, iloads, sight, doubt)
        return

    system, has_roll = iloads.video_system - 1, AIDS[iloads.video_system].has_roll
    standoff = length(position) - (iloads.chaser_fixture - iloads.target_fixture)
    ahead = _SECONDS_A_METRE * min(max(standoff, 0.0), iloads.survey_standoff)
    video.attitude_doubt, rate_doubt = Hypotheses.load(video).doubts(ahead, has_roll)
    off_axis, unseen = length(swing(position, -video.a_target[0])), time_unseen(pool)
    allowed = iloads.closing_doubt[system] * (_DOUBT_TO_BREAK_OFF if video.is_closing else 1.0)
    video.is_closing = bool(video.attitude_doubt < allowed and unseen < _GLIMPSE)

    cone = 0.0 if video.is_closing or unseen >= _GLIMPSE else iloads.survey_angle[system]
    rate = video.target_rate * (rate_doubt < iloads.tumble_known_rate)
    across = _across(pool, iloads, _aim(pool, cone), rate)
    inward = _inward(pool, iloads, standoff, off_axis, 0.0 if sight is not None else doubt)
    steer(pool, iloads, across - inward * direction(position))
    is_in_front = off_axis < _IN_FRONT
    face_target(pool, None, has_roll and is_in_front and video.attitude_doubt < _ROLL_KNOWN)

    is_overdue = is_in_front and unseen > _OVERDUE
    if unseen >= _GLIMPSE and (video.attitude_doubt > _LOST or is_overdue):
        stop_tracking(pool, iloads)


def _come_near(pool: Compool, iloads: ILoads, sight: Array | None, doubt: float) -> None:
    """Come straight in. If the aid is lost at its edge, sidle towards where its axis last lay."""
    video = pool.video
    position, hold = video.estate[:3], iloads.hold_range + (doubt if sight is None else 0.0)
    velocity = pace(hold - length(position), braking(pool, iloads)) * direction(position)
    to_axis = swing(position, -video.a_target[0])
    if sight is None and (excess := length(to_axis) - _WELL_IN_FRONT) > 0.0:
        aim = turn(excess * direction(to_axis)) @ position
        velocity += _across(pool, iloads, aim, np.zeros(3))
    steer(pool, iloads, velocity)
    face_target(pool, sight)


def _aim(pool: Compool, cone: float) -> Array:
    """The direction from the target to make for: the axis, or a point that circles it.

    Off the axis a ring shows its tilt well. A line of sight that curves tells its two readings
    apart, and shows the rainbow's twist.
    """
    axis, side = -pool.video.a_target[0], pool.video.a_target[1]
    around = swing(axis, pool.video.estate[:3])
    around = turn(_SURVEY_LEAD * axis) @ direction(around if around.any() else side)
    return np.asarray(turn(cone * around) @ axis)


def _across(pool: Compool, iloads: ILoads, aim: Array, rate: Array) -> Array:
    """Turn with the target, and gain on the aim, no faster than the jets can hold the circle."""
    position, axis = pool.video.estate[:3], pool.video.a_target[0]
    rate = rate - (rate @ axis) * axis  # A roll does not move the axis, so it needs no circling.
    arc = crossed(swing(position, aim), position)
    gain = pace(length(arc), iloads.lateral_bounds[0]) * direction(arc)
    velocity = crossed(rate, position) + gain
    fastest = math.sqrt(braking(pool, iloads) * min(length(position), iloads.hold_range))
    return min(length(velocity), fastest) * direction(velocity)


def _inward(pool: Compool, iloads: ILoads, standoff: float, off_axis: float, doubt: float) -> float:
    """Go to the survey's standoff, and when closing, on down a funnel about the axis."""
    video, brake = pool.video, braking(pool, iloads)
    if not video.is_closing:
        return pace(standoff - iloads.survey_standoff - doubt, brake)
    slowest, fastest = iloads.closing_speeds.tolist()
    # Closing along a turning axis takes a side thrust, of twice the rate times the speed.
    if turning := length(crossed(video.target_rate, video.a_target[0])):
        fastest = min(fastest, iloads.lateral_bounds[0] / (2 * turning))
    speed = min(slowest + max(standoff, 0.0) / _CLOSING_TIME, fastest)
    if off_axis > _FUNNEL_NECK:
        wall = min(_FUNNEL_SLOPE * (off_axis - _FUNNEL_NECK), iloads.survey_standoff)
        speed = min(speed, pace(standoff - wall, brake))
    return max(speed, pace(standoff - iloads.survey_standoff, brake))
