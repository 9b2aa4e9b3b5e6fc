import math

import numpy as np
import pytest

from compool.codes import COAS, NO_MARK, PROCESSED, RADAR, REJECTED, STAR_TRACKER
from tests.support.filter import INHIBITED, STEP, Bench

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.1")

DAY = round(86400 / (2 * STEP))


def noise_sigmas(bench):
    i = bench.iloads
    angles = {
        RADAR: (i.var_shaft, i.var_trun),
        STAR_TRACKER: (i.var_st_horiz, i.var_st_vert),
        COAS: (i.var_coas_horiz, i.var_coas_vert),
    }[bench.pool.rel_nav.do_st_rr_coas]
    range_sigma = i.sig_rr_rng + i.slope_sig_rr_rng * bench.pool.mark.r_rho_mag
    return np.sqrt([*angles, range_sigma**2, i.var_range_dot])


def converged(source, **iloads):
    """Twenty minutes of noisy marks, from a state a mile out."""
    bench, random = Bench(source, **iloads), np.random.default_rng(4)
    bench.displace(np.linalg.cholesky(bench.pool.cov.e[:6, :6]) @ [1.5, -1, 1, -1, 1, -1])
    assert math.dist(bench.state()[:3], bench.propagated[:3]) > 5000.0
    for _ in range(156):
        bench.mark(noise_sigmas(bench) * random.normal(size=4))
    return bench


@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
@pytest.mark.parametrize("source", [RADAR, STAR_TRACKER, COAS])
def test_the_filter_converges_to_within_its_own_covariance(source, orbiter_filtered):
    bench = converged(source, SHUTTLE_FILTER_FLAG=orbiter_filtered)
    error = bench.state()[:6] - bench.propagated
    assert np.linalg.norm(error[:3]) < 100.0
    assert error @ np.linalg.solve(bench.pool.cov.e[:6, :6], error) < 16.8  # χ², 6 states, 99%
    assert not bench.pool.stats.n_reject.any()


@pytest.mark.verifies("STS 83-0006 §4.2.8.1.2", "STS 83-0006 §4.2.9")
@pytest.mark.parametrize(
    ("source", "slot"),
    [
        *((RADAR, slot) for slot in range(4)),
        *((source, slot) for source in (STAR_TRACKER, COAS) for slot in range(2)),
    ],
)
def test_a_ten_sigma_spike_is_rejected_and_counted(source, slot):
    bench, spike = converged(source), np.eye(4, dtype=int)[slot]
    stats, accepted = bench.pool.stats, bench.pool["N_ACCEPT"]

    bench.mark(10.0 * noise_sigmas(bench) * spike)

    assert np.array_equal(stats.sensor_edit, np.where(spike, REJECTED, PROCESSED))
    assert np.array_equal(stats.n_reject, spike)
    assert np.array_equal(stats.n_accept - accepted, 1 - spike)
    bench.mark()
    assert (stats.sensor_edit == PROCESSED).all()


