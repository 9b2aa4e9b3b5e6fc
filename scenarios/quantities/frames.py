"""Reference frames, to and from the M50 frame of the flight software.

Precession and nutation are IAU 2006/2000A. The Earth-fixed frames of files take UT1 and polar
motion from the IERS tables. A flight has the nominal Earth instead, with UT1 as UTC and no polar
motion, so that it repeats whichever tables are installed.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from erfa import ufunc as erfa
from numpy.typing import ArrayLike, NDArray

from principal_functions.dynamics.m50 import M50_TO_J2000
from scenarios.quantities.earth_orientation import Orientation, orientation
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import excerpt

Array = NDArray[np.float64]

# The rate of the Earth rotation angle (IERS Conventions 2010, eq. 5.15), in rad/s.
_EARTH_SPIN = np.array([0.0, 0.0, 2 * np.pi * 1.00273781191135448 / 86_400])
_GCRF_TO_J2000: Array = erfa.bp06(2451545.0, 0.0)[0]
_M50_TO_GCRF: Array = _GCRF_TO_J2000.T @ M50_TO_J2000
EQUATOR_TO_ECLIPTIC: Array = erfa.rx(erfa.obl80(2451545.0, 0.0), np.eye(3))
"""A turn through the IAU 1976 obliquity of J2000."""


class Frame(NamedTuple):
    rotation: Callable[[Epoch], Array]
    """From M50."""
    spin: Callable[[Epoch], Array] | None = None
    """Its own angular velocity, if it turns with the Earth."""
    needs_epoch: bool = False
    """It is held as it was at some instant, which must be given."""


def to_m50(
    frame: str | Frame, epoch: Epoch, r: ArrayLike, v: ArrayLike, frame_epoch: Epoch | None = None
) -> tuple[Array, Array]:
    """Express a position and velocity in M50. Any length unit will do, with time in seconds.

    A frame that does not turn with the Earth is held as it was at `frame_epoch`, if that is given.
    """
    rotation, spin = _orientation(frame, epoch, frame_epoch)
    position = np.asarray(r, dtype=float)
    return position @ rotation, (np.asarray(v, dtype=float) + np.cross(spin, position)) @ rotation


def from_m50(frame: str | Frame, epoch: Epoch, r: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    """Express an M50 position and velocity in another frame."""
    rotation, spin = _orientation(frame, epoch, None)
    position = np.asarray(r, dtype=float) @ rotation.T
    return position, np.asarray(v, dtype=float) @ rotation.T - np.cross(spin, position)


def m50_to_itrf(epoch: Epoch) -> Array:
    """Give the matrix that turns M50 vectors into the axes of the nominal Earth."""
    gcrf_to_itrf: Array = erfa.c2t06a(*epoch.tt, *_nominal_ut1(epoch), 0.0, 0.0)
    return gcrf_to_itrf @ _M50_TO_GCRF


NOMINAL_EARTH = Frame(m50_to_itrf, lambda _: _EARTH_SPIN)


def sun_m50(epoch: Epoch) -> tuple[Array, Array]:
    """Give the unit vector from the Earth to the Sun in M50, and its rate per second."""
    earth = erfa.epv00(*epoch.tt)[0]
    position, velocity = -earth["p"] @ _M50_TO_GCRF, -earth["v"] @ _M50_TO_GCRF / 86_400
    distance = np.linalg.norm(position)
    direction = position / distance
    return direction, (velocity - direction * (direction @ velocity)) / distance


def frame_name(frame: str, has_epoch: bool = False) -> str:
    """Give the standard name of a frame, or raise ValueError if it is not one that we can use."""
    name = re.sub(r"^EARTH|EARTH$", "", re.sub(r"[-_ ]", "", frame.upper()))
    name = "ITRF" if _REALISATION.fullmatch(name) else _ALIASES.get(name, name)
    if name not in FRAMES:
        known = (name for name, each in FRAMES.items() if has_epoch or not each.needs_epoch)
        raise ValueError(f"unknown frame {excerpt(frame)}; use one of {', '.join(known)}")
    if FRAMES[name].needs_epoch and not has_epoch:
        raise ValueError(f"{excerpt(frame)} is a frame of some epoch, and none is given for it")
    return name


def _orientation(
    frame: str | Frame, epoch: Epoch, frame_epoch: Epoch | None
) -> tuple[Array, Array]:
    if isinstance(frame, str):
        frame = FRAMES[frame_name(frame, has_epoch=frame_epoch is not None)]
    if frame.spin is None:
        return frame.rotation(frame_epoch or epoch), np.zeros(3)
    return frame.rotation(epoch), frame.spin(epoch)


def _nominal_ut1(epoch: Epoch) -> tuple[float, float]:
    # ERFA's UTC date stretches a day that has a leap second, which UT1 must not follow.
    day, fraction, _ = erfa.utcut1(*epoch.utc, 0.0)
    return day, fraction


def _measured(epoch: Epoch) -> Orientation:
    day, fraction = epoch.tai
    return orientation(day - 2_400_000.5 + fraction)


def _m50_to_mod(epoch: Epoch) -> Array:
    # IAU 1976, as GMAT and STK have it. The equinox of IAU 2006 draws away by 0.1 m a year.
    rotation: Array = erfa.pmat76(*epoch.tt) @ M50_TO_J2000
    return rotation


def _m50_to_tod(epoch: Epoch) -> Array:
    gcrf_to_tod: Array = erfa.pnm06a(*epoch.tt)
    return gcrf_to_tod @ _M50_TO_GCRF


def _m50_to_teme(epoch: Epoch) -> Array:
    # TEME is the Earth turned back by the 1982 mean sidereal time, so UT1 cancels.
    rotation: Array = erfa.rz(-erfa.gmst82(*_nominal_ut1(epoch)), m50_to_itrf(epoch))
    return rotation


def _m50_to_cirs(epoch: Epoch) -> Array:
    gcrf_to_cirs: Array = erfa.c2i06a(*epoch.tt)
    return gcrf_to_cirs @ _M50_TO_GCRF


def _m50_to_gtod(epoch: Epoch) -> Array:
    day, fraction = epoch.tai
    angle = erfa.era00(day, fraction + _measured(epoch).ut1_minus_tai / 86_400)
    rotation: Array = erfa.rz(angle, _m50_to_cirs(epoch))
    return rotation


def _polar_motion(epoch: Epoch) -> Array:
    _, x, y = _measured(epoch)
    rotation: Array = erfa.pom00(x, y, erfa.sp00(*epoch.tt))
    return rotation


def _m50_to_measured_itrf(epoch: Epoch) -> Array:
    return _polar_motion(epoch) @ _m50_to_gtod(epoch)


FRAMES = {
    "M50": Frame(lambda _: np.eye(3)),
    "EME2000": Frame(lambda _: M50_TO_J2000),
    "GCRF": Frame(lambda _: _M50_TO_GCRF),
    "J2000_ECLIPTIC": Frame(lambda _: EQUATOR_TO_ECLIPTIC @ M50_TO_J2000),
    "MOD": Frame(_m50_to_mod),
    "TOD": Frame(_m50_to_tod),
    "TEME": Frame(_m50_to_teme),
    "CIRS": Frame(_m50_to_cirs),
    "GTOD": Frame(_m50_to_gtod, lambda _: _EARTH_SPIN),
    "ITRF": Frame(_m50_to_measured_itrf, lambda epoch: _polar_motion(epoch) @ _EARTH_SPIN),
    "MOE": Frame(_m50_to_mod, needs_epoch=True),
    "TOE": Frame(_m50_to_tod, needs_epoch=True),
    "TEMEOFEPOCH": Frame(_m50_to_teme, needs_epoch=True),
    "ALIGN": Frame(_m50_to_measured_itrf, needs_epoch=True),
}
# Without separators, and without the EARTH that GMAT puts before a name and CCSDS after it.
_OTHER_NAMES = {
    "M50": "M1950 B1950",
    "EME2000": "J2000 J2000A J2K MJ2000EQ MEME MEME2000",
    "GCRF": "ICRF ICRF1 ICRF2 ICRF3 GCRF1 GCRF2 GCRF3 GCRS INERTIAL",
    "J2000_ECLIPTIC": "J2000ECLIPTIC ECLIPJ2000 MJ2000EC",
    "MOD": "MEANOFDATE MODEQ",
    "TOD": "TRUEOFDATE TODEQ",
    "TEME": "TEMEOFDATE",
    "CIRS": "CIRF",
    "GTOD": "TDR EFG PEF TIRS TIRF",
    "ITRF": "ITRS ECEF ECF FIXED BODYFIXED GRC",
    "MOE": "MEANOFEPOCH MOEEQ",
    "TOE": "TRUEOFEPOCH TOEEQ",
    "ALIGN": "ALIGNMENTATEPOCH",
}
_ALIASES = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}
_REALISATION = re.compile(r"ITRF?[0-9]*|DTRF[0-9]+|IG[SB][0-9]+|WGS84(\(?G[0-9]+\)?)?")
