import numpy as np
import pytest
from scipy.linalg import block_diag

from compool.codes import GPS_AUTO, GPS_INHIBIT
from principal_functions.navigation.gps_update import gps_update
from tests.support.filter import START, STEP, Bench, covariance_error, uvw_axes

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.10.1")
resynch = pytest.mark.verifies("STS 83-0006 §4.2.10.2")

JUMP = np.array([3000.0, -4000.0, 1000.0, 2.0, -3.0, 1.0])


def offer_gps(bench):
    gps = bench.pool.gps
    gps.r_gps_sel[:], gps.v_gps_sel[:] = (bench.orbiter + JUMP).reshape(2, 3)
    gps.gps_sv_sel_avail = True


@resynch
@pytest.mark.parametrize("orbiter_filtered", [True, False], ids=["Orbiter", "target"])
@pytest.mark.parametrize("radial", [10.0, 0.0])
def test_a_reset_moves_all_three_states_alike_and_adds_its_covariance(orbiter_filtered, radial):
    sigmas = radial, 20.0, 30.0, 0.1, 0.2, 0.3
    bench = Bench(
        SHUTTLE_FILTER_FLAG=orbiter_filtered,
        SIG_DIAG_GPS=sigmas,
        CORR_COEFF_GPS=(0, 0, 0, -0.5, 0, 0, 0),
    )
    bench.mark(errors=(1e-3, 1e-3, 50.0, 0.1))
    before, expected = np.array([bench.orbiter, bench.target, bench.propagated]), bench.pool["E"]
    axes_state = bench.orbiter if orbiter_filtered else bench.target + JUMP
    offer_gps(bench)
    bench.pool.snap.gps_to_nav_force_rcvd = True

    gps_update(bench.pool, bench.iloads)

    after = np.array([bench.orbiter, bench.target, bench.propagated])
    assert np.array_equal(after[0], before[0] + JUMP)
    assert after - after[0] == pytest.approx(before - before[0], rel=0, abs=4e-9)
    if radial:
        added, to_m50 = np.diag(np.square(sigmas)), block_diag(*[uvw_axes(axes_state)] * 2)
        added[1, 3] = added[3, 1] = -1.0
        expected[:6, :6] += to_m50 @ added @ to_m50.T
    assert covariance_error(bench.pool.cov.e, expected) < 1e-14
    assert np.array_equal(bench.pool.cov.e, bench.pool.cov.e.T)


@resynch
def test_the_next_marks_do_not_notice_a_reset():
    plain, reset = Bench(), Bench()
    plain.mark()
    reset.mark()
    offer_gps(reset)
    reset.pool.rel_nav.gps_to_nav_force = True
    plain.cycle()
    reset.cycle()

    plain.sense()
    sensed = (name for name in plain.pool if name.startswith("RR_") and "MARK" not in name)
    reset.pool.restore({name: plain.pool[name] for name in sensed})
    plain.cycle()
    reset.cycle()

    assert np.linalg.norm((reset.orbiter - plain.orbiter)[:3]) > 5000.0
    assert reset.pool.stats.n_accept.tolist() == [2, 2, 2, 2]
    assert reset.pool.stats.nav_sig.max() < 0.001
    relative = [bench.target - bench.orbiter for bench in (plain, reset)]
    assert relative[1] == pytest.approx(relative[0], rel=0, abs=0.01)


@pytest.mark.parametrize("rendezvous", [True, False])
@pytest.mark.parametrize(
    ("changes", "resets", "arrow"),
    [
        ({}, True, False),
        ({"GPS_TO_NAV_AI": GPS_INHIBIT}, False, False),
        ({"GPS_SV_SEL_AVAIL": False}, False, False),
        ({"GPS_RATIO_FLAG": True}, False, False),
        ({"T_GPS_LAST_UPDATE": START + STEP - 299.0}, False, False),
        ({"MM_CODE": 202}, False, True),
        ({"GPS_TO_NAV_FORCE": True, "GPS_SV_SEL_AVAIL": False}, False, False),
        ({"GPS_TO_NAV_FORCE": True, "GPS_TO_NAV_AI": GPS_INHIBIT}, True, False),
        ({"GPS_TO_NAV_FORCE": True, "GPS_RATIO_FLAG": True, "MM_CODE": 202}, True, False),
        ({"GPS_TO_NAV_FORCE": True, "T_GPS_LAST_UPDATE": START}, True, False),
    ],
)
def test_when_navigation_is_reset(changes, resets, arrow, rendezvous):
    plain, bench = Bench(), Bench()
    pool = bench.pool
    offer_gps(bench)
    pool.restore({"GPS_TO_NAV_AI": GPS_AUTO, "GPS_REF_INIT_VALID": False} | changes)
    pool.rel_nav.doing_rend_nav = plain.pool.rel_nav.doing_rend_nav = rendezvous

    plain.cycle()
    bench.cycle()

    assert np.array_equal(bench.orbiter, plain.orbiter) != resets
    assert np.array_equal(bench.target, plain.target) != (resets and rendezvous)
    assert pool.gps.nav_reset == pool.base.gps_ref_init_valid == resets
    assert (pool.base.t_gps_last_update == pool.imu.t_imus) == resets
    assert pool.rel_nav.gps_nav_aif_exec == arrow
    assert not pool.rel_nav.gps_to_nav_force
