"""Turn pictures into the chaser's place, and the target's attitude and rate."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compool import Compool
from compool.video_docking import RAINBOW, RING, THREE_LIGHTS, VideoSensors
from iloads import ILoads
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.video_docking import solutions
from principal_functions.video_docking.estimator import (
    POSITION_PARTIALS,
    chaser_position,
    fix_variance,
    kalman_update,
    propagate_covariance,
)
from principal_functions.video_docking.predictive import pictures
from principal_functions.video_docking.predictive.hypotheses import Hypotheses
from principal_functions.video_docking.rotations import length, swing, turned

_FIRST_ATTITUDE_SIGMA, _FIRST_VELOCITY_SIGMA = 0.4, 0.05
_STILL_RATE, _SLOW_RATE = 1e-4, 3e-3
"""First sigmas of the rate, in rad/s, for the hypotheses that do not take TUMBLE_SIG_RATE."""
_MOST_REJECTED = 4
_WELL_HIDDEN, _HIDDEN_PENALTY = 0.3, 3.0
"""The sine of an angle behind the aid, and the log odds that it costs to be seen from there."""


def _read_three_lights(camera: VideoSensors, iloads: ILoads, sight: Array) -> tuple[float, Matrix]:
    sides, size = camera.side_images, (iloads.lamp_span, iloads.lamp_height)
    r = solutions.three_light_position(camera.aid_image, sides, *size)
    return length(r), solutions.three_light_attitude(r, -sight, sides, camera.a_picture)


def _read_rainbow(camera: VideoSensors, iloads: ILoads, sight: Array) -> tuple[float, Matrix]:
    stereo = camera.disparity, camera.aid_image, iloads.stereo_baseline, iloads.stereo_tolerance
    is_whole = camera.stereo_good and camera.colours_read >= 2
    r, level = solutions.rainbow_direction(camera.colour_angles), camera.a_picture
    distance = solutions.stereo_range(*stereo) if is_whole else 0.0
    return distance, turned(level, swing(r @ level, -sight))


def _read_ring(camera: VideoSensors, iloads: ILoads, sight: Array) -> tuple[float, Matrix]:
    r = solutions.ring_position(camera.ellipse, iloads.ring_diameter)
    return length(r), solutions.ring_attitudes(r, -sight, camera.ellipse[2], camera.a_picture)[0]


class Aid(NamedTuple):
    read: Callable[[VideoSensors, ILoads, Array], tuple[float, Matrix]]
    """By the 1982 solution: the range, or 0 if there is none, and an attitude that would fit."""
    picture: Callable[[VideoSensors, ILoads], pictures.Picture]
    twists: int
    """How many turns of that attitude about the line of sight are worth trying."""
    has_roll: bool


AIDS = {
    THREE_LIGHTS: Aid(_read_three_lights, pictures.three_light_picture, 1, has_roll=True),
    RAINBOW: Aid(_read_rainbow, pictures.rainbow_picture, 4, has_roll=True),
    RING: Aid(_read_ring, pictures.ring_picture, 4, has_roll=False),
}


def predictive_propagation(pool: Compool, iloads: ILoads) -> None:
    """Bring every hypothesis up to the estimate's time."""
    video = pool.video
    if not video.tumble_tracked:
        propagate_covariance(pool, iloads)
        return
    dt, bank = video.t_video - video.t_video_p, Hypotheses.load(video)
    bank.advance(dt, video.thrust_variance + iloads.video_process_noise * dt)
    if not AIDS[iloads.video_system].has_roll:
        bank.forget_roll()
    bank.store(video)
    video.t_video_p, video.thrust_variance = video.t_video, 0.0


def predictive_fix(pool: Compool, iloads: ILoads, sight: Array) -> None:
    video = pool.video
    if video.tumble_tracked:
        _fit_picture(pool, iloads)
        return
    measured, attitude = AIDS[iloads.video_system].read(pool.camera, iloads, sight)
    if not measured:
        return
    video.aid_range, video.a_target[:], video.target_attitude_known = measured, attitude, True
    distance = length(video.estate[:3])
    # The bearing is far better than the range, which is also biased, and so is trusted less.
    across = (iloads.image_sigma * distance) ** 2 + iloads.aid_centre**2
    noise = across * np.eye(3) + 4 * fix_variance(iloads, distance) * np.outer(sight, sight)
    gain = kalman_update(video.video_p, POSITION_PARTIALS, noise)[:6]
    facing = turned(attitude, swing(attitude[0], sight))
    position = chaser_position(pool, iloads, -measured * sight, facing)
    video.estate += gain @ (position - video.estate[:3])
    if length(video.estate[:3]) < iloads.tumble_range:
        _start_tracking(pool, iloads, sight)


def _start_tracking(pool: Compool, iloads: ILoads, sight: Array) -> None:
    """A hypothesis for each twist, and for a target that is still, slow or fast."""
    video, twists = pool.video, AIDS[iloads.video_system].twists
    rates = (min(rate, iloads.tumble_sig_rate) for rate in (_STILL_RATE, _SLOW_RATE, math.inf))
    _widen(pool, iloads)
    attitudes, covariances = [], []
    for rate in rates:
        p = np.diag(np.repeat([0.0, 0.0, _FIRST_ATTITUDE_SIGMA**2, rate**2], 3))
        p[:6, :6] = video.video_p[:6, :6]
        attitudes += [turned(video.a_target, math.tau * i / twists * sight) for i in range(twists)]
        covariances += [p] * twists
    count = len(attitudes)
    motion, at_rest = np.tile(video.estate, (count, 1)), np.zeros((count, 3))
    bank = Hypotheses(motion, np.array(attitudes), at_rest, np.array(covariances), np.zeros(count))
    bank.store(video)
    video.tumble_tracked, video.pictures_rejected = True, 0


def stop_tracking(pool: Compool, iloads: ILoads) -> None:
    """Give up the target's attitude, so that the next picture starts it afresh."""
    video = pool.video
    video.tumble_tracked = video.is_closing = False
    video.rival_count, video.target_rate[:] = 0, 0.0
    _widen(pool, iloads)


def _widen(pool: Compool, iloads: ILoads) -> None:
    """With a new attitude, the target's centre may be anywhere round the aid."""
    variances = np.repeat([iloads.aid_centre**2, _FIRST_VELOCITY_SIGMA**2], 3)
    pool.video.video_p[:6, :6] += np.diag(variances)


def _fit_picture(pool: Compool, iloads: ILoads) -> None:
    camera, video, bank = pool.camera, pool.video, Hypotheses.load(pool.video)
    if not bank.update(AIDS[iloads.video_system].picture(camera, iloads), camera.a_picture):
        video.pictures_rejected += 1
        if video.pictures_rejected > _MOST_REJECTED:
            stop_tracking(pool, iloads)
        return
    # A ring would look the same from behind, but it cannot be seen from there.
    is_hidden = bank.attitude[:, 0] @ camera.a_picture[0] < -_WELL_HIDDEN
    bank.log_odds -= _HIDDEN_PENALTY * is_hidden
    bank.store(video)
    at_aid = chaser_position(pool, iloads, np.zeros(3), video.a_target)
    video.aid_range, video.pictures_rejected = length(at_aid - video.estate[:3]), 0
