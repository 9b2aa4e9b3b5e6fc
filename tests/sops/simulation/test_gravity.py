"""The true field and integrator, against scipy and NASA's check cases."""

import csv
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation
from scipy.special import assoc_legendre_p_all

from compool.units import FOOT
from scenarios.quantities.frames import m50_to_itrf, to_m50
from scenarios.quantities.timescales import Epoch
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.forces import gravity
from sops.simulation.layout import MAX_DEGREE
from sops.simulation.world import coasted
from tests.support.world import GMT, ORBIT, RADIUS, Bench, environment

EARTH = Rotation.from_euler("zx", [1.1, 0.3]).as_matrix()
SIDEREAL_RATE = math.tau * 1.00273781191135448 / 86_400
REVOLUTION = 5520.0
_DIFFERENCES = np.array([1, -8, 8, -1]) / 12, np.array([-2, -1, 1, 2])


def potential(field, points):
    """All but the central term, at Earth-fixed points, from scipy's Legendre functions."""
    n, m, c, s = np.array(field.terms).T[..., None]
    r, longitude = np.linalg.norm(points, axis=1), np.arctan2(points[:, 1], points[:, 0])
    table = assoc_legendre_p_all(field.degree, field.degree, points[:, 2] / r, norm=True)[0]
    # From scipy's normalisation and phase to geodesy's.
    p = table[n[:, 0].astype(int), m[:, 0].astype(int)] * (-1) ** m * np.sqrt(np.where(m, 4, 2))
    waves = c * np.cos(m * longitude) + s * np.sin(m * longitude)
    return field.mu / r * ((field.radius / r) ** n * p * waves).sum(0)


def reference_gravity(field, r, seconds):
    to_earth = Rotation.from_euler("z", -SIDEREAL_RATE * seconds).as_matrix() @ EARTH
    (weights, offsets), h = _DIFFERENCES, 2000.0
    points = r + h * offsets[None, :, None] * np.eye(3)[:, None, :]
    gradient = potential(field, points.reshape(-1, 3) @ to_earth.T).reshape(3, 4) @ weights / h
    return gradient - field.mu * r / np.linalg.norm(r) ** 3


def random_field(degree):
    draw = np.random.default_rng(0).normal
    orders = [(n, m) for n in range(2, degree + 1) for m in range(n + 1)]
    terms = tuple((n, m, draw(0, 1e-7), draw(0, 1e-7) if m else 0.0) for n, m in orders)
    return GravityField(EGM96_8X8.mu, EGM96_8X8.radius, terms)


@pytest.mark.parametrize("field", [EGM96_8X8, random_field(MAX_DEGREE)], ids=["8x8", "36x36"])
def test_gravity_is_the_gradient_of_scipys_potential(field):
    env, rng = environment(field, earth=EARTH)[0], np.random.default_rng(1)
    for direction in Rotation.random(12, rng).apply([1, 0, 0]):
        r, seconds = direction * rng.uniform(21.5e6, 25e6), rng.uniform(-1e5, 1e5)
        expected = reference_gravity(field, r, seconds)
        assert gravity(env, tuple(r), GMT + seconds) == pytest.approx(expected, abs=1e-11)


def test_gravity_is_smooth_over_the_pole():
    env = environment()[0]
    over, beside = gravity(env, (0.0, 0.0, RADIUS), GMT), gravity(env, (1e-4, 0.0, RADIUS), GMT)
    assert over == pytest.approx(beside, abs=1e-9)


@pytest.fixture(scope="module")
def after_a_revolution():
    def rates(t, y):
        return np.concatenate([y[3:], reference_gravity(EGM96_8X8, y[:3], t)])

    return solve_ivp(rates, (0, REVOLUTION), ORBIT, "DOP853", rtol=1e-12, atol=1e-9).y[:, -1]


def test_both_vehicles_follow_scipys_orbit(after_a_revolution):
    bench = Bench((0, 0, 0), orbiter=ORBIT, field=EGM96_8X8, earth=EARTH).run(REVOLUTION)
    for r, v in zip(bench.world.r, bench.world.v, strict=True):
        assert math.dist(r, after_a_revolution[:3]) < 0.001
        assert math.dist(v, after_a_revolution[3:]) < 1e-6


def test_a_coast_follows_it_forwards_and_backwards(after_a_revolution):
    env = environment(earth=EARTH)
    forwards = coasted(env, ORBIT, 0.0, GMT, REVOLUTION)
    backwards = coasted(env, after_a_revolution, 0.0, GMT + REVOLUTION, -REVOLUTION)
    assert math.dist(forwards[:3], after_a_revolution[:3]) < 0.01
    assert math.dist(backwards[:3], ORBIT[:3]) < 0.01
    assert coasted(env, ORBIT, 0.0, GMT, 0.0).tolist() == ORBIT.tolist()


def test_the_coefficients_are_all_of_egm96_to_degree_8(reference_data):
    rows = np.loadtxt(reference_data / "gravity/egm96_21x21.txt", usecols=range(4))
    assert np.array_equal(EGM96_8X8.terms, rows[(rows[:, 0] >= 2) & (rows[:, 0] <= 8)])


def test_the_unnormalised_zonals_are_the_published_j2_and_j3():
    zonals = {n: -c for n, m, c, _ in EGM96_8X8.unnormalised() if m == 0}
    assert (zonals[2], zonals[3]) == pytest.approx((1.0826267e-3, -2.5326565e-6), rel=1e-7)


@pytest.mark.parametrize(("case", "metres"), [("02", 0.1), ("03A", 9.0)])
def test_eight_hours_of_nasas_check_cases(reference_data, case, metres):
    """NASA/TM-2015-218675, whose own simulations differ by up to 9 m on case 03A."""
    with (reference_data / "nesc/nesc_orbital_cases_02_03A_simB.csv").open() as file:
        rows = np.array([row[1:8] for row in csv.reader(file) if row[0] == case], float)
    gem_t1 = np.loadtxt(reference_data / "nesc/gemt1_4x4_normalised.csv", delimiter=",", skiprows=1)
    terms = tuple((int(n), int(m), c, s) for n, m, c, s in gem_t1) if case == "03A" else ()
    field = GravityField(3.98600436e14 / FOOT**3, 6_378_137 / FOOT, terms)
    epoch = Epoch.parse("2007-11-20T00:00:00")
    first, last = (np.ravel(to_m50("EME2000", epoch, r[1:4], r[4:])) / FOOT for r in rows[[0, -1]])
    ours = coasted(environment(field, earth=m50_to_itrf(epoch)), first, 0.0, GMT, rows[-1, 0])
    assert math.dist(ours[:3], last[:3]) * FOOT < metres
