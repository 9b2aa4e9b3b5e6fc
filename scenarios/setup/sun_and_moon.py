"""How far the forces that no model here has would move a vehicle: the Sun, the Moon and light.

It is a first-order estimate. Each force is a series of small kicks along a Keplerian orbit, and
each kick is carried to the end on a Keplerian orbit of its own.
"""

import math

import erfa
import numpy as np

from scenarios.formats.ephemerides.state import FEET_PER_KM, MU
from scenarios.quantities.frames import Array, from_m50
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert

_MU_SUN, _MU_MOON, _AU, _EARTH_RADIUS = 1.32712440e11, 4902.800, erfa.DAU / 1000, 6378.137
_LIGHT_PRESSURE = 4.56e-6
"""In N/m², at the Earth's distance from the Sun."""
_LIGHT_PER_DRAG = 1.3 / 2.2
"""Typical coefficients of light pressure and of drag, which are taken to act on one area."""
_LOWEST_APOGEE_KM = 800.0
"""Below this, the doubt in the air's density moves a vehicle further than these forces do."""
_NOTABLE_KM = 0.1
_KICKS_PER_RADIAN, _MOST_KICKS, _MOST_SKIES = 10, 100_000, 1500
_KICK = 1e-7
"""In km/s."""


def left_out_forces(
    name: str, state: Array, epoch: Epoch, span: float, cd_area_per_mass: float
) -> list[str]:
    """A warning, if they matter to this M50 state, in feet, over `span` seconds."""
    r, v = (each / FEET_PER_KM for each in from_m50("EME2000", epoch, state[:3], state[3:]))
    radius, speed_squared = math.hypot(*r), float(v @ v)
    if not (span and 0 < speed_squared * radius < 2 * MU):
        return []
    axis, e = 1 / (2 / radius - speed_squared / MU), eccentricity(state)
    if axis * (1 + e) - _EARTH_RADIUS < _LOWEST_APOGEE_KM:
        return []
    fastest = math.sqrt(MU * (1 + e) / (axis * (1 - e)) ** 3)
    count = min(_MOST_KICKS, 20 + int(abs(span) * fastest * _KICKS_PER_RADIAN))
    area_per_mass = _LIGHT_PER_DRAG * convert(cd_area_per_mass, "ft^2/slug", "m^2/kg")
    km = _displacement(r, v, epoch, span, area_per_mass, count)
    if km < _NOTABLE_KM:
        return []
    size, hours = (f"{x:.2g}" if x < 10 else f"{x:,.0f}" for x in (km, abs(span) / 3600))
    return [
        "the Sun, the Moon and light pressure are not modelled; on so high an orbit they would "
        f"move {name} by about {size} km in {hours} h"
    ]


def eccentricity(state: Array) -> float:
    """Of an M50 state in feet."""
    r, v = state[:3] / FEET_PER_KM, state[3:] / FEET_PER_KM
    return math.hypot(*(np.cross(v, np.cross(r, v)) / MU - r / math.hypot(*r)))


def _displacement(
    r: Array, v: Array, epoch: Epoch, span: float, area_per_mass: float, count: int
) -> float:
    times = (np.arange(count) + 0.5) * span / count
    places, velocities = _coasted(r[np.newaxis], v[np.newaxis], times)
    sun, moon = _sun_and_moon(epoch, times)
    push = _tide(_MU_SUN, sun, places) + _tide(_MU_MOON, moon, places)
    sunward = sun / _sizes(sun)
    along = (places * sunward).sum(axis=1, keepdims=True)
    is_lit = (along > 0) | (_sizes(places - along * sunward) > _EARTH_RADIUS)
    push -= is_lit * sunward * _LIGHT_PRESSURE * area_per_mass / 1000
    kicks = _KICK * push / _sizes(push)
    ahead, behind = (_coasted(places, velocities + k, span - times)[0] for k in (kicks, -kicks))
    return math.hypot(*((ahead - behind) / (2 * _KICK) * _sizes(push) * span / count).sum(axis=0))


def _sun_and_moon(epoch: Epoch, times: Array) -> tuple[Array, Array]:
    """In km. ERFA is slow, so most are interpolated."""
    nodes = np.linspace(times.min(), times.max(), min(_MOST_SKIES, 3 + int(np.ptp(times) / 3600)))
    start = np.datetime64(epoch.iso("TT")) - np.datetime64("2000-01-01T12:00")
    days = start / np.timedelta64(1, "D") + nodes / erfa.DAYSEC
    # The ufunc does not warn after 2100, when its Sun is still good enough.
    bodies = -erfa.ufunc.epv00(erfa.DJ00, days)[0]["p"], erfa.moon98(erfa.DJ00, days)["p"]
    sun, moon = (np.column_stack([np.interp(times, nodes, x) for x in b.T]) for b in bodies)
    return sun * _AU, moon * _AU


def _tide(mu: float, body: Array, places: Array) -> Array:
    """Its pull on the vehicle, less its pull on the Earth."""
    return mu * ((body - places) / _sizes(body - places) ** 3 - body / _sizes(body) ** 3)


def _coasted(r: Array, v: Array, seconds: Array) -> tuple[Array, Array]:
    """Rows of states on their ellipses, by Lagrange's f and g in the change of anomaly."""
    radius, time = _sizes(r), seconds[:, np.newaxis]
    axis = 1 / (2 / radius - _sizes(v) ** 2 / MU)
    rate = np.sqrt(MU / axis**3)
    e_cos, e_sin = 1 - radius / axis, (r * v).sum(axis=1, keepdims=True) / (rate * axis**2)
    first, e = np.arctan2(e_sin, e_cos), np.hypot(e_sin, e_cos)
    mean = (first - e_sin + rate * time) % math.tau
    anomaly = np.full_like(mean, math.pi)  # From which Newton's method always converges.
    for _ in range(30):
        step = (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        anomaly -= step
        if np.abs(step).max() < 1e-12:
            break
    sine, versine = np.sin(anomaly - first), 1 - np.cos(anomaly - first)
    g = (radius / axis * sine + e_sin * versine) / rate
    place = (1 - axis / radius * versine) * r + g * v
    f_rate = -rate * axis**2 * sine / (radius * _sizes(place))
    return place, f_rate * r + (1 - axis / _sizes(place) * versine) * v


def _sizes(rows: Array) -> Array:
    return np.asarray(np.linalg.norm(rows, axis=1, keepdims=True))
