import erfa
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from iloads import default_iloads
from principal_functions.dynamics import coordinates as t

ILOADS = default_iloads()
ELLIPSOID = ILOADS.earth_radius_equator, ILOADS.ellipt
SITES = np.random.default_rng(1).uniform((-1.5, 0, 0), (1.5, 2 * np.pi, 2 * np.pi), (40, 3))
"""Latitude, longitude and azimuth."""


def place(lat, lon, alt=0.0):
    return erfa.gd2gce(*ELLIPSOID, lon, lat, alt)


def north_east_up(lat, lon):
    """The directions in which a point moves as each of its coordinates grows."""
    site, steps = np.array([lat, lon, 0]), np.diag([1e-5, 1e-5, 1e3])
    moves = np.array([place(*site + h) - place(*site - h) for h in steps])
    return moves / np.linalg.norm(moves, axis=1, keepdims=True)


@pytest.mark.verifies("STS 83-0006 §4.10.3")
def test_geodetic_coordinates_give_erfas_position():
    for lat, lon, _ in [*SITES, (np.pi / 2, 0, 0)]:
        assert t.geodetic_to_ef(ILOADS, lat, lon, 1e6) == pytest.approx(
            place(lat, lon, 1e6), abs=1e-7
        )


@pytest.mark.verifies("STS 83-0006 §4.10.9")
@pytest.mark.parametrize(("alt", "feet"), [(0.0, 0.3), (1.5e6, 15.0)])
def test_a_position_gives_back_its_geodetic_coordinates(alt, feet):
    for lat, lon, _ in SITES:
        found = t.ef_to_geodetic(ILOADS, place(lat, lon, alt))
        assert found[1:] == (pytest.approx(lon, abs=1e-14), pytest.approx(alt, abs=0.01))
        assert abs(found[0] - lat) * ELLIPSOID[0] < feet


@pytest.mark.verifies("STS 83-0006 §4.10.9", "STS 83-0006 §3.5")
def test_the_poles_the_centre_and_the_edge_of_the_prime_meridian():
    polar = ELLIPSOID[0] * (1 - ELLIPSOID[1])
    south = t.ef_to_geodetic(ILOADS, np.array([0, 0, -polar - 100]))
    assert south == pytest.approx((-np.pi / 2, 0, 100))
    assert t.ef_to_geodetic(ILOADS, np.zeros(3)) == (0, 0, -ELLIPSOID[0])
    assert t.ef_to_geodetic(ILOADS, np.array([2e7, -1e-12, 0]))[1] == 0


@pytest.mark.verifies("STS 83-0006 §4.10.4", "STS 83-0006 §4.10.5", "STS 83-0006 §4.10.6")
def test_a_sites_axes_follow_the_ellipsoid():
    for lat, lon, az in SITES:
        north, east, up = north_east_up(lat, lon)
        ahead = Rotation.from_rotvec(-az * up).apply(north)
        left = np.cross(up, ahead)
        for ours, axes in (
            (t.ef_to_topdet(lat, lon), [north, east, -up]),
            (t.ef_to_runway(lat, lon, az), [ahead, -left, -up]),
            (t.ef_to_scanner(lat, lon, az), [ahead, left, up]),
        ):
            assert ours == pytest.approx(np.array(axes), abs=1e-9)


@pytest.mark.verifies("STS 83-0006 §4.10.7")
def test_the_structural_axes_are_the_bodys_turned_half_way_about_y():
    for m50_to_body in Rotation.from_rotvec(SITES):
        expected = m50_to_body.inv() * Rotation.from_euler("y", np.pi)
        ours = t.sbody_to_m50(np.roll(m50_to_body.as_quat(), 1))
        assert ours == pytest.approx(expected.as_matrix(), abs=1e-14)
