"""Where the vehicles have their parts, and how the Orbiter lies from the station.

Every flight with a log imports this, so it imports no kernel of the approach.
"""

import math
from typing import NamedTuple

from principal_functions.numerics.attitudes import angles_of, relative_to, turned_by
from principal_functions.numerics.vectors import Mat, Vec, add, cross, rotate_back, vec
from sops.crew_instruments import MATED, Layout
from sops.simulation.approach.settings import Station
from sops.simulation.noise import stream
from sops.simulation.rigid.orbiter import body_axes, orbiter
from sops.simulation.rigid.settings import Jets

_CAMERA, _LASER = (649.0, 0.0, 422.85), (599.7, -7.5, 415.3)
"""In structural inches. The first is second-hand, and the other an estimate."""


def layout_of(jets: Jets, station: Station) -> Layout:
    ring, camera, laser = (
        orbiter(jets, 0.0).port.place,
        *(body_axes(p, jets) for p in (_CAMERA, _LASER)),
    )
    return Layout(ring, camera, laser, station.port, station.reflector)


class Geometry(NamedTuple):
    """The Orbiter in the station's axes, from its port. +X runs out along the docking axis."""

    position: Vec
    velocity: Vec
    attitude: Mat
    """Its rows are the Orbiter's axes."""
    rate: Vec
    """In body axes, less the station's own."""

    def place_of(self, point: Vec) -> Vec:
        return add(self.position, rotate_back(self.attitude, point))

    def velocity_of(self, point: Vec) -> Vec:
        return add(self.velocity, rotate_back(self.attitude, cross(self.rate, point)))

    @property
    def alignment(self) -> Vec:
        """Roll, pitch and yaw from the mated attitude."""
        return angles_of(relative_to(self.attitude, MATED))

    @property
    def axis_error(self) -> float:
        x, y, z = self.attitude[2]
        return math.atan2(math.hypot(y, z), x)

    @property
    def roll_error(self) -> float:
        """About the docking axis, which to the Orbiter is a yaw."""
        (xx, xy, _), (yx, yy, _), _ = relative_to(self.attitude, MATED)
        return abs(math.atan2(xy - yx, xx + yy))


def station_attitude(station: Station, seed: int) -> Mat:
    draw = stream(seed, "station attitude")
    return turned_by(vec(draw.normal(station.attitude, station.attitude_scatter)))
