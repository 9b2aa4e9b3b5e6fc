import erfa
import numpy as np
import pymsis
import pytest
from scipy.spatial.transform import Rotation

from principal_functions.dynamics import acceleration as model
from principal_functions.dynamics.m50 import M50_TO_J2000
from tests.support.coasting import GMT, Coasting, R, V
from tests.support.orbits import NMI, RATE, leo

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.4.1.1")

FOOT, DAY = 0.3048, 86400.0
SLUG_PER_FT3 = 515.378818
ATTITUDE = Rotation.from_euler("zyx", [40, -25, 70], degrees=True).as_matrix()


@pytest.fixture
def gpc():
    return Coasting().run(1)


@pytest.fixture
def m(gpc):
    return gpc.model()


def geodetic(gpc, r, t):
    """Longitude, latitude and height in feet."""
    iloads, earth_fixed = gpc.iloads, gpc.field.to_earth_fixed(t) @ r
    return erfa.gc2gde(iloads.earth_radius_equator, iloads.ellipt, earth_fixed)


def sun(m, t):
    sdec, cdec1, cos_ra, sin_ra = model.solar_ephem(m, t)
    return np.array([cdec1 * cos_ra, cdec1 * sin_ra, sdec])


def bulge(m, t):
    return Rotation.from_euler("z", np.arctan2(m.sin_lag, m.cos_lag)).apply(sun(m, t))


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1.1")
def test_height_is_close_to_geodetic_height(gpc, m):
    places = [leo(h, 0, 90, 10, angle)[0] for h in (100, 350) for angle in range(0, 360, 5)]
    assert max(abs(model.h_ellipsoid(m, r) - geodetic(gpc, r, GMT)[2]) for r in places) < 11.5


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1.1")
def test_height_is_protected_when_the_ellipsoid_has_no_thickness(m):
    m.ellipt, m.m_m50toef_at_epoch = 1.0, np.eye(3)
    assert model.h_ellipsoid(m, (2.2e7, 0.0, 0.0)) == 2.2e7


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1.2")
def test_air_speed_is_the_rate_of_the_earth_fixed_position(gpc, m):
    turn = gpc.field.to_earth_fixed
    rate = (turn(GMT + 0.125) @ (R + V / 8) - turn(GMT - 0.125) @ (R - V / 8)) * 4
    assert turn(GMT) @ model.v_rel(m, V, R) == pytest.approx(rate, abs=1e-5)


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1.3")
def test_the_sun_follows_the_planetary_ephemeris_for_a_year(m):
    times = GMT + DAY * np.arange(0, 365, 3.0)
    new_year = sum(erfa.cal2jd(2023, 1, 1))
    true = -erfa.epv00(new_year, (times + 69.184) / DAY - 1)[0]["p"] @ M50_TO_J2000
    assert np.degrees(erfa.sepp(true, [sun(m, t) for t in times])).max() < 0.0235


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1.3")
def test_a_sun_at_the_pole_is_protected(m):
    m.los_zero, m.loc, m.losk3 = np.pi / 2, 0.0, 1.0000001
    assert model.solar_ephem(m, 0.0)[1:] == (0.0, 0.0, 0.0)


def test_density_is_near_nrlmsis_at_places_that_it_was_not_fitted_to(gpc, m):
    random = np.random.default_rng(3)
    errors = []
    for height, node, angle, seconds in random.uniform(
        [100, 0, 0, 0], [350, 360, 360, DAY], (200, 4)
    ):
        r, t = leo(height, 0, 51.6, node, angle)[0], GMT + int(seconds)
        longitude, latitude, feet = geodetic(gpc, r, t)
        when = np.datetime64("2023-03-24T12:00:00") + int(seconds)
        place = np.degrees(longitude), np.degrees(latitude), feet * FOOT / 1000
        true = pymsis.calculate(when, *place, 150, 150, [[15] * 7]).ravel()[0]
        errors.append(np.log(model.onorbit_density(m, r, t) * SLUG_PER_FT3 / true))
    assert np.sqrt(np.mean(np.square(errors))) < 0.08


@pytest.mark.parametrize(("height", "layer"), [(60, 0), (150, 0), (250, 1)])
@pytest.mark.parametrize("angle", [50, 230])
def test_density_has_a_layer_a_bulge_and_a_season(m, height, layer, angle):
    m.cbm2, t = 0.8, GMT + 80 * DAY
    r = leo(height, perigee=angle)[0]
    h = model.h_ellipsoid(m, r)
    profile, sine, above = np.array([1, h, 1 / h]), r[2] / np.linalg.norm(r), h - m.c_densea
    day = np.cos(erfa.sepp(r, bulge(m, t)) / 2) ** (2 * m.gdie)
    season = 0.8 * m.cbd1 * np.sign(sine) * sine**2 * above * np.exp(m.cbd2 * above)
    exponent = np.log(model.onorbit_density(m, r, t) / m.rref)
    assert exponent == pytest.approx(profile @ (m.abm[:, layer] + day * m.bm) + season, abs=1e-7)


