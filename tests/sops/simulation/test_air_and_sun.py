"""Density against NRLMSIS, drag against theory, and sunlight against ERFA and geometry."""

import math

import erfa
import numpy as np
import pymsis
import pytest

from compool.units import FOOT
from principal_functions.dynamics.m50 import M50_TO_J2000
from scenarios.quantities.frames import sun_m50
from scenarios.quantities.timescales import Epoch
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.environment import Sky, make_environment
from sops.simulation.forces import density, is_sunlit, sun_direction, wind
from sops.simulation.settings import Settings
from sops.simulation.world import STEP, coasted
from tests.support.world import GMT, MASS, RADIUS, Bench, X, Y, Z, environment

KG_M3 = 515.378818
EARTH_RADIUS = 6_378_137 / FOOT


def log_density_errors(km):
    """Ours against NRLMSIS 2.1 at the equinox, over the latitudes that the ISS reaches."""
    longitudes, latitudes = np.arange(0.0, 360, 30), np.arange(-50.0, 51, 25)
    noon = np.datetime64("2023-03-21T12:00")
    msis = pymsis.calculate(noon, longitudes, latitudes, km, 150, 150, [[15] * 7])[0, :, :, 0, 0]
    places = erfa.gd2gc(1, np.radians(longitudes)[:, None], np.radians(latitudes), km * 1000.0)
    env = environment()[0]
    ours = [[density(env, tuple(r / FOOT), tuple(X)) for r in row] for row in places]
    return np.log(np.array(ours) * KG_M3 / msis)


@pytest.mark.parametrize("km", [200, 225, 275, 325, 375, 420, 475, 575, 675, 825, 975])
def test_density_follows_nrlmsis(km):
    errors = log_density_errors(km)
    assert np.sqrt(np.mean(errors**2)) < (0.15 if km < 500 else 0.25)


def test_density_falls_with_height_beyond_both_ends_of_its_table():
    env = environment()[0]
    heights = np.geomspace(50e3, 40_000e3, 200) / FOOT
    rho = np.array([density(env, (EARTH_RADIUS + h, 0.0, 0.0), tuple(X)) for h in heights])
    assert np.all(np.diff(rho) <= 0)
    assert 0 <= rho[-1] < 1e-30 < rho[0] < 1e-8


def test_the_air_is_densest_in_the_afternoon_and_turns_with_the_earth():
    env, hours = environment()[0], np.arange(0, 24, 1 / 3)
    ring = [(RADIUS * math.cos(a), RADIUS * math.sin(a), 0.0) for a in (hours - 12) * math.pi / 12]
    assert 14 <= hours[np.argmax([density(env, r, tuple(X)) for r in ring])] <= 15
    on_the_equator = wind(env, (EARTH_RADIUS, 0.0, 0.0), (0.0, 0.0, 0.0))
    assert np.multiply(on_the_equator, FOOT) == pytest.approx([0, 465.1, 0], abs=0.01)


def test_a_circular_orbit_decays_as_theory_says():
    """It loses 2π ρ (CD A / m) a² in a revolution, less what the air's own motion saves."""
    mu, ballistic = EGM96_8X8.mu, 1.3
    env, speed = environment(GravityField(mu, EARTH_RADIUS, ()), sun=Z), math.sqrt(mu / RADIUS)
    start = np.array([RADIUS, 0, 0, 0, speed, 0])
    end = coasted(env, start, ballistic, GMT, math.tau * RADIUS / speed)
    lost = RADIUS - 1 / (2 / np.linalg.norm(end[:3]) - end[3:] @ end[3:] / mu)
    rho, following_wind = density(env[0], tuple(start[:3]), tuple(Z)), 7.292115e-5 * RADIUS / speed
    expected = math.tau * rho * ballistic * RADIUS**2 * (1 - following_wind) ** 2
    assert lost == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("axis", "area"), [(X, 750), (Y, 2300), (Z, 3600)])
def test_the_orbiters_drag_depends_on_the_face_that_meets_the_air(axis, area):
    over_the_pole, speed = RADIUS * Z, 25_000.0
    orbiter, air = np.r_[over_the_pole, speed * axis], {"disturbance": 0.0, "density_scale": 3.0}
    bench = Bench(orbiter=orbiter, environment=air).run()
    rho = 3.0 * density(environment()[0], tuple(over_the_pole), tuple(X))
    slowing = (speed * axis - bench.world.v[0]) / STEP
    assert slowing == pytest.approx(0.5 * rho * speed**2 * 2.2 * area / MASS * axis, rel=1e-3)


def sun_error(epoch, days):
    env = make_environment(Settings(), Sky(GMT, np.eye(3), *sun_m50(epoch)), 0.0, 1)[0]
    ours = M50_TO_J2000 @ sun_direction(env, GMT + days * 86_400)
    day, fraction = epoch.tt
    return math.degrees(erfa.sepp(ours, -erfa.epv00(day, fraction + days)[0]["p"]))


@pytest.mark.parametrize("month", [1, 4, 7, 10])
def test_the_sun_follows_erfa(month):
    epoch = Epoch.parse(f"2023-{month:02}-03T00:00:00")
    assert sun_error(epoch, 0.125) < 1e-4
    assert max(sun_error(epoch, -3), sun_error(epoch, 5)) < 0.05


@pytest.mark.parametrize("beta", [0, 30, 60, 75])
def test_the_share_of_an_orbit_in_shadow_suits_the_suns_angle_to_it(beta):
    sun = math.cos(math.radians(beta)), 0.0, math.sin(math.radians(beta))
    angles = np.linspace(0, math.tau, 2000, endpoint=False)
    lit = [is_sunlit((RADIUS * math.cos(a), RADIUS * math.sin(a), 0.0), sun) for a in angles]
    horizon = math.sqrt(RADIUS**2 - EARTH_RADIUS**2)
    expected = math.acos(min(1.0, horizon / (RADIUS * sun[0]))) / math.pi
    assert 1 - np.mean(lit) == pytest.approx(expected, abs=1e-3)
    assert lit[0]