@pytest.mark.verifies("STS 83-0006 §4.2.5", "STS 83-0006 §4.2.8.1.2")
def test_the_covariance_stays_symmetric_and_positive_definite_through_a_day_of_marks():
    """The angle source changes every hour, with a burn that is taken back a cycle later."""
    bench, history, errors = Bench(), np.empty((DAY, 13, 13)), np.empty((DAY, 6))
    for n, noise in enumerate(np.random.default_rng(5).normal(size=(DAY, 4))):
        hour, marks_into_it = divmod(n, DAY // 24 + 1)
        if marks_into_it == 100:
            bench.cycle([0.5, 0.0, 0.0])
            bench.cycle([-0.5, 0.0, 0.0])
        bench.pool.rel_nav.do_st_rr_coas = (RADAR, STAR_TRACKER, COAS)[hour % 3]
        bench.mark(noise_sigmas(bench) * noise)
        history[n], errors[n] = bench.pool.cov.e, bench.orbiter - bench.propagated

    assert np.array_equal(history, history.transpose(0, 2, 1))
    sigmas = np.sqrt(history.diagonal(axis1=1, axis2=2))
    correlations = history / sigmas[:, :, None] / sigmas[:, None, :]
    assert np.linalg.eigvalsh(correlations).min() > 1e-6
    assert (np.abs(errors) < 3.0 * sigmas[:, :6]).mean(axis=0).min() > 0.99
    assert bench.pool.stats.n_accept[2] == DAY - (23 * (DAY // 24 + 1) + 100)


def test_marks_are_taken_every_n_cycle_sub_cycles():
    bench, history = Bench(N_CYCLE_SUB=3), []
    for _ in range(7):
        bench.sense()
        bench.cycle()
        history.append(bench.pool.stats.n_accept[0])
    assert history == [0, 0, 1, 1, 1, 2, 2]
    assert bench.pool.cov.dt_cov == pytest.approx(3 * STEP)


@pytest.mark.parametrize(("share", "counts"), [(0.99, [2, 3]), (1.01, [0, 1])])
def test_one_cycle_above_meas_threshold_cancels_the_marks_and_clears_the_counts(share, counts):
    bench = Bench()
    bench.mark()
    bench.cycle([share * bench.iloads.meas_threshold * STEP, 0.0, 0.0])
    bench.sense()
    bench.cycle()
    assert bench.pool.stats.n_accept.tolist() == [counts[0]] * 4
    bench.mark()
    assert bench.pool.stats.n_accept.tolist() == [counts[1]] * 4


def test_inhibited_marks_change_nothing():
    inhibited, blind = Bench(), Bench()
    inhibited.mark(errors=(1e-3, 1e-3, 50.0, 0.1), **INHIBITED)
    blind.mark(RR_SELF_TEST=True)
    assert np.array_equal(inhibited.state(), blind.state())
    assert np.array_equal(inhibited.pool.cov.e, blind.pool.cov.e)


def test_outside_rendezvous_there_are_no_marks_and_the_target_waits_for_a_transfer():
    bench = Bench()
    pool, target = bench.pool, bench.target
    pool.rel_nav.doing_rend_nav = False
    bench.mark()
    assert np.array_equal(bench.target, target)
    assert (pool.stats.sensor_edit == NO_MARK).all()

    pool.rel_nav.do_orb_to_tgt = True
    bench.cycle()
    assert np.array_equal(bench.target, bench.orbiter)
    assert pool.nav.t_tv == pool.imu.t_imus
    assert (pool.rel_nav.do_orb_to_tgt, pool.rel_nav.did_orb_to_tgt) == (False, True)
    bench.cycle()
    assert not pool.rel_nav.did_orb_to_tgt


def test_the_attitude_and_an_uplinked_earth_orientation_are_taken_up():
    bench = Bench()
    pool, half = bench.pool, math.sqrt(0.5)
    pool.restore({"LAUNCH_YEAR": 2008, "RNP_DAY": 2, "RNP_TIME_UL": True})
    pool.imu.q_fifty_body[:] = half, 0.0, 0.0, -half
    bench.cycle()
    assert pool.nav.m_bodym50[:, 0] == pytest.approx([0, 1, 0])  # The nose, yawed +90°.
    assert (pool.base.t_epoch, pool.base.rnp_time_ul) == (2 * 86400.0, False)
    assert math.degrees(math.acos(pool.base.earth_pole[2])) == pytest.approx(0.32, abs=0.01)


@pytest.mark.parametrize("name", ["R_FILT", "V_FILT", "R_TV", "V_TV"])
def test_a_ruined_state_raises_an_alarm_and_does_not_halt_navigation(name):
    bench = Bench()
    bench.sense()
    getattr(bench.pool.nav, name.lower())[2] = math.nan
    bench.cycle()
    assert bench.fcos.alarms[0].startswith("NAV STATE INVALID")
    bench.cycle()
    assert bench.pool.nav.t_last_filt == bench.pool.imu.t_imus