def test_density_is_real_opposite_the_bulge(m):
    r = -2.2e7 * bulge(m, GMT)
    night = model.onorbit_density(m, r, GMT)
    m.cos_lag, m.sin_lag = m.cos_lag * 1.000001, m.sin_lag * 1.000001
    assert model.onorbit_density(m, r, GMT) == pytest.approx(night, rel=1e-9, abs=0)


def test_density_is_protected_at_zero_height(m):
    m.ellipt = 0.0
    density = model.onorbit_density(m, (m.earth_radius_equator, 0.0, 0.0), GMT)
    assert m.alt == 0.0
    assert 0.0 < density < m.rref


@pytest.mark.parametrize(("attack", "slip"), [(0, 0), (90, 0), (180, 0), (35, 20), (-120, -60)])
def test_the_drag_coefficient_follows_attack_and_sideslip(m, attack, slip):
    m.m_bodym50, m.kfactor = ATTITUDE, 1.3
    alpha, beta = np.radians([attack, slip])
    flow = np.array([np.cos(alpha) * np.cos(beta), np.sin(beta), np.sin(alpha) * np.cos(beta)])
    in_plane, side = m.cdf + m.cdn * abs(np.sin(alpha)) ** (2 * m.exp_shape_factor), abs(flow[1])
    coupling = m.cda * abs(np.sin(2 * beta)) * np.sin(alpha) ** 2
    wanted = 1.3 * (in_plane * (1 - side) + m.cds * side + coupling)
    assert model.orbiter_drag_coefficient(m, ATTITUDE @ flow * 25e3) == pytest.approx(wanted)


def test_the_drag_coefficient_is_protected_wing_first_and_at_rest(m):
    assert model.orbiter_drag_coefficient(m, (0.0, -25e3, 0.0)) == m.cds
    assert model.orbiter_drag_coefficient(m, (0.0, 0.0, 0.0)) == m.cdf
    m.m_bodym50 = np.eye(3) * 1.0000001
    assert model.orbiter_drag_coefficient(m, (0.0, 25e3, 0.0)) == pytest.approx(m.cds)


@pytest.mark.parametrize("atm", range(5))
def test_each_attitude_mode_has_its_own_ballistic_coefficient(gpc, m, atm):
    m.kfactor, m.target_kfactor = 1.5, 0.7
    m.pred_orb_cd, m.pred_orb_area, m.pred_orb_mass = 2.2, 3000.0, 7000.0
    air = V - RATE * np.cross(gpc.pool.base.earth_pole, R)
    flying = model.orbiter_drag_coefficient(m, air) * m.ref_orb_area / m.nav_curr_orb_mass
    predicted, target = 2.2 * 3000 / 7000, 2 * 0.7
    ballistic = (flying, predicted, target, predicted, target)[atm]
    wanted = -0.5 * model.onorbit_density(m, R, GMT) * ballistic * np.linalg.norm(air) * air
    assert model.accel_onorbit_drag(m, atm, R, V, GMT) == pytest.approx(wanted, rel=1e-12, abs=0)


@pytest.mark.parametrize(("t", "is_open"), [(99.9, 0), (100, 1), (200, 1), (200.1, 0)])
def test_the_vent_acts_in_its_window_and_the_bias_always(m, t, is_open):
    m.m_bodym50, m.vforce, m.tfon, m.tfoff = ATTITUDE, (0, 0, 8), 100, 200
    m.nav_curr_orb_mass, m.unmod_acc_bias = 8000, (1e-5, 2e-5, 3e-5)
    wanted = is_open * 1e-3 * ATTITUDE[:, 2] + m.unmod_acc_bias
    assert model.accel_onorbit_vent_and_thrust(m, 0, t) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("atm", "orbiter_filtered", "backup", "biased"),
    [(0, 1, 0, 1), (0, 1, 1, 0), (0, 0, 0, 0), (2, 1, 0, 0), (2, 0, 0, 1)],
)
def test_only_the_filtered_state_feels_the_bias(m, atm, orbiter_filtered, backup, biased):
    m.shuttle_filter_flag, m.orb_prop_sv, m.unmod_acc_bias = orbiter_filtered, backup, (1, 1, 1)
    assert model.accel_onorbit_vent_and_thrust(m, atm, GMT) == (biased,) * 3


def test_a_vehicle_without_mass_has_no_drag_or_vent(m):
    m.nav_curr_orb_mass, m.vforce, m.tfoff = 0.0, (1, 1, 1), 2 * GMT
    model.accel_onorbit(m, (4, 4, 1, 1, 0), R, V, GMT)
    assert not np.any([m.d, m.vent])
    assert m.alt == pytest.approx(200 * NMI, rel=0.05)
