import csv

import erfa
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from principal_functions.dynamics import coordinates
from principal_functions.dynamics.m50 import M50_TO_J2000
from tests.support.coasting import Coasting, R, V

ARCSECOND = np.radians(1 / 3600)


def angle_between(a, b):
    return Rotation.from_matrix(np.array(a) @ np.transpose(b)).magnitude()


@pytest.mark.verifies("STS 83-0006 §4.10.2")
@pytest.mark.parametrize(("year", "day"), [(1985, 200), (2008, 366), (2023, 83), (2023, 370)])
@pytest.mark.parametrize(("days", "arcseconds"), [(0, 0.05), (1, 0.11), (14, 1.1)])
def test_the_earth_turns_as_the_iau_2006_model_does(year, day, days, arcseconds):
    gpc = Coasting(LAUNCH_YEAR=year, RNP_DAY=day)
    new_year, elapsed = sum(erfa.cal2jd(year, 1, 1)), day - 1 + days * 1.01
    true = erfa.c2t06a(new_year, elapsed + 65 / 86400, new_year, elapsed, 0, 0) @ M50_TO_J2000
    ours = coordinates.earth_fixed_to_m50_coord(gpc.model(), (elapsed + 1) * 86400)
    assert angle_between(ours, true.T) < arcseconds * ARCSECOND
    assert gpc.pool.base.earth_pole == pytest.approx(np.transpose(ours)[2])


@pytest.mark.verifies("STS 83-0006 §4.10.2")
def test_navigation_recomputes_the_matrix_for_a_new_day():
    gpc = Coasting().run(1)
    base = gpc.pool.base
    base.rnp_day, base.rnp_time_ul = 90, True
    gpc.run(3.84)
    assert (base.t_epoch, base.rnp_time_ul) == (90 * 86400, False)
    assert (base.m_m50toef_at_epoch == Coasting(RNP_DAY=90).pool.base.m_m50toef_at_epoch).all()


def test_m50_is_a_rotation_close_to_fk4():
    assert np.abs(M50_TO_J2000 @ M50_TO_J2000.T - np.eye(3)).max() < 1e-15
    fk5 = erfa.s2c(*erfa.fk45z(*erfa.c2s(np.eye(3)), 1950.0))
    assert angle_between(M50_TO_J2000, fk5.T) < 0.5 * ARCSECOND


def test_m50_matches_a_state_published_in_both_frames(reference_data):
    with (reference_data / "iss" / "m50_and_j2000.csv").open() as file:
        m50, j2000 = (np.array([float(row[k]) for k in "xyz"]) for row in csv.DictReader(file))
    assert np.linalg.norm(M50_TO_J2000 @ m50 - j2000 / 0.3048) < 0.01


@pytest.mark.verifies("STS 83-0006 §4.10.8")
def test_a_quaternion_gives_hamiltons_matrix():
    for q in Rotation.from_rotvec(np.random.default_rng(1).normal(size=(20, 3))):
        matrix = coordinates.quat_to_mat(np.roll(q.as_quat(), 1))
        assert np.array(matrix) == pytest.approx(q.as_matrix(), abs=1e-14)


@pytest.mark.verifies("STS 83-0006 §4.10.8")
def test_the_matrix_takes_m50_to_body():
    yawed_right, result = np.array([1.0, 0, 0, -1.0]) / np.sqrt(2), np.empty((3, 3))
    assert np.array(coordinates.quat_to_mat(yawed_right)) @ [0, 1, 0] == pytest.approx([1, 0, 0])
    nose_is_sensor_z = np.roll(np.eye(3), -1, axis=0)
    coordinates.m50_to_sensor(nose_is_sensor_z, yawed_right, result)
    assert result @ [0, 1, 0] == pytest.approx([0, 0, 1])


@pytest.mark.verifies("STS 83-0006 §4.10.10")
def test_uvw_axes_are_the_columns():
    wanted = Rotation.from_euler("ZXZ", [40, 51.6, 25], degrees=True).as_matrix()
    climbing = V + 1e-4 * R
    assert np.array(coordinates.uvw_to_m50(R, climbing)) == pytest.approx(wanted, abs=1e-14)
    u, v, w = wanted.T
    assert np.array(coordinates.m50_to_lvlh(R, climbing)) == pytest.approx(np.array([v, -w, -u]))


@pytest.mark.verifies("STS 83-0006 §4.10.10")
def test_uvw_is_protected_where_there_is_no_orbit_plane():
    up, zero = (2.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    assert coordinates.uvw_to_m50(up, up) == ((1.0, 0.0, 0.0), zero, zero)
    assert coordinates.uvw_to_m50(zero, up) == (zero, zero, zero)
