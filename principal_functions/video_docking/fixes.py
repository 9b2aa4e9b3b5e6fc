"""Turn a picture into the target's attitude and a correction to the estimate."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.video_docking import solutions
from principal_functions.video_docking.estimator import (
    POSITION_PARTIALS,
    chaser_position,
    fix_variance,
    kalman_update,
)
from principal_functions.video_docking.rotations import length, swing, turned


def three_light_fix(pool: Compool, iloads: ILoads, sight: Array) -> None:
    camera, video = pool.camera, pool.video
    sides = camera.side_images
    r = solutions.three_light_position(
        camera.aid_image, sides, iloads.lamp_span, iloads.lamp_height
    )
    video.aid_range = length(r)
    video.a_target[:] = solutions.three_light_attitude(r, -sight, sides, camera.a_picture)
    video.target_attitude_known = True
    _incorporate(pool, iloads, -video.aid_range * sight)


def rainbow_fix(pool: Compool, iloads: ILoads, sight: Array) -> None:
    """One sighting cannot show a twist about itself, so the last twist stands until two can."""
    camera, video = pool.camera, pool.video
    angles = _colour_angles_now(pool, sight)
    if camera.colours_read < 2:
        return
    r, c, earlier = solutions.rainbow_direction(angles), -sight, video.last_sighting
    apart = min(length(swing(earlier[:3], r)), length(swing(earlier[3:], c)))
    if apart >= iloads.sighting_angle:
        video.a_target[:] = solutions.rainbow_attitude(r, c, earlier[:3], earlier[3:])
    else:
        video.a_target[:] = turned(video.a_target, swing(r @ video.a_target, c))
    if apart >= iloads.sighting_angle or not video.target_attitude_known:
        earlier[:3], earlier[3:], video.target_attitude_known = r, c, True

    stereo = camera.disparity, camera.aid_image, iloads.stereo_baseline, iloads.stereo_tolerance
    if camera.stereo_good and (distance := solutions.stereo_range(*stereo)):
        video.aid_range = distance
        _incorporate(pool, iloads, distance * c)


def _colour_angles_now(pool: Compool, sight: Array) -> Array:
    """One angle is a picture old, so it is moved on by the line of sight's turn since."""
    camera, video = pool.camera, pool.video
    now, then = (solutions.rainbow_angles(video.a_target @ -s) for s in (sight, video.last_sight))
    video.last_sight[:], is_old = sight, (camera.colour_is_yaw, not camera.colour_is_yaw)
    return np.where(is_old, camera.colour_angles + now - then, camera.colour_angles)


def ring_fix(pool: Compool, iloads: ILoads, sight: Array) -> None:
    """Believe the reading that best matches either of the last picture's, and keep its rival."""
    camera, video = pool.camera, pool.video
    ellipse = solutions.centred_ellipse(camera.ellipse, camera.aid_image)
    r = solutions.ring_position(ellipse, iloads.ring_diameter)
    video.aid_range = length(r)
    c = -video.aid_range * sight
    a_centred = turned(camera.a_picture, swing(camera.a_picture[0], sight))
    readings = solutions.ring_attitudes(r, c, ellipse[2], a_centred)
    old_axes = video.a_target[0], video.rival_axis
    _, new, old = max((readings[i][0] @ old_axes[j], i, j) for i in (0, 1) for j in (0, 1))
    if old:
        video.estate += video.rival_offset
    believed, rival = readings[new], readings[1 - new]
    video.a_target[:], video.rival_axis[:], video.target_attitude_known = believed, rival[0], True
    gain = _incorporate(pool, iloads, c)
    video.rival_offset[:] = gain @ (iloads.aid_centre * (rival[0] - believed[0]))


def _incorporate(pool: Compool, iloads: ILoads, c: Array) -> Matrix:
    video = pool.video
    noise = fix_variance(iloads, length(video.estate[:3])) * np.eye(3)
    gain = kalman_update(video.video_p, POSITION_PARTIALS, noise)[:6]
    video.estate += gain @ (chaser_position(pool, iloads, c, video.a_target) - video.estate[:3])
    return gain
