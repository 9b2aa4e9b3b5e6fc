import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compool.codes import FORCE, FORCED, PROCESSED, RANGE, REJECTED, SHAFT
from principal_functions.navigation.radar_marks import shaft_and_trunnion
from tests.support.filter import INHIBITED, Bench

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.8.1", "STS 83-0006 §4.2.8.2")


@pytest.mark.verifies("STS 83-0006 §4.2.8.1.1")
@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
def test_a_residual_is_the_sensor_s_error_less_its_estimated_bias(orbiter_filtered):
    bench = Bench(
        SHUTTLE_FILTER_FLAG=orbiter_filtered,
        RR_ANGLES_BIAS_INIT=(1e-4, 2e-4),
        RRDOT_BIAS_INIT=(5.0, 0.05),
    )
    bench.mark(errors=(1e-3, -2e-3, 30.0, -0.4), **INHIBITED)
    error = bench.pool.stats.sensor_delq - [0.9e-3, -2.2e-3, 25.0, -0.45]
    assert (np.abs(error) < [1e-7, 1e-7, 0.002, 0.001]).all()


@pytest.mark.parametrize(
    ("flag", "value", "taken"),
    [
        ("RR_SELF_TEST", False, [1, 1, 1, 1]),
        ("RR_SELF_TEST", True, [0, 0, 0, 0]),
        ("RR_ANGLES_GOOD", False, [0, 0, 1, 1]),
        ("RR_RANGE_GOOD", False, [1, 1, 0, 1]),
        ("RR_RATE_GOOD", False, [1, 1, 1, 0]),
    ],
)
def test_only_valid_data_is_taken(flag, value, taken):
    bench = Bench()
    bench.mark(**{flag: value})
    assert bench.pool.stats.n_accept.tolist() == taken


@pytest.mark.parametrize(("ahead", "range_sigma"), [(40000.0, 72.0), (1000.0, 15.0)])
def test_each_mark_has_its_own_noise_and_range_noise_has_a_floor(ahead, range_sigma):
    bench = Bench(
        ahead=ahead,
        SIG_UPDATE=(0.0,) * 6,
        COV_U_A_COAST=(0.0,) * 3,
        VAR_RRDOT=(0.0, 0.0),
        VAR_RR_ANGLES=(0.0, 0.0),
        VAR_SHAFT=1e-6,
        VAR_TRUN=4e-6,
        VAR_RANGE_DOT=0.25,
    )
    bench.mark(errors=(1e-3, 2e-3, range_sigma, 0.5))
    assert bench.pool.stats.nav_sig == pytest.approx([0.2] * 4, rel=1e-3)


@pytest.mark.parametrize("error", [3.0, -3.0])
def test_a_shaft_residual_within_half_a_turn_is_left_alone(error):
    bench = Bench()
    bench.mark(errors=(error, 0.0, 0.0, 0.0), **INHIBITED)
    assert bench.pool.stats.sensor_delq[SHAFT] == pytest.approx(error, abs=1e-7)


@pytest.mark.parametrize("sign", [1.0, -1.0])
def test_a_shaft_residual_beyond_half_a_turn_goes_the_short_way(sign):
    bench = Bench(RR_ANGLES_BIAS_INIT=(-sign, 0.0))
    bench.mark(errors=(2.5 * sign, 0.0, 0.0, 0.0), **INHIBITED)
    assert bench.pool.stats.sensor_delq[SHAFT] == pytest.approx(sign * (3.5 - math.tau), abs=1e-7)


def test_gimbal_angles_match_the_geometry():
    for roll, pitch, k_ang in np.random.default_rng(2).uniform(-1, 1, (50, 3)) * [180, 85, 3]:
        line = Rotation.from_euler("XY", [-roll, -pitch], degrees=True).apply([0.0, 0.0, -1.0])
        x, y, z = Rotation.from_euler("z", k_ang).apply(line, inverse=True)
        expected = math.atan2(y, -z), math.asin(-x)
        assert shaft_and_trunnion(roll, pitch, k_ang) == pytest.approx(expected, rel=0, abs=1e-13)


def test_gimbal_lock_is_protected():
    """F5 and F7. Rounding takes the sine of the trunnion angle past one for some mountings."""
    for k_ang in np.linspace(0.01, 1.5, 300):
        shaft, trunnion = shaft_and_trunnion(90.0, math.degrees(k_ang) - 90.0, k_ang)
        assert math.isfinite(shaft)
        assert trunnion == pytest.approx(math.pi / 2, abs=1e-7)


def test_force_lets_in_a_mark_like_the_last_one_rejected():
    bench = Bench()
    stats = bench.pool.stats
    bench.mark(errors=(0.0, 0.0, 50000.0, 0.0), RR_ANGLES_GOOD=False, RR_RATE_GOOD=False)
    assert stats.sensor_edit[RANGE] == REJECTED
    bench.mark(errors=(0.0, 0.0, 50000.0, 0.0), RANGE_AIF=FORCE)
    assert stats.sensor_edit[RANGE] == FORCED


def test_forced_angles_share_the_larger_ratio_of_the_last_pair():
    bench = Bench()
    stats = bench.pool.stats
    bench.mark(errors=(0.5, 0.0, 0.0, 0.0))
    assert stats.sensor_edit[:2].tolist() == [REJECTED, PROCESSED]
    bench.mark(errors=(0.0, 0.06, 0.0, 0.0), ANGLES_AIF=FORCE)
    assert stats.sensor_edit[:2].tolist() == [FORCED, FORCED]
    assert stats.nav_sig[1] > 1.5
