import numpy as np
import pytest

from compool.codes import AUTO, FILT, INHIBIT, PRED_DONE, PRED_FREE, PRED_REND_INIT, PROP
from principal_functions.fcos import PREDICTION
from tests.support.coasting import GMT, NO_DRAG, R_TV, V_TV, Coasting

starting = pytest.mark.verifies("STS 83-0006 §4.1.2.2")

SWITCHES = [
    f"{mark}_AIF{echo}" for mark in ("RANGE", "RDOT", "ANGLES") for echo in ("", "_DISPLAY")
]


def step_until(gpc, condition):
    while not condition():
        assert gpc.executive.step(60 * 10**6), "it did not happen within a minute"


def target_miss(gpc, since=GMT):
    nav = gpc.pool.nav
    return gpc.miss(nav.r_tv, nav.t_last_filt, (R_TV, V_TV), since)


@starting
@pytest.mark.verifies("STS 83-0006 §4.1.2.2.2")
@pytest.mark.parametrize("orbiter_filtered", [True, False])
def test_rendezvous_starts_inhibited_and_on_the_propagated_state(orbiter_filtered):
    gpc = Coasting(T_TV=GMT - 3000, SHUTTLE_FILTER_FLAG=orbiter_filtered, **NO_DRAG).run(5)
    pool, nav = gpc.pool, gpc.pool.nav
    pool.restore(dict.fromkeys(SWITCHES, AUTO) | {"SV_SOURCE_FOR_UPP": FILT, "COV_PWRD_FLT": True})
    pool.rel_nav.rend_nav_flag = True
    step_until(gpc, lambda: pool.rel_nav.doing_rend_nav)

    assert target_miss(gpc, GMT - 3000) < 30
    assert np.array_equal([pool.reset.r_tv_reset, pool.reset.v_tv_reset], [nav.r_tv, nav.v_tv])
    filtered = [nav.r_filt, nav.v_filt] if orbiter_filtered else [nav.r_tv, nav.v_tv]
    assert np.array_equal([nav.r_prop, nav.v_prop], filtered)
    assert {pool[name] for name in SWITCHES} == {INHIBIT}
    assert (pool.rel_nav.sv_source_for_upp, pool.seq.pred_use) == (PROP, PRED_FREE)
    assert (pool.cov.var_unmod_acc == gpc.iloads.var_u_a_coast).all()
    assert pool.cov.cov_pos_sig == pytest.approx(np.linalg.norm(gpc.iloads.sig_update[:3]))


@starting
@pytest.mark.parametrize("period", [1.92, 3.84, 7.68])
def test_the_filter_waits_for_a_navigation_cycle_of_some_length(period):
    gpc = Coasting(DT_NAV_STATE_PROP=period, **NO_DRAG).run(0.5)
    gpc.pool.rel_nav.rend_nav_flag = True
    step_until(gpc, lambda: gpc.pool.rel_nav.doing_rend_nav)
    nav = gpc.pool.nav
    assert (nav.dt_filt, nav.igd) == (pytest.approx(period), 4)
    assert gpc.pool.cov.tot_acc_last == pytest.approx(gpc.field(nav.r_filt, nav.t_last_filt))
    assert target_miss(gpc.run(20)) < 0.2


@starting
def test_a_prediction_collected_a_cycle_late_is_brought_up_to_date():
    gpc = Coasting(**NO_DRAG).toggle_rendezvous(wait=0)
    step_until(gpc, lambda: gpc.pool.seq.pred_use == PRED_REND_INIT + PRED_DONE)
    gpc.cancel("NAV_SEQUENCER")
    gpc.run(5).schedule("NAV_SEQUENCER")
    assert gpc.run(10).pool.rel_nav.doing_rend_nav
    assert target_miss(gpc) < 0.1


@starting
def test_too_old_a_target_is_refused_and_kept():
    gpc = Coasting(T_TV=GMT - 60_000).toggle_rendezvous()
    pool = gpc.pool
    assert gpc.alarms == ["TGT PREDICT FAIL"]
    assert (pool.seq.tv_predict_fail, pool.seq.pred_use) == (True, PRED_FREE)
    assert not any([pool.rel_nav.rend_nav_flag, pool.rel_nav.doing_rend_nav])
    assert (pool.nav.r_tv == R_TV).all()

    pool.nav.t_tv = GMT
    assert gpc.toggle_rendezvous().pool.rel_nav.doing_rend_nav
    assert not pool.seq.tv_predict_fail


@starting
def test_a_request_withdrawn_during_the_prediction_keeps_only_its_result():
    gpc = Coasting(T_TV=GMT - 6000, PREC_STEP_PRED=20.0, **NO_DRAG).toggle_rendezvous()
    assert gpc.is_running(PREDICTION)
    pool = gpc.toggle_rendezvous(wait=30).pool
    assert not any([pool.rel_nav.doing_rend_nav, pool.seq.rend_nav_init_pred, pool.seq.pred_use])
    assert pool.nav.t_tv > GMT
    assert gpc.miss(pool.nav.r_tv, pool.nav.t_tv, (R_TV, V_TV), GMT - 6000) < 0.1


@starting
def test_rendezvous_waits_its_turn_for_the_predictor():
    gpc = Coasting()
    seq = gpc.run(1).pool.seq
    seq.pred_use = 1
    assert not gpc.toggle_rendezvous().pool.rel_nav.doing_rend_nav
    seq.pred_use = PRED_FREE
    assert gpc.run(7.68).pool.rel_nav.doing_rend_nav


@pytest.mark.verifies("STS 83-0006 §4.1.1.1")
def test_leaving_rendezvous_forgets_the_bias_and_the_counts_and_keeps_the_target():
    gpc = Coasting(**NO_DRAG).toggle_rendezvous()
    pool = gpc.pool
    pool.restore(dict.fromkeys(SWITCHES, AUTO))
    pool.cov.unmod_acc_bias[:], pool.stats.n_accept[:], pool.stats.n_reject[:] = 1e-6, 5, 2
    gpc.toggle_rendezvous(wait=60)
    assert not any([pool.rel_nav.doing_rend_nav, pool.seq.rend_nav_flag_last])
    assert not any([*pool.cov.unmod_acc_bias, *pool.stats.n_accept, *pool.stats.n_reject])
    assert {pool[name] for name in SWITCHES} == {INHIBIT}
    assert pool.nav.t_last_filt - pool.nav.t_tv > 50
    assert target_miss(gpc.toggle_rendezvous()) < 0.3
