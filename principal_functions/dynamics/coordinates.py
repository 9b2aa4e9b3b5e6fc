"""The coordinate transformations of STS 83-0006 §4.10. Angles are in radians."""

import math

import numpy as np

from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array, Matrix, Record
from principal_functions.numerics.protected import divide, square_root
from principal_functions.numerics.vectors import (
    Mat,
    Vec,
    combine,
    cross,
    mat,
    product,
    put_block,
    scale,
    transpose,
    unit,
)


@subroutine
def earth_fixed_to_m50_coord(m: Record, time: float) -> Mat:
    """The Earth's orientation at a GMT, by spin alone from its epoch (STS 83-0006 §4.10.2)."""
    lam = m.earth_rate * (time - m.t_epoch)
    clam, slam = math.cos(lam), math.sin(lam)
    x, y, pole = mat(m.m_m50toef_at_epoch)
    return transpose((combine(clam, x, slam, y), combine(-slam, x, clam, y), pole))


@subroutine
def quat_to_mat(q: Array) -> Mat:
    """The matrix of a scalar-first quaternion, not normalised (STS 83-0006 §4.10.8)."""
    w, x, y, z = q[0], q[1], q[2], q[3]
    return (
        (1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y - z * w), 2.0 * (x * z + y * w)),
        (2.0 * (x * y + z * w), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z - x * w)),
        (2.0 * (x * z - y * w), 2.0 * (y * z + x * w), 1.0 - 2.0 * (x * x + y * y)),
    )


@subroutine
def uvw_to_m50(r: Vec, v: Vec) -> Mat:
    """Columns: radial, along track and orbit normal (STS 83-0006 §4.10.10)."""
    u, w = unit(r), unit(cross(r, v))
    return transpose((u, cross(w, u), w))


@subroutine
def m50_to_lvlh(r: Vec, v: Vec) -> Mat:
    """Rows: ahead, against the orbit normal, and down (JSC-14393 §4.11.1b)."""
    y, z = unit(cross(v, r)), scale(-1.0, unit(r))
    return cross(y, z), y, z


@subroutine
def m50_to_sensor(m_body_to_sensor: Matrix, q_m50_body: Array, result: Matrix) -> None:
    """The radar's axes at the time of a mark (STS 83-0006 §4.2.8.2)."""
    put_block(result, 0, 0, product(mat(m_body_to_sensor), quat_to_mat(q_m50_body)))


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
