import math

import numpy as np
import pytest
from scipy.linalg import block_diag, expm

from principal_functions.navigation.covariance import rend_bias_and_cov_prop
from tests.support.filter import (
    STEP,
    Bench,
    covariance_error,
    full_covariance,
    two_body,
    uvw_axes,
)

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.5")

DT = 2 * STEP
COAST = (1e-9, 4e-9, 9e-9)
THRUST = (1e-6, 4e-6, 9e-6)
BURN = np.array([3.0, -4.0, 12.0])


def correlated_bench(**iloads):
    """Its sensors are set up, and every state is correlated with every other."""
    bench = Bench(VAR_U_A_COAST=COAST, COV_U_A_PWRD_FLT=THRUST, **iloads)
    bench.cycle()
    bench.cycle()
    bench.pool.cov.e[:] = full_covariance()
    return bench


def propagated(bench, e, phi, tau, variances):
    """Φ E Φᵀ + Q in full matrices, with the first-order Markov states by matrix exponential."""
    i, cov = bench.iloads, bench.pool.cov
    taus = np.array([tau, tau, tau, *i.tau_rr_angles, *i.tau_rrdot])
    rates = np.diag([*np.zeros(6), *(-1.0 / taus)])
    rates[:6, 3:9] += np.eye(6)
    full = expm(rates * cov.dt_cov)
    full[:6, :6] = phi
    axes = uvw_axes(bench.state()[:6])
    biases = np.diag([*i.bias_var_rr_angles, *i.bias_var_rrdot])
    steady = block_diag(axes @ np.diag(variances) @ axes.T, biases)
    noise = steady - full[6:, 6:] @ steady @ full[6:, 6:].T
    return full @ e @ full.T + block_diag(np.zeros((6, 6)), noise)


@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
def test_coasting_matches_full_matrices(orbiter_filtered):
    bench = correlated_bench(SHUTTLE_FILTER_FLAG=orbiter_filtered)
    cov, start = bench.pool.cov, bench.state()[:6]

    bench.cycle()
    bench.cycle()

    assert cov.dt_cov == pytest.approx(DT)
    # The mean conic leaves out J2's gradient, a few thousandths of the central one.
    assert cov.phi == pytest.approx(two_body(start, DT)[1], rel=0, abs=2e-6)
    expected = propagated(bench, full_covariance(), cov.phi, bench.iloads.tau_u_a_coast, COAST)
    assert covariance_error(cov.e, expected) < 1e-13
    assert np.array_equal(cov.e, cov.e.T)


@pytest.mark.verifies("STS 83-0006 §4.2.5.1")
def test_a_burn_restarts_the_acceleration_and_adds_the_whole_misalignment_noise():
    bench = correlated_bench(VAR_IMU_ALIGN=1e-4)
    cov, i = bench.pool.cov, bench.iloads
    cov.unmod_acc_bias[:] = 1e-4

    bench.cycle(BURN / 4)
    bench.cycle(BURN * 3 / 4)

    e, axes = full_covariance(), uvw_axes(bench.orbiter)
    e[6:9, :] = e[:, 6:9] = 0.0
    e[6:9, 6:9] = axes @ np.diag(THRUST) @ axes.T
    expected = propagated(bench, e, cov.phi, i.tau_u_a_pwrd_flt, i.var_u_a_pwrd_flt)
    # A small rotation of the platform turns the burn, which acts on average at mid-cycle.
    by_rotation = np.kron([[DT / 2], [1.0]], np.cross(np.eye(3), BURN))
    expected[:6, :6] += 1e-4 * by_rotation @ by_rotation.T
    assert covariance_error(cov.e, expected) < 1e-13
    assert not cov.unmod_acc_bias.any()
    assert cov.tot_acc == pytest.approx(bench.pool.nav.g_new + BURN / DT)


def test_coasting_statistics_return_after_a_burn():
    bench = correlated_bench()
    cov = bench.pool.cov
    for sensed in (BURN, None, None, None):
        bench.cycle(sensed)

    assert cov.tau_unmod_acc_cov == bench.iloads.tau_u_a_coast
    assert np.trace(cov.e[6:9, 6:9]) == pytest.approx(sum(bench.iloads.cov_u_a_coast), rel=0.01)


def test_the_acceleration_estimate_decays_by_its_own_time_constant():
    bench = Bench(TAU_UNMOD_ACC_STATE=50.0)
    bench.pool.cov.unmod_acc_bias[:] = 1e-4, -2e-4, 0.0
    bench.cycle()
    bench.cycle()
    expected = np.array([1e-4, -2e-4, 0.0]) * math.exp(-DT / 50.0)
    assert bench.pool.cov.unmod_acc_bias == pytest.approx(expected, rel=1e-12)


def test_biases_gain_no_variance_before_their_first_setup():
    bench = Bench()
    bench.cycle(BURN)
    bench.cycle()
    assert not bench.pool.cov.e[9:].any()
    assert np.isfinite(bench.pool.cov.e).all()


def test_a_cycle_of_no_length_changes_nothing():
    """F3."""
    bench = correlated_bench()
    bench.pool.cov.dv_cov[:] = BURN
    rend_bias_and_cov_prop(bench.pool, bench.iloads)
    assert np.array_equal(bench.pool.cov.e, full_covariance())
    assert np.array_equal(bench.pool.cov.tot_acc, bench.pool.nav.g_new)


def test_exponentials_that_underflow_leave_the_steady_variances():
    """F2."""
    bench = correlated_bench(TAU_UNMOD_ACC_STATE=1.0, TAU_U_A_COAST=1.0, TAU_RRDOT=(1.0, 1.0))
    cov = bench.pool.cov
    cov.unmod_acc_bias[:] = 1e-4
    cov.t_cov_last -= 1000.0

    rend_bias_and_cov_prop(bench.pool, bench.iloads)

    assert not cov.unmod_acc_bias.any()
    assert np.trace(cov.e[6:9, 6:9]) == pytest.approx(sum(COAST))
    assert np.array_equal(cov.e[11:, 11:], np.diag(bench.iloads.bias_var_rrdot))
