"""The drifts, against Hill's equations and scipy, and the search for the worst cut-off."""

import math

import numpy as np
import pytest

from gpc_exec.flight.telemetry import Burn
from gpc_exec.results.closest_approach import closest_approach
from gpc_exec.results.history import Track
from gpc_exec.safety.drifts import BurnDrifts
from gpc_exec.safety.worst_cutoff import search_fractions
from scenarios.schema.keep_out import KeepOut
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.forces import wind
from sops.simulation.frames import lvlh_axes, state_from_curvilinear
from sops.simulation.motion import drag
from tests.support.orbits import propagate
from tests.support.world import GMT, MASS, RADIUS, VACUUM, environment

DAY, MU, EARTH = 86400.0, EGM96_8X8.mu, EGM96_8X8.radius
RATE = math.sqrt(MU / RADIUS**3)
TARGET = RADIUS * np.array([1, 0, 0, 0, 0.6 * RATE, 0.8 * RATE])
SPHERICAL = environment(GravityField(MU, EARTH, ()), environment=VACUUM)


def point_mass(r, t=0.0):
    return -MU * r / np.linalg.norm(r) ** 3


def drifts_of(position, dv, world=SPHERICAL, velocity=(0, 0, 0), seconds=DAY):
    """Of an impulse, from this relative state."""
    before = state_from_curvilinear(TARGET, np.array(position), np.array(velocity, float))
    after = before + np.append(np.zeros(3), dv @ lvlh_axes(before))
    truth = Track(np.array([0, 1e-9]), np.array([before, after]), np.array([TARGET, TARGET]))
    return BurnDrifts(truth, Burn("B", 0.0, dv, "RCS", cutoff=1e-9), world, MASS, seconds)


def hill(position, velocity, time):
    """The closed form, with X ahead, Y right and Z down."""
    (x, y, z), (u, v, w), angle = position, np.array(velocity) / RATE, RATE * time
    sin, cos = np.sin(angle), np.cos(angle)
    ahead = x + 6 * z * (angle - sin) + u * (4 * sin - 3 * angle) + 2 * w * (1 - cos)
    return np.stack([ahead, y * cos + v * sin, z * (4 - 3 * cos) + 2 * u * (cos - 1) + w * sin], 1)


@pytest.mark.parametrize("fraction", [0, 0.3, 1])
def test_a_days_drift_follows_hills_equations(fraction):
    position, dv = (-900, 40, 10), np.array([0.03, -0.05, 0.1])
    track = drifts_of(position, dv).track(fraction)
    linear = hill(position, fraction * dv, track.time)
    assert np.abs(linear).max() > 1500
    assert np.abs(track.relative_position() - linear).max() < 0.3


@pytest.mark.long
def test_a_days_drift_with_oblateness_and_drag_is_scipys():
    j2 = 1.0826e-3
    world = environment(GravityField(MU, EARTH, ((2, 0, -j2 / 5**0.5, 0.0),)), ballistic=1.3)
    env = world[0]

    def oblate(r, t):
        squared = r @ r
        shape = np.array([1, 1, 3]) - 5 * r[2] ** 2 / squared
        return point_mass(r) * (1 + 1.5 * j2 * EARTH**2 / squared * shape)

    def a_day_on(state, ballistic):
        def air(r, v, t):
            return np.array(drag(env, tuple(r), wind(env, tuple(r), tuple(v)), ballistic, t))

        return propagate(state[:3], state[3:], DAY, oblate, GMT, air)[0]

    track = drifts_of((-900, 40, 10), np.array([0.1, 0, 0.2]), world).track(1)
    apart = a_day_on(track.orbiter[1], env.cd_areas.mean() / MASS) - a_day_on(TARGET, 1.3)
    assert np.linalg.norm(apart) > 10_000
    assert math.dist(apart, (track.orbiter - track.target)[-1, :3]) < 2


def test_a_long_burn_is_cut_off_at_its_time_and_not_throttled():
    push, times = np.array([0, 1e-3, 2e-3]), np.linspace(0, 600, 21)
    start = state_from_curvilinear(TARGET, np.array([-3e3, 0, 0]), np.zeros(3))

    def flown(state, seconds, extra=None):
        return np.concatenate(propagate(state[:3], state[3:], seconds, point_mass, 0, extra))

    orbiter = [start, *(flown(start, time, lambda *_: push) for time in times[1:])]
    truth = Track(times, np.array(orbiter), np.array([TARGET] * len(times)))
    burn = Burn("Long", 0.0, (0, 0, 0), "RCS", cutoff=600.0)
    track = BurnDrifts(truth, burn, SPHERICAL, MASS, 3000).track(0.37)
    cut_off = flown(flown(start, 222, lambda *_: push), 3600 - 222)
    assert math.dist(track.orbiter[-1, :3], cut_off[:3]) < 2


@pytest.mark.parametrize(
    ("position", "velocity", "dv"),
    [
        ((-30_000, 0, 0), (0, 0, 0), (-1.0, 0, 0.3)),
        ((-9_000, 0, 900), (1.5, 0, 0), (3.0, 0, -1.0)),
        ((4e3, 0, 0), (500, 0, 0), (100.0, 0, 0)),
    ],
    ids=["hop", "from below", "a lap behind"],
)
def test_the_search_finds_a_cut_off_that_hits_where_a_grid_does_not(position, velocity, dv):
    drifts, volume = drifts_of(position, np.array(dv), velocity=velocity), KeepOut((60.0,) * 3)
    tried = {}

    def fly(fraction):
        if fraction not in tried:
            track = drifts.track(fraction)
            tried[fraction] = track, closest_approach(track, volume).clearance
        return tried[fraction]

    search_fractions((0, 0.5, 1), fly, volume)
    assert min(clearance for _, clearance in tried.values()) < 1
    assert min(fly(fraction)[1] for fraction in (0, 0.25, 0.5, 0.75, 1)) > 1


def test_a_drift_ends_where_it_reenters():
    drifts = drifts_of((-900, 0, 0), np.array([-400.0, 0, 0]), environment())
    track = drifts.track(1)
    assert 1000 < drifts.reentry(track) < 2800
    assert drifts.reentry(drifts.track(0)) is None
