"""The rendezvous radar, from the true geometry through its SOP."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.transform import Rotation

from sops.simulation.world import STEP
from tests.support.world import ILOADS, Bench, X, environment, rotation

READINGS = "RR_RANGE", "RR_RANGE_RATE", "RR_ROLL", "RR_PITCH"
FLAGS = "RR_RANGE_GOOD", "RR_RATE_GOOD", "RR_ANGLES_GOOD"
COUNTS = np.array([0.3125, 0.05, 0.088, 0.088])
ANTENNA = np.array([45.0, 11.0, -6.0])
UNBIASED = {"range_bias": 0.0, "angle_bias": 0.0}
QUIET = dict.fromkeys(["range_noise", "range_noise_slope", "rate_noise", "angle_noise"], 0.0)


def seen_at(distance, roll=0.0, pitch=0.0):
    """Body −Z, pitched towards +X and then rolled towards −Y, from the antenna."""
    turn = Rotation.from_euler("yx", [-pitch, -roll], degrees=True)
    return ANTENNA + turn.apply([0, 0, -distance])


def radar(offset, velocity=(0, 0, 0), **given):
    bench = Bench(offset, velocity, **given)
    bench.cmd.ku_ant_ena = True
    return bench


def locked(bench):
    (state,) = {bench.pool[flag] for flag in FLAGS}
    return state


@pytest.mark.parametrize("truth", [(600, 0, 0), (20_000, 25, -10), (135_000, -40, 30)])
def test_without_errors_it_reads_the_geometry_to_half_a_count(truth):
    attitude = Rotation.from_rotvec([0.4, -1.0, 0.7])
    offset = attitude.inv().apply(seen_at(*truth))
    bench = radar(offset, attitude=attitude, radar=QUIET | UNBIASED).run(21)
    errors = [bench.pool[name] for name in READINGS] - np.insert(truth, 1, 0)
    assert np.all(np.abs(errors) <= COUNTS / 2)
    assert rotation(bench.pool["RR_Q_M50_BODY"]).approx_equal(attitude, atol=2e-3)
    assert np.array_equal(ILOADS.r_offset_body, ANTENNA)


def test_range_rate_is_the_rate_of_range_from_the_swinging_antenna():
    bench = radar(seen_at(2000), (1, -2, 3), radar=QUIET | UNBIASED).run(21)
    bench.turn_to(Rotation.from_euler("y", 40, degrees=True))
    ranges, rates = bench.run(8).record(251, "RR_RANGE", "RR_RANGE_RATE")
    assert np.trapezoid(rates, dx=STEP) == pytest.approx(ranges[-1] - ranges[0], abs=0.6)
    assert abs(rates.mean() + 3) > 0.3


def test_a_sample_is_a_cycle_old_and_carries_its_own_time():
    bench = radar(seen_at(20_000), (0, 0, -100), radar=QUIET | UNBIASED).run(32)
    assert bench.pool["RR_TIME"] == pytest.approx(bench.world.gmt - STEP, abs=1e-6)
    assert bench.pool["RR_RANGE"] == pytest.approx(20_000 + 100 * (32 - STEP), abs=0.16)


@pytest.mark.parametrize("distance", [1000, 100_000])
def test_its_noise_is_white_normal_and_of_the_stated_size_about_its_biases(distance):
    bench, n = radar(seen_at(distance)).run(21), 4000
    readings = bench.record(n, *READINGS)
    biases = [bench.env.rr_range_bias, 0, *np.degrees(bench.env.rr_angle_bias)]
    sigmas = np.hypot([math.hypot(15, 0.0015 * distance), 0.3, 0.08, 0.08], COUNTS / math.sqrt(12))
    errors = (readings.T - [distance, 0, 0, 0] - biases) / sigmas
    assert errors.mean(0) == pytest.approx(0, abs=4 / math.sqrt(n))
    assert errors.std(0) == pytest.approx(1, abs=0.04)
    assert stats.kurtosis(errors) == pytest.approx(0, abs=0.3)
    assert np.corrcoef(np.hstack([errors[1:], errors[:-1]]).T) == pytest.approx(np.eye(8), abs=0.06)
    assert pytest.approx(np.round(readings.T / COUNTS)) == readings.T / COUNTS


def test_its_biases_have_their_stated_spread_over_flights():
    flights = [environment(seed=seed)[0] for seed in range(200)]
    biases = np.array([[env.rr_range_bias, *np.degrees(env.rr_angle_bias)] for env in flights])
    assert biases.std(0) == pytest.approx([25, 0.1, 0.1], rel=0.15)
    assert np.corrcoef(biases.T) == pytest.approx(np.eye(3), abs=0.2)


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ((81,), (79,)),
        ((159_900,), (160_100,)),
        ((5000, 59.9), (5000, 60.1)),
        ((5000, 0, -59.9), (5000, 0, -60.1)),
    ],
)
def test_it_locks_only_within_its_range_and_coverage(inside, outside):
    assert locked(radar(seen_at(*inside)).run(21))
    assert not locked(radar(seen_at(*outside)).run(21))


def test_it_works_in_darkness():
    assert locked(radar(seen_at(5000), sun=-X).run(21))


def test_it_loses_a_target_that_leaves():
    bench = radar(seen_at(159_000), (0, 0, -40))
    assert locked(bench.run(24))
    assert not locked(bench.run(2))


def test_it_takes_20_s_to_lock_each_time_that_it_is_switched_on():
    bench = Bench(seen_at(5000))
    for _ in range(2):
        assert not locked(bench.run(30))
        bench.cmd.ku_ant_ena = True
        assert not locked(bench.run(19.84))
        assert locked(bench.run(0.32))
        bench.cmd.ku_ant_ena = False
        assert not locked(bench.run())
