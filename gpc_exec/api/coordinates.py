"""The transformations of STS 83-0006 §4.10.3 to §4.10.7, in metres and radians."""

import math

from numpy.typing import ArrayLike

from compool.units import FOOT
from gpc_exec.api.user_code.calls import checked
from iloads import default_iloads
from principal_functions.dynamics import coordinates
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.text.errors import InputError


def geodetic_to_ef(latitude: float, longitude: float, height: float) -> Array:
    """The Earth-fixed position of a point, in metres, from its geodetic angles in radians.

    The height is above the flight software's ellipsoid, whose radius is 6,378,166 m and whose
    flattening is 1/298.3. That is 29 m larger than WGS 84.
    """
    return FOOT * coordinates.geodetic_to_ef(
        default_iloads(), _latitude(latitude), longitude, height / FOOT
    )


def ef_to_topdet(latitude: float, longitude: float) -> Matrix:
    """The matrix that takes an Earth-fixed vector to north, east and down, at a geodetic place."""
    return coordinates.ef_to_topdet(_latitude(latitude), longitude)


def ef_to_runway(latitude: float, longitude: float, azimuth: float) -> Matrix:
    """The matrix that takes an Earth-fixed vector to along a runway, right and down.

    The runway heads `azimuth` radians east of north.
    """
    return coordinates.ef_to_runway(_latitude(latitude), longitude, azimuth)


def ef_to_scanner(latitude: float, longitude: float, azimuth: float) -> Matrix:
    """The matrix that takes an Earth-fixed vector to a landing scanner's boresight, left and up.

    The boresight heads `azimuth` radians east of north.
    """
    return coordinates.ef_to_scanner(_latitude(latitude), longitude, azimuth)


def sbody_to_m50(quaternion: ArrayLike) -> Matrix:
    """The matrix that takes a vector in structural axes, which point aft, right and up, to M50.

    The quaternion is as Q_FIFTY_BODY holds it: from M50 to body axes, with its scalar first.
    """
    q = checked(quaternion, (4,), "sbody_to_m50 was given a quaternion")
    if not math.isclose(size := math.hypot(*q), 1.0, abs_tol=1e-3):
        raise InputError(f"a rotation's quaternion has a length of 1, not {size:g}")
    return coordinates.sbody_to_m50(q / size)


def _latitude(radians: float) -> float:
    if not abs(radians) <= math.pi / 2:
        raise InputError(f"a latitude is in radians, from −π/2 to π/2, not {radians:g}")
    return radians
