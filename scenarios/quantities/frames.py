"""Reference frames, to and from the M50 frame of the flight software.

Precession and nutation are IAU 2006/2000A. No Earth-orientation data is read: UT1 is taken as
UTC, and there is no polar motion.
"""

import re
from collections.abc import Callable

import numpy as np
from erfa import ufunc as erfa
from numpy.typing import ArrayLike, NDArray

from principal_functions.m50 import M50_TO_J2000
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import excerpt

Array = NDArray[np.float64]

# The rate of the Earth rotation angle (IERS Conventions 2010, eq. 5.15), in rad/s.
_EARTH_SPIN = np.array([0.0, 0.0, 2 * np.pi * 1.00273781191135448 / 86_400])
_GCRF_TO_J2000: Array = erfa.bp06(2451545.0, 0.0)[0]
_M50_TO_GCRF: Array = _GCRF_TO_J2000.T @ M50_TO_J2000


def to_m50(frame: str, epoch: Epoch, r: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    """Express a position and velocity in M50. Any length unit will do, with time in seconds."""
    rotation, spin = _orientation(frame, epoch)
    position = np.asarray(r, dtype=float)
    return position @ rotation, (np.asarray(v, dtype=float) + np.cross(spin, position)) @ rotation


def from_m50(frame: str, epoch: Epoch, r: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    """Express an M50 position and velocity in another frame."""
    rotation, spin = _orientation(frame, epoch)
    position = np.asarray(r, dtype=float) @ rotation.T
    return position, np.asarray(v, dtype=float) @ rotation.T - np.cross(spin, position)


def m50_to_itrf(epoch: Epoch) -> Array:
    """Give the matrix that turns M50 vectors into Earth-fixed ones."""
    gcrf_to_itrf: Array = erfa.c2t06a(*epoch.tt, *_ut1(epoch), 0.0, 0.0)
    return gcrf_to_itrf @ _M50_TO_GCRF


def sun_m50(epoch: Epoch) -> tuple[Array, Array]:
    """Give the unit vector from the Earth to the Sun in M50, and its rate per second."""
    earth = erfa.epv00(*epoch.tt)[0]
    position, velocity = -earth["p"] @ _M50_TO_GCRF, -earth["v"] @ _M50_TO_GCRF / 86_400
    distance = np.linalg.norm(position)
    direction = position / distance
    return direction, (velocity - direction * (direction @ velocity)) / distance


def frame_name(frame: str) -> str:
    """Give the standard name of a frame, or raise ValueError if it is not one that we know."""
    name = re.sub(r"[-_ ]", "", frame.upper())
    name = "ITRF" if re.fullmatch(r"ITRF[0-9]*|IG[SB][0-9]+", name) else _ALIASES.get(name, name)
    if name not in _FROM_M50:
        raise ValueError(f"unknown frame {excerpt(frame)}; use one of {', '.join(_FROM_M50)}")
    return name


def _ut1(epoch: Epoch) -> tuple[float, float]:
    # ERFA's UTC date stretches a day that has a leap second, which UT1 must not follow.
    day, fraction, _ = erfa.utcut1(*epoch.utc, 0.0)
    return day, fraction


def _m50_to_tod(epoch: Epoch) -> Array:
    gcrf_to_tod: Array = erfa.pnm06a(*epoch.tt)
    return gcrf_to_tod @ _M50_TO_GCRF


def _m50_to_teme(epoch: Epoch) -> Array:
    # TEME is defined by the 1982 mean sidereal time, which turns it into the Earth-fixed frame.
    rotation: Array = erfa.rz(-erfa.gmst82(*_ut1(epoch)), m50_to_itrf(epoch))
    return rotation


_FROM_M50: dict[str, Callable[[Epoch], Array]] = {
    "M50": lambda _: np.eye(3),
    "EME2000": lambda _: M50_TO_J2000,
    "GCRF": lambda _: _M50_TO_GCRF,
    "TEME": _m50_to_teme,
    "TOD": _m50_to_tod,
    "ITRF": m50_to_itrf,
}
_ALIASES = {
    "M1950": "M50",
    "TRUEOFDATE": "TOD",
    "J2000": "EME2000",
    "J2K": "EME2000",
    "ICRF": "GCRF",
    "ICRF2": "GCRF",
    "ICRF3": "GCRF",
    "GCRS": "GCRF",
    "ITRS": "ITRF",
    "ECEF": "ITRF",
}


def _orientation(frame: str, epoch: Epoch) -> tuple[Array, Array]:
    """Give the rotation from M50 to a frame, and the frame's own angular velocity."""
    name = frame_name(frame)
    return _FROM_M50[name](epoch), _EARTH_SPIN if name == "ITRF" else np.zeros(3)
