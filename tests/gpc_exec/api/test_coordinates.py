"""The public transformations of STS 83-0006 §4.10.3 to §4.10.7."""

import math

import erfa
import numpy as np
import pytest

import gpc_exec

SITE = math.radians(28.6), math.radians(-80.7)


def test_a_site_is_in_metres_on_the_flights_ellipsoid():
    expected = erfa.gd2gce(6378166.0, 1 / 298.3, SITE[1], SITE[0], 100.0)
    assert gpc_exec.geodetic_to_ef(*SITE, 100.0) == pytest.approx(expected, abs=1e-3)


def test_the_axes_point_where_they_are_said_to():
    here = gpc_exec.geodetic_to_ef(*SITE, 0)
    up = gpc_exec.geodetic_to_ef(*SITE, 1) - here
    east = gpc_exec.geodetic_to_ef(SITE[0], SITE[1] + 1e-7, 0) - here
    both = np.array([east / np.linalg.norm(east), up]).T
    for matrix, expected in (
        (gpc_exec.ef_to_topdet(*SITE), [[0, 1, 0], [0, 0, -1]]),
        (gpc_exec.ef_to_runway(*SITE, math.pi / 2), [[1, 0, 0], [0, 0, -1]]),
        (gpc_exec.ef_to_scanner(*SITE, 0), [[0, -1, 0], [0, 0, 1]]),
    ):
        assert pytest.approx(np.array(expected), abs=1e-6) == (matrix @ both).T
    assert gpc_exec.sbody_to_m50([1, 0, 0, 0]) == pytest.approx(np.diag([-1, 1, -1]))


def test_degrees_and_a_quaternion_that_is_no_rotation_are_refused():
    with pytest.raises(gpc_exec.InputError, match="in radians"):
        gpc_exec.geodetic_to_ef(28.6, -80.7, 0)
    with pytest.raises(gpc_exec.InputError, match="length of 1"):
        gpc_exec.sbody_to_m50([1, 1, 0, 0])
