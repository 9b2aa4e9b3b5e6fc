"""The station, which holds a steady attitude in LVLH, and where the Orbiter truly is from it."""

import math
from typing import NamedTuple

from principal_functions.numerics.attitudes import angles_of, axes_of, relative_to, turned_by
from principal_functions.numerics.vectors import (
    Mat,
    Vec,
    add,
    cross,
    dot,
    product,
    rotate,
    rotate_back,
    scale,
    sub,
    unit,
    vec,
)
from sops.readings import MATED, Layout
from sops.simulation.approach.settings import Station
from sops.simulation.noise import stream
from sops.simulation.rigid.orbiter import body_axes, orbiter
from sops.simulation.rigid.settings import Jets
from sops.simulation.world import World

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


class TrueStation:
    def __init__(self, station: Station, world: World, seed: int) -> None:
        self.attitude = station_attitude(station, seed)
        """Its rows are the station's axes, in LVLH."""
        self._port, self._world = station.port, world
        self._q, self._body_rate = world.state[0].q_m50_body, world.state[0].body_rate

    @property
    def range(self) -> float:
        """Between the centres of mass."""
        return math.dist(*self._world.r.tolist())

    def geometry(self) -> Geometry:
        (orbiter, r), (orbiter_velocity, v) = self._world.r.tolist(), self._world.v.tolist()
        spin = scale(1.0 / dot(r, r), cross(r, v))
        down, right = unit(scale(-1.0, r)), unit(scale(-1.0, spin))
        axes = product(self.attitude, (cross(right, down), right, down))
        to_body, apart = axes_of(self._q), sub(orbiter, r)
        drift = sub(sub(orbiter_velocity, v), cross(spin, apart))
        return Geometry(
            sub(rotate(axes, apart), self._port),
            rotate(axes, drift),
            relative_to(to_body, axes),
            sub(self._body_rate.tolist(), rotate(to_body, spin)),
        )
