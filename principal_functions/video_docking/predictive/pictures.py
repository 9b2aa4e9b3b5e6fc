"""What each system's camera measured, and what it should have, for many poses at once.

A pose is the chaser's `position` from the target's centre, and the target's `attitude`. Both are in
the chaser's axes, and may have any number of leading dimensions.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compool.video_docking import VideoSensors
from iloads import ILoads
from principal_functions.numerics.arrays import Array

_RING_LAMPS = 8
_RING_ANGLES = np.arange(_RING_LAMPS) * math.tau / _RING_LAMPS
_UNIT_RING = np.column_stack([0 * _RING_ANGLES, np.cos(_RING_ANGLES), np.sin(_RING_ANGLES)])
_RAINBOW_EDGE = 1.0
"""Radians from the axis, beyond which the colour no longer changes."""
_LEAST_DEPTH = 0.3


class Picture(NamedTuple):
    measured: Array
    sigmas: Array
    expected: Callable[[Array, Array], Array]
    """From a position and an attitude, what `measured` would be without noise."""


def three_light_picture(camera: VideoSensors, iloads: ILoads) -> Picture:
    """The centre lamp and lamps 1 and 3: first each one's u, and then each one's v."""
    base, span = iloads.aid_centre + iloads.lamp_height, iloads.lamp_span
    lamps = np.array([[iloads.aid_centre, 0, 0], [base, span, 0], [base, -span, 0]])

    def expected(position: Array, attitude: Array) -> Array:
        u, v, _ = _images(iloads, lamps, position, attitude)
        return np.concatenate([u, v], axis=-1)

    images = np.concatenate([camera.aid_image, camera.side_images]).reshape(3, 2)
    return Picture(images.T.ravel(), np.full(6, iloads.image_sigma), expected)


def rainbow_picture(camera: VideoSensors, iloads: ILoads) -> Picture:
    """The beacon's image, its latest colour angle, and its disparity if both cameras saw it."""
    beacon, lens = np.array([[iloads.aid_centre, 0, 0]]), np.array([iloads.camera_position, 0, 0])
    which, count = int(camera.colour_is_yaw), 4 if camera.stereo_good else 3

    def expected(position: Array, attitude: Array) -> Array:
        u, v, depth = _images(iloads, beacon, position, attitude)
        r = (attitude @ (position + lens)[..., None])[..., 0] - beacon[0]
        angle = np.arctan2(-r[..., 1:2] if which else r[..., 2:], -r[..., :1])
        colour = np.clip(angle, -_RAINBOW_EDGE, _RAINBOW_EDGE)
        return np.concatenate([u, v, colour, iloads.stereo_baseline / depth][:count], axis=-1)

    (floor, share), fine = iloads.colour_sigma, iloads.fine_image_sigma
    colour_sigma = math.hypot(floor, share * camera.colour_angles[1 - which])
    measured = np.array([*camera.aid_image, camera.colour_angles[which], camera.disparity])
    sigmas = np.array([fine, fine, colour_sigma, math.sqrt(2) * fine])
    return Picture(measured[:count], sigmas[:count], expected)


def ring_picture(camera: VideoSensors, iloads: ILoads) -> Picture:
    """The ring's centre, size and two elongations, scaled so that all five have the same noise.

    Unlike the ellipse's axes and angle, they are smooth when the ring is seen face on.
    """
    lamps = iloads.ring_diameter / 2 * _UNIT_RING + (iloads.aid_centre, 0, 0)

    def expected(position: Array, attitude: Array) -> Array:
        u, v, _ = _images(iloads, lamps, position, attitude)
        points = u + 1j * v
        centre = points.mean(axis=-1)
        points -= centre[..., None]
        size = np.sqrt((points.real**2 + points.imag**2).mean(axis=-1))
        stretch = (points * points).mean(axis=-1) / (2 * size)
        return np.stack([centre.real, centre.imag, size, stretch.real, stretch.imag], axis=-1)

    major, minor, tilt = camera.ellipse.tolist()
    size = math.sqrt((major**2 + minor**2) / 2)
    stretch = (major**2 - minor**2) / (4 * size)
    shape = size, stretch * math.cos(2 * tilt), stretch * math.sin(2 * tilt)
    sigmas = np.full(5, iloads.fine_image_sigma / math.sqrt(_RING_LAMPS))
    return Picture(np.array([*camera.aid_image, *shape]), sigmas, expected)


def _images(
    iloads: ILoads, lamps: Array, position: Array, attitude: Array
) -> tuple[Array, Array, Array]:
    """Each lamp's u and v, and its depth (CR-162076 §IX)."""
    seen = lamps @ attitude - position[..., None, :]
    depth = np.maximum(seen[..., 0] - iloads.camera_position, _LEAST_DEPTH)
    return -seen[..., 1] / depth, seen[..., 2] / depth, depth
