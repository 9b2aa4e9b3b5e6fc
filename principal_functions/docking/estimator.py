"""The dynamics model, and the Kalman filter that corrects it."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.docking.jets import jet_effects
from principal_functions.docking.rotations import turn, turned
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import along, combine, cross, dot, norm, rotate_back, vec

STATES = 12
"""The report's six, then the predictive mode's error in the target's attitude, and its rate."""
POSITION_PARTIALS = np.eye(3, STATES)
_TUMBLE_NOISE = 1e-10
"""Growth of the variance of the target's rate, in rad²/s³."""


def dead_reckoning(pool: Compool, iloads: ILoads) -> None:
    """Carry the estimate to the IMU's time, by the jets commanded (CR-162076 §VIII.B)."""
    video, now = pool.video, pool.camera.t_gyro
    if now <= video.t_video:
        return
    state, r_orbit = video.estate.tolist(), vec(pool.upp.r_avgg.tolist())
    x, v, radius = vec(state), vec(state[3:]), norm(r_orbit)
    n_squared = iloads.earth_mu / radius**3
    tide = combine(3 * n_squared * dot(r_orbit, x) / radius**2, r_orbit, -n_squared, x)
    axes, rate = pool.camera.a_chaser.tolist(), vec(pool.camera.chaser_rate.tolist())

    change = min(max(video.t_jets, video.t_video), now)
    for jets, start, end in (
        (video.jets_before, video.t_video, change),
        (pool.cmd.jets, change, now),
    ):
        dt, acceleration = end - start, tide
        if jets:
            force, _, flow = jet_effects(jets, iloads)
            # The body has turned since the middle of the firing.
            force = along(force, (start + end) / 2 - now, cross(rate, force))
            acceleration = along(tide, 1 / video.chaser_mass, rotate_back(axes, force))
            video.chaser_mass -= flow * dt
            video.thrust_variance += iloads.video_thrust_doubt * (norm(acceleration) * dt) ** 2
        x, v = along(x, dt, along(v, dt / 2, acceleration)), along(v, dt, acceleration)
    video.estate[:], video.t_video = x + v, now


def propagate_covariance(pool: Compool, iloads: ILoads) -> None:
    """Bring the covariance, and a tumbling target's attitude, up to the estimate's time."""
    video = pool.video
    dt, transition = video.t_video - video.t_video_p, np.eye(STATES)
    for i in (0, 1, 2, 6, 7, 8):
        transition[i, i + 3] = dt
    if video.tumble_tracked:
        video.a_target[:] = turned(video.a_target, dt * video.target_rate)
        transition[6:9, 6:9] = turn(dt * video.target_rate)
    p = transition @ video.video_p @ transition.T
    for i in (3, 4, 5):
        p[i, i] += video.thrust_variance + iloads.video_process_noise * dt
        p[i + 6, i + 6] += _TUMBLE_NOISE * dt
    video.video_p[:], video.t_video_p, video.thrust_variance = p, video.t_video, 0.0
    video.rival_offset[:3] += dt * video.rival_offset[3:]


def kalman_update(p: Matrix, partials: Matrix, noise: Matrix) -> Matrix:
    """Return the gain, and reduce the covariance in place (CR-162076 §VIII.A)."""
    shared = partials @ p
    gain: Matrix = np.linalg.solve(noise + shared @ partials.T, shared).T
    reduced = p - gain @ shared
    p[:] = (reduced + reduced.T) / 2
    return gain


def fix_variance(iloads: ILoads, distance: float) -> float:
    system = iloads.video_system - 1
    growing = iloads.video_sig_growth[system] * distance**2
    return float(growing**2 + iloads.video_sig_floor[system] ** 2)


def chaser_position(pool: Compool, iloads: ILoads, c: Array, a_target: Matrix) -> Array:
    """Centre from centre, given the camera from the aid."""
    lens: Array = c + iloads.aid_centre * a_target[0]
    return lens - iloads.camera_position * np.asarray(pool.camera.a_picture[0])
