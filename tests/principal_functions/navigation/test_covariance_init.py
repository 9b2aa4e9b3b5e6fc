import numpy as np
import pytest
from scipy.linalg import block_diag

from principal_functions.navigation.covariance_init import cov_last_reset, rend_cov_init
from tests.support.filter import Bench, covariance_error, full_covariance, gravity, uvw_axes


@pytest.mark.verifies("STS 83-0006 §4.1.2.2.1", "STS 83-0006 §4.1.2.2.1.1", "STS 83-0006 §4.2.5.1")
@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
def test_a_new_covariance_has_the_loaded_statistics_in_uvw(orbiter_filtered):
    sigmas, variances = (100.0, 200.0, 300.0, 0.1, 0.2, 0.3), (1e-9, 2e-9, 3e-9)
    bench = Bench(
        SHUTTLE_FILTER_FLAG=orbiter_filtered,
        SIG_UPDATE=sigmas,
        COV_COR_UPDATE=(0.12, 0.14, 0.15, 0.24, 0.25, 0.36, 0.45),
        COV_U_A_COAST=variances,
    )
    cov = bench.pool.cov
    cov.e[:], cov.unmod_acc_bias[:] = full_covariance(), 1e-4

    rend_cov_init(bench.pool, bench.iloads)

    correlations = [
        [1.00, 0.12, 0.00, 0.14, 0.15, 0.00],
        [0.12, 1.00, 0.00, 0.24, 0.25, 0.00],
        [0.00, 0.00, 1.00, 0.00, 0.00, 0.36],
        [0.14, 0.24, 0.00, 1.00, 0.45, 0.00],
        [0.15, 0.25, 0.00, 0.45, 1.00, 0.00],
        [0.00, 0.00, 0.36, 0.00, 0.00, 1.00],
    ]
    expected = block_diag(np.outer(sigmas, sigmas) * correlations, np.diag(variances))
    to_m50 = block_diag(*[uvw_axes(bench.state()[:6])] * 3)
    assert covariance_error(to_m50.T @ cov.e[:9, :9] @ to_m50, expected) < 1e-14
    assert np.array_equal(cov.e, cov.e.T)
    assert not cov.e[9:].any()
    assert not cov.unmod_acc_bias.any()
    last = cov.tot_acc_last if orbiter_filtered else cov.g_tv_last
    assert last == pytest.approx(gravity(bench.state()), abs=0.06)  # J2 makes the difference.


@pytest.mark.verifies("STS 83-0006 §4.1.2.2.1")
@pytest.mark.parametrize(("dt_filt", "added"), [(4.0, 0.5), (0.0, 0.0)], ids=["mean", "F3"])
def test_the_last_acceleration_includes_thrust(dt_filt, added):
    bench = Bench()
    coasting = bench.pool["TOT_ACC_LAST"]
    bench.pool.restore({"DV_FILT": [2.0, 0.0, 0.0], "DT_FILT": dt_filt})
    rend_cov_init(bench.pool, bench.iloads)
    assert bench.pool["TOT_ACC_LAST"] - coasting == pytest.approx([added, 0.0, 0.0])


@pytest.mark.verifies("STS 83-0006 §4.1.2.2.1", "STS 83-0006 §4.1.2.2.1.2")
def test_it_restarts_the_cycle_the_counts_and_the_biases():
    bench = Bench()
    pool = bench.pool
    bench.mark(errors=(1e-3, 1e-3, 1e6, 0.1))
    bench.cycle()
    counts = "N_ACCEPT", "N_REJECT", "SEQ_ACCEPT", "SEQ_REJECT"
    assert all(pool[name].any() for name in (*counts, "SENSOR_BIAS"))

    rend_cov_init(pool, bench.iloads)

    assert not any(pool[name].any() for name in counts)
    assert pool.cov.i_cycle == 0
    bench.mark(RR_SELF_TEST=True)
    assert not pool.cov.sensor_bias.any()


@pytest.mark.verifies("STS 83-0006 §4.1.2.2.1.3")
def test_the_end_of_a_covariance_cycle_is_kept_for_the_next():
    bench = Bench()
    cov = bench.pool.cov
    bench.cycle([1.0, 0.0, 0.0])
    cov.e[:] = np.diag([9.0, 16.0, 144.0, 1.0, 4.0, 4.0, *[7.0] * 7])

    cov_last_reset(bench.pool)

    kept = [*cov.r_last, *cov.v_last, *cov.r_tv_last, *cov.v_tv_last, cov.t_cov_last]
    assert kept == [*bench.orbiter, *bench.target, bench.pool.imu.t_imus]
    assert not cov.dv_cov.any()
    assert (cov.cov_pos_sig, cov.cov_vel_sig) == (13.0, 3.0)
