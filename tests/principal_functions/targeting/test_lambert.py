"""The conic Lambert routine, as flown, against integrated orbits."""

import itertools
import math

import numpy as np
import pytest

from iloads import default_iloads
from principal_functions.numerics.vectors import vec
from principal_functions.targeting.alarms import Alarm
from principal_functions.targeting.lambert import lambert
from tests.support.targeting import MU, PERIOD, RADIUS, State, axes, kepler, orbit

pytestmark = pytest.mark.verifies("JSC-14393 §4.20", "79-FM-17 §5")

START = orbit(anomaly=0.0)
NORMAL = -axes(START)[1]
LIMITS = {
    name: getattr(default_iloads(), name)
    for name in ("du", "ep_transfer", "eps_u", "n_max_lambert")
}


def solve(r0, r1, normal, seconds, **limits):
    v, alarm = lambert(vec(r0), vec(r1), vec(normal), seconds, MU, *(LIMITS | limits).values())
    return np.array(v), alarm and Alarm(alarm)


def point(degrees, radius=RADIUS):
    return orbit(anomaly=math.radians(degrees), a=radius).r


def parabolic_time(r1, degrees):
    """Euler's equation."""
    chord = math.dist(START.r, r1)
    total = RADIUS + math.hypot(*r1)
    near = math.copysign(max(total - chord, 0.0) ** 1.5, 180 - degrees)
    return ((total + chord) ** 1.5 - near) / (6 * math.sqrt(MU))


@pytest.mark.parametrize("degrees", [1.01, 2, 90, 179.999, 180 - 1e-9, 180, 180.001, 358, 358.99])
def test_awkward_angles_give_a_velocity_that_arrives(degrees):
    r1, seconds = point(degrees, RADIUS + 30_000), PERIOD * degrees / 360
    v, alarm = solve(START.r, r1, NORMAL, seconds)
    assert not alarm
    assert math.dist(kepler(State(START.r, v), seconds).r, r1) < 0.01


@pytest.mark.parametrize("degrees", [0, 1e-9, 0.99, 359.01, 360])
def test_within_a_degree_of_no_angle_is_alarm_2(degrees):
    v, alarm = solve(START.r, point(degrees), NORMAL, 0.99 * PERIOD)
    assert (alarm, v.any()) == (2, False)


@pytest.mark.parametrize("degrees", [5, 60, 179, 181, 300, 355])
def test_the_least_time_is_just_over_a_parabolas(degrees):
    """79-FM-17 prints (1 − λ)³ for 1 − λ³ in this limit, and alarm 3 for alarm 1."""
    r1 = point(degrees, 1.2 * RADIUS)
    least = parabolic_time(r1, degrees)
    for share in (-1, 0, 0.5, 1, 1 + 1e-6):
        assert solve(START.r, r1, NORMAL, share * least)[1] == 1
    for share in (1 + 2e-5, 1 + 1e-4, 1.01):
        v, alarm = solve(START.r, r1, NORMAL, share * least)
        assert not alarm
        assert 0.9 < v @ v / (2 * MU / RADIUS) < 1
        assert math.dist(kepler(State(START.r, v), share * least).r, r1) < 1


@pytest.mark.parametrize("degrees", [10, 100, 260, 350])
def test_the_first_guess_is_the_circular_orbit(degrees):
    """One pass is then enough. It would not be with λ√(1 + λ²), or V_PARABOLA without its root."""
    v, alarm = solve(START.r, point(degrees), NORMAL, PERIOD * degrees / 360, n_max_lambert=1)
    assert not alarm
    assert v == pytest.approx(START.v, abs=1e-6)


def test_running_out_of_passes_gives_alarm_5_and_no_velocity():
    v, alarm = solve(START.r, point(100), NORMAL, PERIOD, n_max_lambert=2)
    assert (alarm, v.any()) == (5, False)


def test_input_that_is_not_finite_gives_an_alarm_and_no_nan():
    good = np.array([*START.r, *point(100), *NORMAL, 1500.0])
    for index, ruin in itertools.product(range(10), (math.nan, math.inf, -math.inf)):
        values = good.copy()
        values[index] = ruin
        v, alarm = solve(*np.split(values[:9], 3), float(values[9]))
        assert alarm
        assert not v.any()


def test_a_point_at_the_centre_or_an_endless_time_gives_an_alarm():
    assert solve(np.zeros(3), point(100), NORMAL, 1500.0)[1]
    assert solve(START.r, np.zeros(3), NORMAL, 1500.0)[1]
    assert solve(START.r, point(100), NORMAL, 1e300)[1] == Alarm.LAMBERT_LIMIT
