"""Single pictures of a docking aid, taken by the true cameras and solved by the flight software."""

import math
from pkgutil import resolve_name

import numpy as np

from compool import Compool
from compool.video_docking import RAINBOW, RING, THREE_LIGHTS
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.attitudes import matrix_of
from principal_functions.numerics.quaternions import Quat, from_rotation_vector, multiply
from principal_functions.video_docking import solutions
from sops.samples import RawSamples
from sops.sensors import BY_CHANNEL, VIDEO_CAMERAS
from sops.simulation.video_docking.cameras import DRAWS, Cameras, Pose
from sops.simulation.video_docking.settings import Aid, Camera

LEVEL = (1.0, 0.0, 0.0, 0.0)


def facing(distance: float, target_turn: tuple, chaser: Quat = LEVEL) -> Pose:
    """The camera looks straight at the aid. The target is turned from the chaser's attitude."""
    a_chaser = np.array(matrix_of(chaser))
    target = multiply(from_rotation_vector(tuple(-np.array(target_turn))), chaser)
    aid = Aid.centre * np.array(matrix_of(target))[0]
    return Pose(tuple(aid - (distance + Camera.position) * a_chaser[0]), chaser, target)


def photographed(
    system: int, pose: Pose, draw: np.random.Generator | None = None, camera: Camera | None = None
) -> Compool:
    """COMPOOL after two pictures, as the rainbow needs. Without `draw` they have no noise."""
    pool, raw, channel = Compool(), RawSamples(), VIDEO_CAMERAS[system]
    take = getattr(Cameras(camera or Camera(), Aid()), channel)
    pool.camera.a_picture[:] = matrix_of(pose.chaser)
    for count in (0, 1):
        noise = draw.standard_normal(DRAWS) if draw else np.zeros(DRAWS)
        getattr(raw, channel)[:] = count + 1, *take(pose, noise, count)
        resolve_name(BY_CHANNEL[channel].sop.function)(pool, raw)
    return pool


def solved(system: int, pool: Compool, iloads: ILoads) -> Array:
    """The camera's place from the aid, in the target's axes."""
    seen = pool.camera
    if system == THREE_LIGHTS:
        size = iloads.lamp_span, iloads.lamp_height
        return solutions.three_light_position(seen.aid_image, seen.side_images, *size)
    if system == RAINBOW:
        stereo = seen.disparity, seen.aid_image, iloads.stereo_baseline, iloads.stereo_tolerance
        return solutions.stereo_range(*stereo) * solutions.rainbow_direction(seen.colour_angles)
    return solutions.ring_position(seen.ellipse, iloads.ring_diameter)


def true_place(system: int, pose: Pose) -> Array:
    """What `solved` should give. The ring shows no roll, and puts the camera in the X-Z plane."""
    x, y, z = Cameras(Camera(), Aid()).camera_from_aid(pose)
    return np.array([x, 0.0, math.hypot(y, z)] if system == RING else [x, y, z])
