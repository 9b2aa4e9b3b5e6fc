"""The predictive mode, which CR-162076 §III.D recommends and leaves undone.

Far out, a picture gives only a position. Nearer, the filter takes the lamps' images themselves, in
true perspective, and learns the target's attitude and rate. The chaser waits until it knows them,
flies round to the docking axis, and comes down it as it turns.
"""

import math

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.docking.estimator import (
    POSITION_PARTIALS,
    STATES,
    chaser_position,
    fix_variance,
    kalman_update,
)
from principal_functions.docking.fixes import solve_three_lights
from principal_functions.docking.rotations import (
    cross_matrix,
    crossed,
    direction,
    length,
    swing,
    turn,
    turned,
)
from principal_functions.numerics.arrays import Array, Matrix

_FIRST_ATTITUDE_SIGMA = 0.5
_ITERATIONS = 3
_WORST_FIT, _MOST_REJECTED = 40.0, 4
"""The chi-squared, of six degrees, that rejects a picture; and how many may be, in a row."""
_WIDEST_SWING = 0.7
"""Radians round the target that a goal may lie, so that the way to it is clear."""
_CLOSING_TIME = 25.0
"""The time constant of the approach down the axis."""
_BOX_SLOPE, _BOX_FLOOR = 0.02, 0.04
_CORRIDOR_SLOPE, _CORRIDOR_FLOOR = 0.15, 0.2
"""The chaser closes only while it is this near its goal."""


def predictive_fix(pool: Compool, iloads: ILoads, sight: Array) -> None:
    video = pool.video
    if video.tumble_tracked:
        _fit_images(pool, iloads)
        return
    c = solve_three_lights(pool, iloads, sight)
    distance = length(video.estate[:3])
    # The bearing is far better than the range, which is also biased, and so is trusted less.
    across = (iloads.image_sigma * distance) ** 2 + iloads.aid_centre**2
    noise = across * np.eye(3) + 4 * fix_variance(iloads, distance) * np.outer(sight, sight)
    gain = kalman_update(video.video_p, POSITION_PARTIALS, noise)[:6]
    video.estate += gain @ (chaser_position(pool, iloads, c, video.a_target) - video.estate[:3])
    if length(video.estate[:3]) < iloads.tumble_range:
        p = video.video_p
        p[6:], p[:, 6:] = 0.0, 0.0
        p[6:, 6:] = np.diag([_FIRST_ATTITUDE_SIGMA**2] * 3 + [iloads.tumble_sig_rate**2] * 3)
        p[:3, :3] += iloads.aid_centre**2 * np.eye(3)
        video.target_rate[:], video.tumble_tracked, video.pictures_rejected = 0.0, True, 0


def lamp_images(
    iloads: ILoads, position: Array, a_target: Matrix, a_chaser: Matrix
) -> tuple[Array, Matrix]:
    """Where the centre lamp and lamps 1 and 3 should appear, and the partials of that."""
    base, span = iloads.aid_centre + iloads.lamp_height, iloads.lamp_span
    lamps = np.array([[iloads.aid_centre, 0, 0], [base, span, 0], [base, -span, 0]]) @ a_target
    images, partials = np.empty(6), np.zeros((6, STATES))
    for row, lamp in zip((0, 2, 4), lamps, strict=True):
        x, y, z = (a_chaser @ (lamp - position)).tolist()
        x = max(x - iloads.camera_position, 0.1)
        images[row : row + 2] = -y / x, z / x
        by_lamp = np.array([[y / x**2, -1 / x, 0.0], [-z / x**2, 0.0, 1 / x]]) @ a_chaser
        partials[row : row + 2, :3] = -by_lamp
        partials[row : row + 2, 6:9] = -by_lamp @ cross_matrix(lamp)
    return images, partials


