import numpy as np
import pytest

from compool.codes import PRED_DONE, PRED_FREE, PRED_REND_INIT
from principal_functions.fcos import PREDICTION, finish
from principal_functions.navigation.updates import rel_nav_display_updates
from principal_functions.predictor.predict import state_vector_predict_task
from tests.support.filter import START, STEP, Bench, orbit, two_body

uplinks = pytest.mark.verifies("STS 83-0006 §4.2.3.1")

ORBITER, TARGET = orbit(ahead=-2.6e6), orbit(ahead=-2.4e6)


def conic_bench():
    return Bench(GM_DEG=0, GM_ORD=0)


def uplink_orbiter(pool, age=100.0, state=ORBITER):
    pool.restore({"R_GND": state[:3], "V_GND": state[3:], "T_GND": START - age})
    pool.ground.do_ov_uplink = True


def uplink_target(pool, age=100.0):
    pool.restore({"R_TV_GND": TARGET[:3], "V_TV_GND": TARGET[3:], "T_TV_GND": START - age})
    pool.ground.do_tv_uplink = True


def cycle_and_predict(bench):
    bench.cycle()
    while bench.fcos.scheduled:
        assert bench.fcos.scheduled.pop() == PREDICTION
        finish(state_vector_predict_task(bench.pool, bench.iloads))


def near_now(bench, uplinked):
    """SUPER_G's steps cost a little against the conic."""
    expected, _ = two_body(uplinked, bench.pool.imu.t_imus - (START - 100.0))
    return pytest.approx(expected, rel=0, abs=1.0)


@uplinks
def test_two_uplinks_are_predicted_to_now_in_turn_and_leave_the_propagated_state():
    bench, plain = conic_bench(), conic_bench()
    pool = bench.pool
    uplink_orbiter(pool)
    uplink_target(pool)
    pool.base.gps_ref_init_valid = False

    history = []
    for _ in range(3):
        pool.stats.n_accept[:] = 5
        cycle_and_predict(bench)
        plain.cycle()
        restarted = not pool.stats.n_accept.any()
        history.append((pool.ground.do_ov_uplink, pool.ground.do_tv_uplink, restarted))

    assert history == [(True, True, False), (False, True, True), (False, False, True)]
    assert bench.orbiter == near_now(bench, ORBITER)
    assert bench.target == near_now(bench, TARGET)
    assert np.array_equal(bench.propagated, plain.propagated)
    assert pool.ground.t_orb_state_update == pytest.approx(START + STEP)
    assert pool.ground.t_tv_state_update == pytest.approx(START + 2 * STEP)
    assert pool.base.t_gps_last_update == pool.ground.t_orb_state_update
    assert pool.base.gps_ref_init_valid
    assert pool.seq.pred_use == PRED_FREE


@uplinks
def test_a_second_uplink_during_the_prediction_is_ignored():
    bench = conic_bench()
    uplink_orbiter(bench.pool)
    cycle_and_predict(bench)
    uplink_orbiter(bench.pool, state=TARGET)
    cycle_and_predict(bench)
    cycle_and_predict(bench)
    assert bench.orbiter == near_now(bench, ORBITER)


@uplinks
@pytest.mark.parametrize(
    ("uplink", "vehicle", "alarm"), [(uplink_orbiter, "OV", "ORB"), (uplink_target, "TV", "TGT")]
)
def test_an_uplink_too_far_from_now_fails_with_an_alarm(uplink, vehicle, alarm):
    bench, plain = conic_bench(), conic_bench()
    uplink(bench.pool, age=54000.0)
    for _ in range(3):
        cycle_and_predict(bench)
        plain.cycle()

    assert bench.pool[f"{vehicle}_PREDICT_FAIL"]
    assert not bench.pool[f"DO_{vehicle}_UPLINK"]
    assert bench.pool.seq.pred_use == PRED_FREE
    assert [message.split(":")[0] for message in bench.fcos.alarms] == [f"{alarm} PREDICT FAIL"]
    assert [*bench.orbiter, *bench.target] == [*plain.orbiter, *plain.target]


@uplinks
def test_outside_rendezvous_a_target_uplink_is_only_stored():
    bench = conic_bench()
    bench.pool.rel_nav.doing_rend_nav = False
    uplink_target(bench.pool)
    bench.cycle()
    assert np.array_equal(bench.target, TARGET)
    assert bench.pool.nav.t_tv == bench.pool.ground.t_tv_state_update == START - 100.0
    assert not bench.fcos.scheduled
    assert not bench.pool.ground.do_tv_uplink


@uplinks
@pytest.mark.parametrize("pred_use", [PRED_REND_INIT, PRED_REND_INIT + PRED_DONE])
def test_a_target_uplink_waits_while_rendezvous_navigation_starts(pred_use):
    bench = conic_bench()
    pool, old = bench.pool, bench.target
    pool.rel_nav.doing_rend_nav, pool.seq.pred_use = False, pred_use
    uplink_target(pool)
    bench.cycle()
    assert np.array_equal(bench.target, old)

    pool.restore({"DOING_REND_NAV": True, "PRED_USE": PRED_FREE, "T_TV": pool.nav.t_last_filt})
    cycle_and_predict(bench)
    cycle_and_predict(bench)
    assert bench.target == near_now(bench, TARGET)


@pytest.mark.verifies("STS 83-0006 §4.2.3.2")
@pytest.mark.parametrize(
    ("requests", "orbiter_filtered", "sources", "restarts"),
    [
        (["COVAR_REINIT"], True, "OTP", True),
        (["ORB_TO_TGT"], True, "OOP", True),
        (["TGT_TO_ORB"], True, "TTP", True),
        (["FILTERED_TO_PROP"], True, "OTO", False),
        (["FILTERED_TO_PROP"], False, "OTT", False),
        (["PROP_TO_FILTERED"], True, "PTP", True),
        (["PROP_TO_FILTERED"], False, "OPP", True),
        (["ORB_TO_TGT", "TGT_TO_ORB"], True, "OOP", True),
        (["FILTERED_TO_PROP", "PROP_TO_FILTERED"], True, "OTO", False),
    ],
)
def test_state_transfers(requests, orbiter_filtered, sources, restarts):
    """`sources` says whence the Orbiter's, target's and propagated states come afterwards."""
    bench = Bench(SHUTTLE_FILTER_FLAG=orbiter_filtered)
    pool = bench.pool
    bench.mark(errors=(1e-3, 1e-3, 50.0, 0.1))
    before = {"O": bench.orbiter, "T": bench.target, "P": bench.propagated}
    pool.restore({f"DO_{request}": True for request in requests})

    bench.snap()
    rel_nav_display_updates(pool, bench.iloads)

    after = [bench.orbiter, bench.target, bench.propagated]
    assert np.array_equal(after, [before[source] for source in sources])
    assert (pool.cov.cov_pos_sig > 4000.0) == restarts
    # Of two opposite transfers the first is made, and the second waits.
    flags = [(pool[f"DID_{request}"], pool[f"DO_{request}"]) for request in requests]
    assert flags == [(True, False), (False, True)][: len(requests)]
    bench.cycle()
    assert not pool[f"DID_{requests[0]}"]
