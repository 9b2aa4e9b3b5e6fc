"""The dynamics model, and the Kalman filter that corrects it."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.video_docking.jets import jet_effects
from principal_functions.video_docking.reckoning import reckon

STATES = 12
"""The report's six, then the predictive mode's error in the target's attitude, and its rate."""
POSITION_PARTIALS = np.eye(3, STATES)


def dead_reckoning(pool: Compool, iloads: ILoads) -> None:
    """Carry the estimate to the IMU's time, by the jets commanded (CR-162076 §VIII.B)."""
    camera, video, now = pool.camera, pool.video, pool.camera.t_gyro
    change = min(max(video.t_jets, video.t_video), now)
    doubt = iloads.tracking_thrust_doubt if video.tumble_tracked else iloads.video_thrust_doubt
    for jets, end in (video.jets_before, change), (pool.cmd.jets, now):
        if (dt := end - video.t_video) > 0.0:
            force, _, flow = jet_effects(jets, iloads)
            gained = reckon(
                video.estate,
                dt,
                force,
                video.chaser_mass,
                camera.a_chaser,
                camera.chaser_rate,
                now - end + dt / 2,
                pool.upp.r_avgg,
                iloads.earth_mu,
            )
            video.chaser_mass -= flow * dt
            video.thrust_variance += doubt * gained**2
            video.t_video = end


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
