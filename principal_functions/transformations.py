"""The transformations of STS 83-0006 §4.10 that no cyclic task needs: sites, and the structure.

Angles are in radians. The others are in principal_functions.dynamics.coordinates.
"""

import math

import numpy as np

from iloads import ILoads
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import divide, square_root


def geodetic_to_ef(iloads: ILoads, lat_geod: float, lon: float, alt: float) -> Array:
    """The Earth-fixed position of a point above the ellipsoid (STS 83-0006 §4.10.3)."""
    cos, sin, squash = math.cos(lat_geod), math.sin(lat_geod), (1.0 - iloads.ellipt) ** 2
    normal = divide(iloads.earth_radius_equator, square_root(cos * cos + squash * sin * sin))
    from_axis, above_equator = (normal + alt) * cos, (squash * normal + alt) * sin
    return np.array([from_axis * math.cos(lon), from_axis * math.sin(lon), above_equator])


def ef_to_topdet(lat_geod: float, lon: float) -> Matrix:
    """Rows: north, east and down (STS 83-0006 §4.10.4)."""
    clat, slat, clon, slon = math.cos(lat_geod), math.sin(lat_geod), math.cos(lon), math.sin(lon)
    north, down = (-clon * slat, -slon * slat, clat), (-clon * clat, -slon * clat, -slat)
    return np.array([north, (-slon, clon, 0.0), down])


def ef_to_runway(lat_geod: float, lon: float, az: float) -> Matrix:
    """Rows: along a runway that heads `az` east of north, right and down (STS 83-0006 §4.10.5)."""
    cos, sin = math.cos(az), math.sin(az)
    heading = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])
    return np.asarray(heading @ ef_to_topdet(lat_geod, lon))


def ef_to_scanner(lat_geod: float, lon: float, az: float) -> Matrix:
    """Rows: along a landing scanner's boresight, left and up (STS 83-0006 §4.10.6)."""
    return np.diag([1.0, -1.0, -1.0]) @ ef_to_runway(lat_geod, lon, az)


def sbody_to_m50(q_fifty_body: Array) -> Matrix:
    """Columns: the structural axes, which point aft, right and up (STS 83-0006 §4.10.7)."""
    body_to_m50 = np.array(quat_to_mat(q_fifty_body)).T
    return np.asarray(body_to_m50 @ np.diag([-1.0, 1.0, -1.0]))


def ef_to_geodetic(iloads: ILoads, r_ef: Array) -> tuple[float, float, float]:
    """Latitude, longitude from 0 to 2π, and altitude, with no iteration (STS 83-0006 §4.10.9)."""
    x, y, z = r_ef.tolist()
    lon = math.atan2(y, x) % math.tau % math.tau  # Once can round a tiny negative angle up to 2π.
    r = math.hypot(x, y, z)
    flatcon = 1.0 - (1.0 - iloads.ellipt) ** 2
    sin_p, cos_p = divide(z, r), divide(math.hypot(x, y), r)
    shape = square_root(1.0 + divide(flatcon * sin_p * sin_p, 1.0 - flatcon))
    rad_p = divide(iloads.earth_radius_equator, shape)
    del_ = divide(flatcon * sin_p * cos_p, 1.0 - flatcon * cos_p * cos_p)
    del_lat = divide(rad_p * del_, r)
    return math.atan2(sin_p, cos_p) + del_lat, lon, (r - rad_p) * (1.0 - 0.5 * del_ * del_lat)
