"""A spacecraft's state, and checks that it can be an orbit of the Earth."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from scenarios.formats.ephemerides.maneuver import Maneuver
from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.text.errors import InputError, Location

FEET_PER_KM = convert(1.0, "km", "ft")
STATION: dict[str, Any] = {"mass": 32000.0, "drag_area": 17000.0, "drag_coefficient": 2.5}
"""For a target whose drag is not given: about the ISS's, in slugs and ft²."""

# WGS 84, in kilometres. These serve checks only; nothing is flown with them.
MU = 398_600.4418
_POLAR_RADIUS = 6356.752
_EQUATORIAL_RADIUS = 6378.137
_LOWEST_PERIGEE = 100.0
_LOW_ORBIT_RADII = (6450.0, 7400.0)
_KM_PER_UNIT = {
    "feet": 1 / FEET_PER_KM,
    "metres": 0.001,
    "kilometres": 1.0,
    "nautical miles": 1.852,
    "miles": 1.609344,
    "Earth radii": _EQUATORIAL_RADIUS,
    "thousands of kilometres": 1000.0,
}


@dataclass(frozen=True, eq=False)
class OrbitState:
    """A state in M50 feet and ft/s, with the mass (slug) and drag area (ft²) if they are known."""

    name: str
    epoch: Epoch
    r: Array
    v: Array
    location: Location
    mass: float | None = None
    drag_area: float | None = None
    drag_coefficient: float | None = None
    maneuvers: tuple[Maneuver, ...] = ()
    """In order of ignition. The state already includes those before its epoch."""
    designator: str = ""
    """The international one, such as 1998-067A, if its file gave one."""

    def state_at(self, epoch: Epoch | None) -> Self:
        """A lone state has no other to give. Whoever reads it must carry it to the epoch."""
        return self

    def checked(self) -> Self:
        """Refuse a state that cannot be flown, at the place where it was written."""
        try:
            check_orbit(self.r, self.v)
        except ValueError as fault:
            raise InputError(str(fault), self.location) from None
        return self


def cd_area_per_mass(state: OrbitState) -> float:
    return (state.drag_coefficient or 0.0) * (state.drag_area or 0.0) / (state.mass or 1.0)


def check_orbit(r: ArrayLike, v: ArrayLike) -> None:
    """Raise ValueError unless this state (feet, ft/s) is on an ellipse that stays above 100 km."""
    position, velocity = (np.asarray(vector, dtype=float) / FEET_PER_KM for vector in (r, v))
    radius, speed = math.hypot(*position), math.hypot(*velocity)
    if not math.isfinite(radius + speed):
        raise ValueError("the state is not finite")
    check_outside_earth(radius, "feet")
    escape_speed = math.sqrt(2 * MU / radius)
    if speed >= escape_speed:
        raise ValueError(
            f"the orbit is not elliptic: {speed:,.3f} km/s at {radius:,.0f} km from the Earth's "
            f"centre is over the escape speed of {escape_speed:.3f} km/s; check the units"
        )
    semi_latus_rectum = math.hypot(*np.cross(position, velocity)) ** 2 / MU
    inverse_axis = 2 / radius - speed**2 / MU
    eccentricity = math.sqrt(max(0.0, 1 - semi_latus_rectum * inverse_axis))
    perigee = semi_latus_rectum / (1 + eccentricity) - _EQUATORIAL_RADIUS
    if perigee < _LOWEST_PERIGEE:
        hint = "; check the velocity's units and frame" if perigee < 0 else ""
        raise ValueError(
            f"the perigee height is {perigee:,.1f} km, under the limit of "
            f"{_LOWEST_PERIGEE:.0f} km{hint}"
        )


def check_outside_earth(radius_km: float, read_as: str) -> None:
    """Raise ValueError for a radius inside the Earth, naming a unit that would make it an orbit."""
    if radius_km >= _POLAR_RADIUS:
        return
    cause = f"the position is inside the Earth, {radius_km:,.1f} km from its centre"
    number = radius_km / _KM_PER_UNIT[read_as]
    low, high = _LOW_ORBIT_RADII
    likely = [unit for unit, size in _KM_PER_UNIT.items() if low < number * size < high]
    if likely:
        cause += f"; this looks like a units mistake: {' or '.join(likely)} read as {read_as}"
    raise ValueError(cause)
