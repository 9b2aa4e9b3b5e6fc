"""The geometry of two vehicles."""

import math

import numpy as np
import pytest

from principal_functions.targeting.relative import comele, orblv, rel_comp
from tests.support.targeting import MU, RADIUS, State, axes, kepler, orbit, state

TARGET = orbit(e=0.01)


def assert_velocity_is_the_rate_of_position(see, other):
    before, after = (see(kepler(TARGET, t), kepler(other, t)).r for t in (-0.5, 0.5))
    assert see(TARGET, other).v == pytest.approx(after - before, abs=1e-4)


@pytest.mark.verifies("JSC-14393 §4.11")
@pytest.mark.parametrize("degrees", [-170, -100, -0.6, 0, 45, 100])
def test_x_is_arc_length_and_z_is_depth_at_any_phase(degrees):
    """The printed ATAN is wrong beyond 90°."""
    phase, lower = math.radians(degrees), RADIUS - 5000
    relative = rel_comp(orbit(), orbit(anomaly=0.7 + phase, a=lower), iner_to_lvc=True)
    drift = RADIUS * (math.sqrt(MU / lower**3) - math.sqrt(MU / RADIUS**3))
    assert relative.r == pytest.approx([RADIUS * phase, 0, 5000], abs=1e-6)
    assert relative.v == pytest.approx([drift, 0, 0], abs=1e-9)


@pytest.mark.verifies("JSC-14393 §4.11")
def test_the_round_trip_closes():
    rng = np.random.default_rng(2)
    for _ in range(50):
        given = State(rng.normal(0, 200_000, 3), rng.normal(0, 100, 3))
        back = rel_comp(TARGET, rel_comp(TARGET, given, iner_to_lvc=False), iner_to_lvc=True)
        assert back.r == pytest.approx(given.r, abs=1e-7)
        assert back.v == pytest.approx(given.v, abs=1e-10)


@pytest.mark.verifies("JSC-14393 §4.11")
def test_a_vehicle_on_the_targets_own_ellipse_has_the_rates_of_that_moment():
    """An orbital rate kept from another point of the ellipse would put Z 2 ft/s out."""
    target, behind = orbit(0.01, math.pi), orbit(0.01, math.pi - 0.0022)
    before, after = (rel_comp(kepler(target, t), kepler(behind, t), True).r for t in (-0.5, 0.5))
    assert rel_comp(target, behind, True).v == pytest.approx(after - before, abs=1e-4)


@pytest.mark.verifies("JSC-14393 §4.23")
def test_orblv_sees_the_other_vehicle_in_turning_rectangular_axes():
    offset = np.array([40_000.0, -2000.0, 9000.0])
    other = state(TARGET.r + offset @ axes(TARGET), TARGET.v + np.array([3, -20, 7]))
    assert orblv(TARGET, other).r == pytest.approx(offset, abs=1e-7)
    assert_velocity_is_the_rate_of_position(orblv, other)


@pytest.mark.verifies("JSC-14393 §4.18")
@pytest.mark.parametrize("distance", [10, 100, 250_000])
@pytest.mark.parametrize("degrees", [0, 29.07, 90, 135, 180, 208, 270, 330])
def test_elevation_goes_from_ahead_over_the_top_even_at_ten_feet(degrees, distance):
    angle = math.radians(degrees)
    sight = distance * np.array([math.cos(angle), 0, -math.sin(angle)]) @ axes(TARGET)
    elevation = comele(TARGET, TARGET.r + sight)
    assert 0 <= elevation < math.tau
    assert math.remainder(elevation - angle, math.tau) == pytest.approx(0, abs=1e-8)


@pytest.mark.verifies("JSC-14393 §4.18")
def test_a_target_exactly_abeam_counts_as_ahead():
    """With SIGN(0) = 0 this would be 90°."""
    shuttle = state((RADIUS, 0, 0), (0, 25_000, 0))
    assert comele(shuttle, np.array([RADIUS + 1000, 0, 1000])) == pytest.approx(math.pi / 4)
