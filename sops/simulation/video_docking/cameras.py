"""What each system's cameras see (CR-162076 §IX). Image coordinates are in focal lengths."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    from_rotation_vector,
    multiply,
)
from principal_functions.numerics.vectors import ZERO, Vec, along, scale, sub
from sops.simulation.video_docking.settings import Aid, Camera

FRAME = 1 / 30
RING_LAMPS = 8
DRAWS = 2 * RING_LAMPS
"""The most unit normal draws that a picture takes."""
_RAINBOW_EDGE = 1.0

Point = tuple[float, float]


class Pose(NamedTuple):
    """The chaser from the target's centre. Attitudes turn inertial axes into the body's."""

    position: Vec
    chaser: Quat
    target: Quat
    velocity: Vec = ZERO
    chaser_rate: Vec = ZERO
    target_rate: Vec = ZERO

    def earlier(self, seconds: float) -> "Pose":
        return Pose(
            along(self.position, -seconds, self.velocity),
            multiply(from_rotation_vector(scale(seconds, self.chaser_rate)), self.chaser),
            multiply(from_rotation_vector(scale(seconds, self.target_rate)), self.target),
        )


class Cameras:
    """Each picture is the fields of its raw sample, after the time."""

    def __init__(self, camera: Camera, aid: Aid) -> None:
        self._camera, self._aid = camera, aid
        self._centre: Vec = (aid.centre, 0.0, 0.0)

    def lights(self, pose: Pose, noise: Sequence[float], count: int = 0) -> list[float]:
        """Four flashes a frame apart, the last of them now: centre, one side, the other, centre."""
        base, span = self._aid.centre + self._aid.height, self._aid.span
        lamps = self._centre, (base, span, 0.0), (base, -span, 0.0), self._centre
        if not self._faces_camera(pose):
            return [0.0] * 9
        sample = [1.0]
        for i, lamp in enumerate(lamps):
            then = pose.earlier((3 - i) * FRAME)
            point = self._image(then, lamp, self._camera.coarse_noise, noise[2 * i :])
            if point is None:
                return [0.0] * 9
            sample += point
        return sample

    def rainbow(self, pose: Pose, noise: Sequence[float], count: int = 0) -> list[float]:
        """The beacon in three cameras, and its colour: for pitch and yaw in alternate pictures."""
        camera, half = self._camera, self._camera.baseline / 2
        middle, left, right = (
            self._image(pose, self._centre, camera.fine_noise, noise[2 * i :], side)
            for i, side in enumerate((0.0, -half, half))
        )
        if middle is None or not self._faces_camera(pose):
            return [0.0] * 8
        x, y, z = self.camera_from_aid(pose)
        angles, which = (math.atan2(z, -x), math.atan2(-y, -x)), count % 2
        angle = angles[which] + camera.colour_noise * angles[1 - which] * noise[6]
        angle = round(angle / camera.colour_count) * camera.colour_count
        stereo = [1.0, left[0], right[0]] if left and right else [0.0] * 3
        return [1.0, *middle, *stereo, which, min(max(angle, -_RAINBOW_EDGE), _RAINBOW_EDGE)]

    def ring(self, pose: Pose, noise: Sequence[float], count: int = 0) -> list[float]:
        """The first and second moments of the lamps, if all are in view."""
        radius, points = self._aid.ring_diameter / 2, []
        for i in range(RING_LAMPS):
            angle = math.tau * i / RING_LAMPS
            lamp = self._aid.centre, radius * math.cos(angle), radius * math.sin(angle)
            if point := self._image(pose, lamp, self._camera.fine_noise, noise[2 * i :]):
                points.append(point)
        if len(points) < RING_LAMPS or not self._faces_camera(pose):
            return [0.0] * 6
        u, v = np.transpose(points)
        return [1.0, *(np.array([u, v, u * u, v * v, u * v]).sum(axis=1) / RING_LAMPS)]

    def camera_from_aid(self, pose: Pose) -> Vec:
        """In the target's axes."""
        axis = apply(conjugate(pose.chaser), (1.0, 0.0, 0.0))
        lens = along(pose.position, self._camera.position, axis)
        return sub(apply(pose.target, lens), self._centre)

    def _faces_camera(self, pose: Pose) -> bool:
        """From behind, the target hides its own lamps."""
        return self.camera_from_aid(pose)[0] < 0.0

    def _image(
        self, pose: Pose, lamp: Vec, share: float, noise: Sequence[float], side: float = 0.0
    ) -> Point | None:
        from_chaser = apply(pose.chaser, sub(apply(conjugate(pose.target), lamp), pose.position))
        x, y, z = sub(from_chaser, (self._camera.position, side, 0.0))
        half = self._camera.half_field
        if not max(abs(y), abs(z)) < half * x:
            return None
        sigma = 2 * half * share
        return -y / x + sigma * noise[0], z / x + sigma * noise[1]
