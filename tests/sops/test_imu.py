"""The IMU, from the true motion through its SOP."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sops.simulation.earth import EGM96_8X8
from tests.support.world import GMT, ORBIT, Bench, environment, rotation

COUNT = 0.0344
PERFECT = {"bias": 0.0, "scale_error": 0.0, "misalignment": 0.0}
ATTITUDE = Rotation.from_rotvec([0.4, -1.0, 0.7])


def burning(**imu):
    bench = Bench(attitude=ATTITUDE, imu=PERFECT | imu)
    bench.pool.restore({"T_FIRE": GMT, "OMS_ENGINES": 2, "OMS_ON_TIME": 100})
    return bench


def test_it_counts_a_burn_in_whole_counts_and_loses_no_remainder():
    bench = burning()
    for _ in range(50):
        sensed = bench.run(1.6).pool["SEL_V_M50_CG"]
        assert sensed == pytest.approx(bench.world.v[0], abs=COUNT / 2)
        assert sensed / COUNT == pytest.approx(np.round(sensed / COUNT))
    assert bench.pool["T_IMUS"] == GMT + 80
    assert rotation(bench.pool["Q_FIFTY_BODY"]).approx_equal(ATTITUDE)


def test_it_does_not_feel_gravity():
    bench = Bench(orbiter=ORBIT, field=EGM96_8X8, imu=PERFECT).run(600)
    assert not bench.pool["SEL_V_M50_CG"].any()


def test_its_bias_accumulates():
    bench = Bench(imu={"bias": 0.01}).run(1000)
    assert bench.pool["SEL_V_M50_CG"] == pytest.approx(1000 * bench.env.imu_bias, abs=COUNT / 2)


def test_its_scale_error_is_a_share_of_the_burn():
    bench = burning(scale_error=0.02).run(80)
    expected = bench.env.imu_scale * bench.world.v[0]
    assert bench.pool["SEL_V_M50_CG"] == pytest.approx(expected, abs=COUNT / 2)


def test_a_tilted_platform_turns_velocity_and_attitude_alike():
    bench = burning(misalignment=0.02).run(80)
    sensed, true = bench.pool["SEL_V_M50_CG"], bench.world.v[0]
    assert math.dist(sensed, true) > 10 * COUNT
    in_body = rotation(bench.pool["Q_FIFTY_BODY"]).apply(sensed)
    assert in_body == pytest.approx(ATTITUDE.apply(true), abs=COUNT)


def test_its_errors_have_their_stated_spread_over_flights():
    flights = [environment(seed=seed)[0] for seed in range(150)]
    tilts = rotation([env.imu_tilt for env in flights]).as_rotvec(degrees=True)
    assert np.std([env.imu_bias for env in flights]) == pytest.approx(10 * 32.174e-6, rel=0.1)
    assert np.std([env.imu_scale for env in flights]) == pytest.approx(100e-6, rel=0.1)
    assert tilts.std() == pytest.approx(0.02, rel=0.1)
