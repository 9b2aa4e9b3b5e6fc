"""The report's choice of where to be, and which way to point."""

import math

import numpy as np

from compool import Compool
from compool.video_docking import RAINBOW, THREE_LIGHTS
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.video_docking.estimator import kalman_update
from principal_functions.video_docking.rotations import length, swing, turned

_ROLL_NOISE = 1e-7
"""Growth of the variance of the roll rate, in rad²/s³."""
_ROLL_PARTIALS = np.array([[1.0, 0.0]])


def set_goal(pool: Compool, iloads: ILoads, is_blind: bool) -> None:
    """Aim down the docking axis, short of contact by three sigma (CR-162076 §VIII.D)."""
    video, system = pool.video, iloads.video_system - 1
    position, velocity = video.estate[:3], video.estate[3:]
    is_close = length(position) < iloads.close_range[system]
    is_slow = length(velocity) < iloads.close_speed[system]
    margin = 0.0 if is_close and is_slow else 3 * math.sqrt(video.video_p[:3, :3].trace())

    x, y, z = (video.a_target @ position).tolist()
    off_axis, farthest = math.hypot(y, z), iloads.off_axis_standoff + iloads.target_fixture
    if is_blind or off_axis > iloads.off_axis_limit:
        margin += farthest
    else:
        margin += min(iloads.corridor_gain * max(off_axis - iloads.corridor_width, 0.0), farthest)
    margin = max(margin, iloads.least_margin)
    docked = iloads.target_fixture - iloads.chaser_fixture
    video.standoff, video.goal[:] = margin, (docked - margin) * video.a_target[0]
    video.goal_velocity[:] = 0.0
    video.goal_box = max(iloads.box_slope * abs(x - docked), iloads.box_floor)


def point_camera(pool: Compool, iloads: ILoads, sight: Array | None, dt: float) -> None:
    """Look at the aid, or if blind at the estimate (CR-162076 §IV.A.3, CR-162076 §VIII.B)."""
    video = pool.video
    toward = -video.estate[:3] if sight is None else sight
    video.a_goal[:] = turned(video.a_goal, swing(video.a_goal[0], toward))
    video.goal_rate[:] = 0.0
    if iloads.video_system == THREE_LIGHTS:
        _follow_roll(pool, iloads, sight is not None, dt)
    elif iloads.video_system == RAINBOW and sight is not None:
        _roll(pool, _roll_to(pool, video.a_target[1]))


def _follow_roll(pool: Compool, iloads: ILoads, is_seen: bool, dt: float) -> None:
    """Filter the side lamps' angle, so that the chaser can turn with a rolling target."""
    camera, video = pool.camera, pool.video
    _roll(pool, video.roll_rate * dt)
    transition = np.array([[1.0, dt], [0.0, 1.0]])
    video.roll_p[:] = transition @ video.roll_p @ transition.T
    video.roll_p[1, 1] += _ROLL_NOISE * dt
    if is_seen:
        u1, v1, u3, v3 = camera.side_images.tolist()
        error = _roll_to(pool, np.array([0.0, u3 - u1, v1 - v3]) @ camera.a_picture)
        sigma = iloads.image_sigma * length(video.estate[:3]) / iloads.lamp_span
        gain = kalman_update(video.roll_p, _ROLL_PARTIALS, np.array([[sigma**2]]))
        _roll(pool, float(gain[0, 0]) * error)
        video.roll_rate += float(gain[1, 0]) * error
    video.goal_rate[:] = video.roll_rate * video.a_goal[0]


def _roll_to(pool: Compool, y_axis: Array) -> float:
    _, y, z = (pool.video.a_goal @ y_axis).tolist()
    return math.atan2(z, y)


def _roll(pool: Compool, angle: float) -> None:
    a_goal = pool.video.a_goal
    a_goal[:] = turned(a_goal, angle * a_goal[0])