def _fit_images(pool: Compool, iloads: ILoads) -> None:
    """An iterated update. If the pictures keep failing to fit, the tumble is learnt afresh."""
    camera, video = pool.camera, pool.video
    seen = np.concatenate([camera.aid_image, camera.side_images])
    noise, change = 1.5 * iloads.image_sigma**2 * np.eye(6), np.zeros(STATES)
    for _ in range(_ITERATIONS):
        position, a_target = video.estate[:3] + change[:3], turned(video.a_target, change[6:9])
        images, partials = lamp_images(iloads, position, a_target, camera.a_picture)
        residual, shared = seen - images + partials @ change, partials @ video.video_p
        weighted = np.linalg.solve(noise + shared @ partials.T, residual)
        last, change = change, weighted @ shared
        if length(change[6:9] - last[6:9]) < 0.02:
            break
    if not residual @ weighted < _WORST_FIT:
        video.pictures_rejected += 1
        if video.pictures_rejected > _MOST_REJECTED:
            video.tumble_tracked = False
            video.video_p[:6, :6] += np.diag([iloads.aid_centre**2] * 3 + [0.01] * 3)
        return
    kalman_update(video.video_p, partials, noise)
    video.estate += change[:6]
    video.a_target[:] = turned(video.a_target, change[6:9])
    video.target_rate += change[9:]
    video.aid_range, video.pictures_rejected = length(_to_aid(pool, iloads)), 0


def predictive_goal(pool: Compool, iloads: ILoads, sight: Array | None, dt: float) -> None:
    video = pool.video
    position, p = video.estate[:3], video.video_p
    docked = iloads.chaser_fixture - iloads.target_fixture
    doubt = 3 * math.sqrt(p[:3, :3].trace())
    if video.tumble_tracked and p[9:, 9:].trace() < iloads.tumble_known_rate**2:
        _follow_axis(pool, iloads, sight is not None, dt, doubt)
    else:
        video.standoff = iloads.hold_range - docked
        distance = iloads.hold_range + doubt
        video.goal[:], video.goal_velocity[:] = distance * direction(position), 0.0
        video.goal_box = iloads.box_slope * distance
    _point(pool, iloads, sight)


def _follow_axis(pool: Compool, iloads: ILoads, is_seen: bool, dt: float, doubt: float) -> None:
    video = pool.video
    position, axis = video.estate[:3], -video.a_target[0]
    docked = iloads.chaser_fixture - iloads.target_fixture
    slowest, fastest = iloads.closing_speeds.tolist()
    miss = length(position - (docked + video.standoff) * axis)
    speed = min(slowest + video.standoff / _CLOSING_TIME, fastest)
    if not is_seen:
        speed = -fastest if video.standoff < doubt + docked else 0.0
    elif miss > _CORRIDOR_FLOOR + _CORRIDOR_SLOPE * video.standoff + speed * dt:
        speed = 0.0
    video.standoff = max(video.standoff - speed * dt, 0.0)

    around = swing(position, axis)
    if (angle := length(around)) > _WIDEST_SWING:
        axis = turn(around * (_WIDEST_SWING / angle)) @ direction(position)
    video.goal[:] = (docked + video.standoff) * axis
    video.goal_velocity[:] = crossed(video.target_rate, video.goal) - speed * axis
    video.goal_box = _BOX_FLOOR + _BOX_SLOPE * video.standoff


def _point(pool: Compool, iloads: ILoads, sight: Array | None) -> None:
    """Lead the line of sight, and once the tumble is tracked, roll with the target."""
    video = pool.video
    position, velocity = video.estate[:3], video.estate[3:]
    if not video.tumble_tracked:
        toward = -position if sight is None else sight
        video.a_goal[:] = turned(video.a_goal, swing(video.a_goal[0], toward))
        video.goal_rate[:] = crossed(position, velocity) / (position @ position)
        return
    aid = iloads.aid_centre * video.a_target[0]
    toward, closing = aid - position, crossed(video.target_rate, aid) - velocity
    facing = video.a_target if toward @ video.a_target[0] > 0.0 else video.a_goal
    video.a_goal[:] = turned(facing, swing(facing[0], toward))
    roll = float(video.target_rate @ video.a_goal[0]) * video.a_goal[0]
    video.goal_rate[:] = crossed(toward, closing) / (toward @ toward) + roll


def _to_aid(pool: Compool, iloads: ILoads) -> Array:
    return chaser_position(pool, iloads, np.zeros(3), pool.video.a_target) - pool.video.estate[:3]
