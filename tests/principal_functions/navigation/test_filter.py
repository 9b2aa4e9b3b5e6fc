import math

import numpy as np
import pytest

from compool.codes import FORCED, NO_MARK, PROCESSED, RANGE, REJECTED, STAT
from principal_functions.dynamics.force_model import model_of
from principal_functions.navigation.filter import rend_nav_filter, rend_nav_interp
from tests.support.filter import Bench, covariance_error, full_covariance

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.8.1.2")

B = np.array([0.6, -0.48, 0.64, -2.0, 1.5, -2.5, 0, 0, 0, 0, 0, 1.0, 0])
VAR = 400.0
GATE = 5.0 * math.sqrt(B @ full_covariance() @ B + VAR)


def take(bench, delq, ratio_old=0.0, force=False, stat=False, e=None, distance=40000.0):
    """Offer the filter one residual. Returns the change in its states."""
    pool, before = bench.pool, bench.state()
    pool.cov.e[:] = full_covariance() if e is None else e
    pool.mark.b[:], pool.mark.r_rho_mag = B, distance
    rend_nav_filter(pool, bench.iloads, RANGE, delq, VAR, ratio_old, force, stat)
    return bench.state() - before


@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
@pytest.mark.parametrize(("limit", "underweight"), [(30001.0, 0.0), (29999.0, 0.2)])
def test_the_update_matches_the_joseph_form(orbiter_filtered, limit, underweight):
    bench = Bench(SHUTTLE_FILTER_FLAG=orbiter_filtered, MS_POS_UND_WGT=limit)
    other = bench.target if orbiter_filtered else bench.orbiter
    e, h = full_covariance(), B.copy()
    h[:6] *= 1.0 if orbiter_filtered else -1.0
    noise = VAR + underweight * h @ e @ h
    gain = e @ h / (h @ e @ h + noise)
    kept = np.eye(13) - np.outer(gain, h)

    change = take(bench, 150.0)

    stats, expected = bench.pool.stats, kept @ e @ kept.T + noise * np.outer(gain, gain)
    assert covariance_error(bench.pool.cov.e, expected) < 1e-13
    assert change == pytest.approx(150.0 * gain, rel=1e-8)
    assert [*stats.r_meas, *stats.v_meas] == pytest.approx(150.0 * gain[:6], rel=1e-13)
    assert stats.nav_sig[RANGE] == pytest.approx(30.0 / math.sqrt(h @ e @ h + noise))
    assert np.array_equal(bench.target if orbiter_filtered else bench.orbiter, other)


def test_without_its_update_flag_the_acceleration_holds_but_its_variance_shrinks():
    bench = Bench(UNMOD_ACC_UPDATE_FLAG=False)
    change = take(bench, 150.0)
    assert np.flatnonzero(change == 0.0).tolist() == [6, 7, 8]
    assert (bench.pool.cov.e.diagonal() < full_covariance().diagonal()).all()


@pytest.mark.parametrize(
    ("ratio", "controls", "outcome"),
    [
        (0.999, {}, PROCESSED),
        (-0.999, {}, PROCESSED),
        (1.001, {}, REJECTED),
        (-1.001, {"ratio_old": 3.0}, REJECTED),
        (0.999, {"force": True}, FORCED),
        (3.499, {"force": True, "ratio_old": 3.0}, FORCED),
        (3.501, {"force": True, "ratio_old": 3.0}, REJECTED),
        (0.5, {"stat": True}, STAT),
        (9.0, {"stat": True}, STAT),
        (math.inf, {"force": True}, REJECTED),
        (math.nan, {"force": True}, REJECTED),
    ],
)
def test_the_edit_test(ratio, controls, outcome):
    bench = Bench()
    stats = bench.pool.stats

    change = take(bench, ratio * GATE, **controls)

    assert stats.sensor_edit[RANGE] == outcome
    assert stats.nav_sig[RANGE] == pytest.approx(abs(ratio), nan_ok=True)
    used = outcome in (PROCESSED, FORCED)
    assert change.any() == used
    assert np.array_equal(bench.pool.cov.e, full_covariance()) != used


@pytest.mark.parametrize("bias_variance", [-VAR, -2.0 * VAR], ids=["F3", "F4"])
def test_a_mark_whose_expected_variance_is_not_positive_is_rejected(bias_variance):
    bench, e = Bench(), np.zeros((13, 13))
    e[11, 11] = bias_variance
    assert not take(bench, 1e6, e=e).any()
    assert bench.pool.stats.sensor_edit[RANGE] == REJECTED
    assert math.isfinite(bench.pool.stats.nav_sig[RANGE])


def test_inside_the_minimum_range_a_mark_leaves_no_ratio():
    bench = Bench()
    bench.pool.stats.nav_sig[:] = 0.1, 0.2, 0.3, 0.4
    assert not take(bench, 150.0, distance=99.9).any()
    assert bench.pool.stats.sensor_edit[RANGE] == NO_MARK
    assert bench.pool.stats.nav_sig.tolist() == [0.1, 0.2, 0.3, 0.4]
    assert take(bench, 150.0, distance=100.0).any()


def test_marks_inside_the_minimum_range_leave_no_partials_behind():
    bench = Bench(ahead=60.0)
    bench.mark()
    assert not bench.pool.stats.sensor_edit.any()
    assert bench.pool.mark.b[9:].tolist() == [0, 1, 0, 0]


@pytest.mark.verifies("STS 83-0006 §4.2.8.1.1")
def test_vehicles_at_one_point_get_the_spec_s_line_of_sight():
    """F3, and the K-loads SENSOR_EPS and SENSOR_DELTA."""
    bench = Bench(ahead=0.0)
    rend_nav_interp(bench.pool, bench.iloads, model_of(bench.iloads), r_offset_calc=False)
    assert bench.pool.mark.r_rho_mag == 1.0
    assert bench.pool.mark.i_rho.tolist() == [0.5773503] * 3
