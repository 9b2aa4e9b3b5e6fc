"""The dynamics model, and the Kalman filter that corrects it."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import (
    along,
    combine,
    cross,
    dot,
    mat,
    norm,
    put,
    rotate_back,
    scale,
    unit,
    vec,
)
from principal_functions.video_docking.jets import jet_effects

STATES = 12
"""The report's six, then the predictive mode's error in the target's attitude, and its rate."""
POSITION_PARTIALS = np.eye(3, STATES)


def dead_reckoning(pool: Compool, iloads: ILoads) -> None:
    """Carry the estimate to the IMU's time, by the jets commanded (CR-162076 §VIII.B)."""
    video, now = pool.video, pool.camera.t_gyro
    change = min(max(video.t_jets, video.t_video), now)
    doubt = iloads.tracking_thrust_doubt if video.tumble_tracked else iloads.video_thrust_doubt
    for jets, end in (video.jets_before, change), (pool.cmd.jets, now):
        if end > video.t_video:
            video.thrust_variance += doubt * _reckon(pool, iloads, jets, end) ** 2


@kernel
def _reckon(pool: Compool, iloads: ILoads, jets: int, end: float) -> float:
    """One step under steady jets and the gravity gradient (CR-162076 §VIII.B).

    Returns the speed that the jets gave.
    """
    camera, video, r_orbit = pool.camera, pool.video, vec(pool.upp.r_avgg)
    (force, _, flow), dt = jet_effects(jets, iloads), end - video.t_video
    lag = camera.t_gyro - end + dt / 2  # From the middle of the step until the attitude was read.
    x, v, up = vec(video.estate), vec(video.estate[3:]), unit(r_orbit)
    force_then = along(force, -lag, cross(vec(camera.chaser_rate), force))
    push = scale(1.0 / video.chaser_mass, rotate_back(mat(camera.a_chaser), force_then))
    n_squared = iloads.earth_mu / norm(r_orbit) ** 3
    acceleration = along(push, n_squared, combine(3.0 * dot(up, x), up, -1.0, x))
    put(video.estate, along(x, dt, along(v, dt / 2, acceleration)))
    put(video.estate[3:], along(v, dt, acceleration))
    video.chaser_mass -= flow * dt
    video.t_video = end
    return norm(push) * dt


def propagate_covariance(pool: Compool, iloads: ILoads) -> None:
    """Bring the covariance of the report's six states up to the estimate's time."""
    video = pool.video
    dt, transition = video.t_video - video.t_video_p, np.eye(STATES)
    for i in (0, 1, 2):
        transition[i, i + 3] = dt
    p = transition @ video.video_p @ transition.T
    for i in (3, 4, 5):
        p[i, i] += video.thrust_variance + iloads.video_process_noise * dt
    video.video_p[:], video.t_video_p, video.thrust_variance = p, video.t_video, 0.0
    video.rival_offset[:3] += dt * video.rival_offset[3:]


def kalman_update(p: Matrix, partials: Matrix, noise: Matrix) -> Matrix:
    """Return the gain, and reduce the covariance in place (CR-162076 §VIII.A)."""
    shared = partials @ p
    gain = np.asarray(np.linalg.solve(noise + shared @ partials.T, shared).T, np.float64)
    reduced = p - gain @ shared
    p[:] = (reduced + reduced.T) / 2
    return gain


def fix_variance(iloads: ILoads, distance: float) -> float:
    system = iloads.video_system - 1
    growing = iloads.video_sig_growth[system] * distance**2
    return float(growing**2 + iloads.video_sig_floor[system] ** 2)


def chaser_position(pool: Compool, iloads: ILoads, c: Array, a_target: Matrix) -> Array:
    """Centre from centre, given the camera from the aid."""
    lens = c + iloads.aid_centre * a_target[0]
    return np.asarray(lens - iloads.camera_position * pool.camera.a_picture[0])
