"""The laser, the hand-held lidar and the centreline camera."""

import math

import numpy as np

from principal_functions.numerics.vectors import Vec, add, along, dot, rotate, scale, sub
from sops.crew_instruments import (
    LIDAR_PAST_PORT,
    LIDAR_SHORT_OF_CENTRE,
    Camera,
    Laser,
    Layout,
    Lidar,
    Readings,
)
from sops.simulation.approach import settings
from sops.simulation.approach.station import Geometry
from sops.simulation.noise import BLOCK, noise_block, stream

_STREAMS = {"laser": 4, "lidar": 2, "centreline camera": 6}
_PORT_IN_SIGHT = 400.0
"""Within this gap, and in front of the port, the lidar is aimed at the port."""
_CROSS_IN_SIGHT = math.radians(25)
"""From further off the docking axis, the station's ring hides the cross."""


class Instruments:
    """Their readings depend only on the seed, the time and the geometry, so they have no state."""

    def __init__(
        self,
        laser: settings.Laser,
        lidar: settings.Lidar,
        camera: settings.Camera,
        layout: Layout,
        seed: int,
        period: float,
    ) -> None:
        self._laser, self._lidar, self._camera, self._layout = laser, lidar, camera, layout
        self._seed, self._period = seed, period
        self.reach = max(laser.max_range, lidar.max_range, camera.max_range)
        draw = stream(seed, "instrument biases")
        self._reflector = draw.normal(layout.reflector, laser.survey_error).tolist()
        self._laser_bias = draw.normal(0.0, laser.angle_bias, 2).tolist()
        self._lidar_bias = draw.normal(0.0, lidar.range_bias)
        self._camera_tilt = draw.normal(0.0, camera.angle_bias, 3).tolist()
        self._block, self._noise = -1, np.empty((0, 0))

    def read(self, geometry: Geometry, time: float, last_time: float) -> Readings:
        block, row = divmod(round(time / self._period), BLOCK)
        if block != self._block:
            self._block, self._noise = block, noise_block(self._seed, _STREAMS, block)
        noise, ring = self._noise[row].tolist(), geometry.place_of(self._layout.ring)
        laser = lidar = camera = alignment = ruler = None
        if time < self._laser.fails:
            laser = self._read_laser(geometry, noise[:4])
        is_shot_due = time // self._lidar.interval > last_time // self._lidar.interval
        if time < self._lidar.fails and is_shot_due:
            lidar = self._read_lidar(geometry, ring, noise[4:6])
        if time < self._camera.fails:
            camera = self._read_camera(geometry, noise[6:8])
        if camera and geometry.axis_error < _CROSS_IN_SIGHT:
            gap = ring[0]
            if gap < self._camera.alignment_range:
                errors = along(self._camera_tilt, self._camera.alignment_noise, noise[8:11])
                alignment = add(geometry.alignment, errors)
            if gap < self._camera.ruler_range:
                ruler = gap + noise[11] * self._camera.ruler_noise
        return Readings(laser, lidar, camera, alignment, ruler)

    def _read_laser(self, geometry: Geometry, noise: list[float]) -> Laser | None:
        laser, head = self._laser, self._layout.laser
        line = sub(self._reflector, geometry.place_of(head))
        distance, off_axis, fore, right = _sighted(geometry, line)
        if not (laser.min_range < distance <= laser.max_range and off_axis <= laser.coverage):
            return None
        return Laser(
            distance + noise[0] * (laser.range_noise + laser.range_noise_slope * distance),
            noise[1] * laser.rate_noise - dot(line, geometry.velocity_of(head)) / distance,
            fore + self._laser_bias[0] + noise[2] * laser.angle_noise,
            right + self._laser_bias[1] + noise[3] * laser.angle_noise,
        )

    def _read_lidar(self, geometry: Geometry, ring: Vec, noise: list[float]) -> Lidar | None:
        lidar, layout = self._lidar, self._layout
        at_port = math.hypot(ring[1], ring[2]) < ring[0] < _PORT_IN_SIGHT
        if at_port:
            away, velocity, extra = ring, geometry.velocity_of(layout.ring), LIDAR_PAST_PORT
        else:
            away, velocity = add(geometry.position, layout.port), geometry.velocity
            extra = -LIDAR_SHORT_OF_CENTRE
        distance, off_axis, *_ = _sighted(geometry, scale(-1.0, away))
        shown = distance + extra + self._lidar_bias
        if not (lidar.min_range < shown <= lidar.max_range and off_axis <= lidar.coverage):
            return None
        return Lidar(
            shown + noise[0] * (lidar.range_noise + lidar.range_noise_slope * distance),
            noise[1] * lidar.rate_noise + dot(away, velocity) / distance,
            at_port,
        )

    def _read_camera(self, geometry: Geometry, noise: list[float]) -> Camera | None:
        camera, (roll, pitch, _) = self._camera, self._camera_tilt
        line = scale(-1.0, geometry.place_of(self._layout.camera))
        distance, off_axis, fore, right = _sighted(geometry, line)
        if not (0.0 < distance <= camera.max_range and off_axis <= camera.coverage):
            return None
        sigma = camera.angle_noise + camera.offset_noise / distance
        return Camera(fore + pitch + noise[0] * sigma, right - roll + noise[1] * sigma)


def _sighted(geometry: Geometry, line: Vec) -> tuple[float, float, float, float]:
    """A line's length, its angle from body −Z, and its two bearings."""
    x, y, z = rotate(geometry.attitude, line)
    off_axis = math.atan2(math.hypot(x, y), -z)
    return math.hypot(x, y, z), off_axis, math.atan2(x, -z), math.atan2(y, -z)
