"""The SOPs of the chase vehicle's IMU, and of each docking system's camera."""

import math

from compool import Compool
from principal_functions.compiler.jit import fusable
from principal_functions.numerics.attitudes import axes_of
from principal_functions.numerics.quaternions import quat
from principal_functions.numerics.vectors import copy_into, put_block
from sops.samples import RawSamples


@fusable
def video_imu_sop(pool: Compool, raw: RawSamples) -> None:
    """Pass on the attitude and its rate (CR-162076 §VIII.C)."""
    camera, time = pool.camera, raw.gyro[0]
    if time:
        camera.t_gyro, attitude = time, axes_of(quat(raw.gyro[1:5]))
        copy_into(camera.chaser_rate, raw.gyro[5:])
        put_block(camera.a_chaser, 0, 0, attitude)
        if time == raw.lights[0] or time == raw.rainbow[0] or time == raw.ring[0]:
            put_block(camera.a_picture, 0, 0, attitude)


def lights_sop(pool: Compool, raw: RawSamples) -> None:
    """Bring the flashes to one instant, by the centre lamp's drift (CR-162076 §IV.A.1)."""
    camera, sample = pool.camera, raw.lights
    camera.t_picture, camera.aid_seen = float(sample[0]), bool(sample[1])
    drift = (sample[8:] - sample[2:4]) / 3
    camera.aid_image[:] = sample[8:]
    camera.side_images[:2], camera.side_images[2:] = sample[4:6] + 2 * drift, sample[6:8] + drift


def rainbow_sop(pool: Compool, raw: RawSamples) -> None:
    """Keep the latest of each colour angle, and the stereo disparity (CR-162076 §IV.B.1)."""
    camera = pool.camera
    time, seen, u, v, stereo, left, right, is_yaw, angle = raw.rainbow.tolist()
    camera.t_picture, camera.aid_seen, camera.aid_image[:] = time, bool(seen), (u, v)
    camera.stereo_good, camera.disparity = bool(seen and stereo), right - left
    camera.colour_is_yaw = bool(is_yaw)
    camera.colour_angles[int(camera.colour_is_yaw)] = angle
    camera.colours_read = camera.colours_read + 1 if seen else 0


def ring_sop(pool: Compool, raw: RawSamples) -> None:
    """Fit an ellipse to the image's moments (CR-162076 §IV.C.1, equations IV-38 to IV-42)."""
    camera = pool.camera
    time, seen, u, v, uu, vv, uv = raw.ring.tolist()
    uu, vv, uv = uu - u * u, vv - v * v, uv - u * v
    spread = math.hypot(uu - vv, 2 * uv)
    major, minor = (math.sqrt(max(uu + vv + sign * spread, 0.0)) for sign in (1, -1))
    camera.t_picture, camera.aid_seen, camera.aid_image[:] = time, bool(seen and major), (u, v)
    camera.ellipse[:] = major, minor, 0.5 * math.atan2(2 * uv, uu - vv)
