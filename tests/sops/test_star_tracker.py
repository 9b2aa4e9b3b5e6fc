"""The star trackers, from the true geometry through their SOP.

The bench's Orbiter is on the X axis, so X is up, and by default the Sun is overhead.
"""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compool.codes import MINUS_Y_TRACKER, MINUS_Z_TRACKER, NO_TRACKER
from sops.simulation.world import STEP
from tests.support.world import ILOADS, RADIUS, Bench, X, Y, Z, environment

ARCSEC = math.radians(1 / 3600)
DISTANCE = 200_000.0
DIP = math.degrees(math.acos(6_378_137 / 0.3048 / RADIUS))
"""Of the horizon."""
BOTH = pytest.mark.parametrize("which", [MINUS_Y_TRACKER, MINUS_Z_TRACKER])


def tracking(offset, velocity=(0, 0, 0), which=MINUS_Z_TRACKER, **given):
    bench = Bench(offset, velocity, **given)
    bench.cmd.st_select = which
    return bench


def in_body(which, horizontal, vertical):
    """Where the flight software's mounting puts a target at these angles, in degrees."""
    across, up = np.tan(np.radians([horizontal, vertical]))
    return DISTANCE * np.array([-up, across, 1]) @ ILOADS.m_body_to_st[which - 1]


def elevated(degrees):
    """A direction above the horizontal, towards −Z."""
    return math.sin(math.radians(degrees)) * X - math.cos(math.radians(degrees)) * Z


def sees(elevation, sun, distance=DISTANCE):
    attitude = Rotation.align_vectors(-Z, elevated(elevation))[0]
    bench = tracking(distance * elevated(elevation), attitude=attitude, sun=sun)
    return bench.run(6).pool["ST_GOOD"]


@BOTH
def test_without_errors_the_sop_gives_back_the_line_of_sight_in_m50(which):
    attitude = Rotation.from_rotvec([0.9, 0.1, -0.1])
    offset = attitude.inv().apply(in_body(which, 3, -2))
    perfect = {"star_tracker": {"noise": 0, "bias": 0, "limb_angle": 0}, "imu": {"misalignment": 0}}
    bench = tracking(offset, which=which, attitude=attitude, **perfect).run(6)
    angles = bench.pool["ST_HORIZONTAL"], bench.pool["ST_VERTICAL"]
    assert angles == pytest.approx(np.radians([3, -2]), abs=0.5e-5)
    line = np.array([-math.tan(angles[1]), math.tan(angles[0]), 1]) @ bench.pool["ST_M50_TO_SENSOR"]
    assert line == pytest.approx(offset / DISTANCE, abs=1e-5)
    assert bench.pool["ST_TIME"] == pytest.approx(bench.world.gmt - STEP, abs=1e-6)


def test_each_tracker_looks_along_the_axis_that_it_is_named_for():
    for which, axis, other in (MINUS_Y_TRACKER, Y, Z), (MINUS_Z_TRACKER, Z, Y):
        assert tracking(-DISTANCE * axis, which=which).run(6).pool["ST_GOOD"]
        assert not tracking(DISTANCE * axis, which=which).run(6).pool["ST_GOOD"]
        assert not tracking(-DISTANCE * other, which=which).run(6).pool["ST_GOOD"]


def test_noise_is_white_and_of_the_stated_size_about_each_trackers_own_bias():
    errors, n = [], 3000
    for which in MINUS_Y_TRACKER, MINUS_Z_TRACKER:
        bench = tracking(in_body(which, 0, 0), which=which).run(6)
        angles = bench.record(n, "ST_HORIZONTAL", "ST_VERTICAL").T
        assert angles / 1e-5 == pytest.approx(np.round(angles / 1e-5))
        errors.append((angles - bench.env.st_bias[which - 1]) / (20 * ARCSEC))
    errors = np.hstack(errors)
    assert errors.mean(0) == pytest.approx(0, abs=4 / math.sqrt(n))
    assert errors.std(0) == pytest.approx(1, abs=0.04)
    assert np.corrcoef(np.hstack([errors[1:], errors[:-1]]).T) == pytest.approx(np.eye(8), abs=0.07)


def test_biases_have_their_stated_spread_over_flights():
    biases = [environment(seed=seed)[0].st_bias for seed in range(100)]
    assert np.std(biases) == pytest.approx(60 * ARCSEC, rel=0.1)


@BOTH
@pytest.mark.parametrize(
    ("angles", "seen"), [((4.9, 4.9), True), ((5.1, 0), False), ((0, 5.1), False)]
)
def test_the_field_is_ten_degrees_square(which, angles, seen):
    for sign in 1, -1:
        offset = in_body(which, *np.multiply(sign, angles))
        bench = tracking(offset, which=which, star_tracker={"limb_angle": 0})
        assert bench.run(6).pool["ST_GOOD"] == seen


@pytest.mark.parametrize(("rate", "seen"), [(0.49, True), (0.51, False)])
def test_it_cannot_follow_a_fast_image(rate, seen):
    assert tracking(-1000 * Z, 1000 * math.radians(rate) * Y).run(6).pool["ST_GOOD"] == seen


def test_the_orbiters_own_turning_moves_the_image():
    bench = tracking(in_body(MINUS_Z_TRACKER, 0, 0), star_tracker={"field_of_view": 1.5}).run(6)
    bench.turn_to(Rotation.from_euler("x", 20, degrees=True))
    assert bench.run(4.8).pool["ST_GOOD"]
    assert not bench.run(0.96).pool["ST_GOOD"]


def test_the_target_must_be_sunlit():
    def sun(elevation):  # Behind the Orbiter.
        return elevated(180 - elevation)

    assert sees(0, sun(-DIP + 1))
    assert not sees(0, sun(-DIP - 1))


def test_the_sun_blinds_it_within_23_degrees():
    assert sees(10, sun=elevated(33.1))
    assert not sees(10, sun=elevated(32.9))


def test_the_lit_limb_blinds_it_within_16_degrees_and_a_dark_limb_does_not():
    assert sees(-DIP + 16.1, sun=X)
    assert not sees(-DIP + 15.9, sun=X)
    assert sees(-DIP + 2, sun=elevated(180))


def test_it_cannot_see_through_the_earth():
    assert not sees(-DIP - 2, sun=Y, distance=3e7)
    assert sees(-DIP + 17, sun=Y, distance=3e7)


def test_it_takes_5_s_to_lock_and_again_after_a_false_target():
    bench = tracking(-DISTANCE * Z)
    assert not bench.run(4.96).pool["ST_GOOD"]
    assert bench.run(0.48).pool["ST_GOOD"]
    bench.pool["FALSE_TARG"] = True
    assert not bench.run().pool["FALSE_TARG"]
    assert not bench.run(4.96).pool["ST_GOOD"]
    assert bench.run(0.48).pool["ST_GOOD"]


@pytest.mark.parametrize("chosen", [MINUS_Y_TRACKER, NO_TRACKER])
def test_a_sample_from_the_tracker_that_was_deselected_is_not_used(chosen):
    bench = tracking(-DISTANCE * Z).run(6)
    bench.cmd.st_select = chosen
    assert not bench.run().pool["ST_GOOD"]
    assert bench.pool["ST_TARGET_TRACK"] == (chosen != NO_TRACKER)
