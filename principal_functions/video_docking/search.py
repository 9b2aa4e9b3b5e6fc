"""Fly round a target whose aid faces away. CR-162076 assumes that it never does.

The aid is seen from half of the sky, so any great circle finds it within half a turn.
"""

import math

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.video_docking.rotations import direction, length
from principal_functions.video_docking.velocity_goals import braking, face_target, pace, steer

_SIGMAS = 3.0
"""Of the position, beyond HOLD_RANGE. They keep the target clear, and in the field of view."""
_SEARCH_TIME = 100.0
"""Seconds that a search may well take. The doubt grows meanwhile."""


def time_unseen(pool: Compool) -> float:
    return pool.video.t_video - pool.video.t_picture_used


def should_search(pool: Compool, iloads: ILoads) -> bool:
    """A chaser that tracks the target's attitude knows where to go instead."""
    video = pool.video
    delay = float(iloads.search_delay[int(video.target_attitude_known)])
    return not video.tumble_tracked and time_unseen(pool) > delay


def fly_round(pool: Compool, iloads: ILoads) -> None:
    """Sidle along the chaser's own Y, facing the estimate, as far out as its doubt demands."""
    position, brake = pool.video.estate[:3], braking(pool, iloads)
    face_target(pool, None)
    distance = length(position)
    nearest, farthest = (_safe_range(pool, iloads, ahead) for ahead in (0.0, _SEARCH_TIME))
    outward = pace(max(min(distance, farthest), nearest) - distance, brake / 2)
    speed = math.sqrt(brake * distance)  # The axial jet holds the circle.
    steer(pool, iloads, speed * pool.video.a_goal[1] + outward * direction(position))


def _safe_range(pool: Compool, iloads: ILoads, ahead: float) -> float:
    reach = np.hstack([np.eye(3), ahead * np.eye(3)])
    variance = np.linalg.eigvalsh(reach @ pool.video.video_p[:6, :6] @ reach.T)[-1]
    return min(iloads.hold_range + _SIGMAS * math.sqrt(max(variance, 0.0)), iloads.handover_range)
