"""Both sequencers, driven from the keyboard through every change of OPS and major mode."""

from dataclasses import replace

import numpy as np
import pytest

from compool.codes import PRED_FAILED, PRED_FREE, PRED_REND_INIT
from principal_functions.fcos import GUIDANCE, NAVIGATION, PREDICTION, UPP
from principal_functions.moding import TRANSITIONS
from principal_functions.nav_sequencer.sequencer import onorbit_rend_nav_sequencer
from tests.support.coasting import GMT, NO_DRAG, R_TV, Coasting, R, V

sequencers = pytest.mark.verifies("STS 83-0006 §4.1.1", "STS 83-0006 §4.4")
leaving = pytest.mark.verifies("STS 83-0006 §4.1.1.2")
entering = pytest.mark.verifies("STS 83-0006 §4.1.2")

TOURS = [(801, 201), (0, 201), (301, 201), (801, 301, 201)]


def go(gpc, *modes):
    for mode in modes:
        gpc.keys(f"OPS {mode:03} PRO")
        assert gpc.pool.msc.mm_code == mode
    return gpc


@sequencers
@pytest.mark.parametrize(
    ("modes", "event"),
    [
        ((), "60"),
        ((801, 201), "60a"),
        ((801,), "60b"),
        ((801, 301), "60h"),
        ((202,), "67"),
        ((202, 201), "73"),
        ((0,), "83"),
        ((0, 201), "84"),
        ((301,), "85"),
        ((301, 201), "e1"),
    ],
)
def test_each_transition_raises_its_event_and_runs_the_right_tasks(modes, event):
    gpc, seen = Coasting(**NO_DRAG), set()
    msc = gpc.pool.msc
    if modes:
        go(gpc.run(3.84), *modes[:-1]).keys(f"OPS {modes[-1]:03} PRO", wait=0)
    for _ in range(6):
        gpc.run(1.92)
        seen.update(name for name in TRANSITIONS.values() if getattr(msc, name))
    assert seen == {f"event_{event}"}
    assert not msc.any_event
    assert not gpc.alarms

    navigating = msc.ops in (2, 8)
    assert gpc.is_running(NAVIGATION) == gpc.is_running(UPP) == navigating
    assert gpc.is_running(GUIDANCE) == (msc.ops == 2)
    assert gpc.pool.seq.pred_ena_flag == gpc.pool.rel_nav.doing_pwrd_flt_nav == navigating
    if navigating:
        upp = gpc.pool.upp
        assert gpc.gmt() - upp.t_state == pytest.approx(0.96)
        assert gpc.miss(upp.r_avgg, upp.t_state) < 0.1


@sequencers
@leaving
@pytest.mark.parametrize("tour", TOURS)
def test_what_survives_a_change_of_ops(tour):
    gpc = Coasting(**NO_DRAG).toggle_rendezvous()
    pool = gpc.pool
    pool.nav.v_filt += 3.0
    moved, then = (pool["R_FILT"], pool["V_FILT"]), pool.nav.t_last_filt
    pool.base.curr_orb_mass, pool.base.imu_nav_accel_thresh = 7000.0, 1234.0
    pool.ground.kfactor, pool.rel_nav.pwrd_flt_nav, pool.cov.unmod_acc_bias[0] = 3.0, False, 1e-9
    go(gpc, *tour).run(3.84)

    assert gpc.miss(pool.nav.r_filt, pool.nav.t_last_filt, moved, then) < 0.1
    assert pool.base.curr_orb_mass == pool.snap.nav_curr_orb_mass == pytest.approx(7000.0)
    assert pool.base.imu_nav_accel_thresh == 1234.0
    assert (pool.ground.kfactor, pool.rel_nav.pwrd_flt_nav) == (1.0, True)
    assert not any([pool.rel_nav.rend_nav_flag, pool.rel_nav.doing_rend_nav])
    assert not any([pool.upp.target_state_valid, *pool.cov.unmod_acc_bias])
    assert (pool.nav.t_tv, *pool.nav.r_tv) == (GMT, *R_TV)
    assert gpc.toggle_rendezvous().pool.rel_nav.doing_rend_nav


@sequencers
def test_major_mode_202_forces_powered_flight_and_its_marks_end_with_it():
    gpc = Coasting().toggle_rendezvous().keys("ITEM 5 EXEC")
    rel_nav = gpc.pool.rel_nav
    assert not rel_nav.doing_pwrd_flt_nav
    go(gpc, 202).keys("SPEC 33 PRO ITEM 3 EXEC", wait=15.36)
    assert all([rel_nav.pwrd_flt_nav, rel_nav.doing_pwrd_flt_nav, rel_nav.doing_meas_enable])
    go(gpc, 201)
    assert not any([rel_nav.meas_enable, rel_nav.doing_meas_enable])
    assert all([rel_nav.pwrd_flt_nav, rel_nav.doing_rend_nav])


@sequencers
def test_ops_8_acknowledges_powered_flight_and_has_no_rendezvous():
    gpc = go(Coasting().run(3.84), 801)
    rel_nav = gpc.pool.rel_nav
    rel_nav.pwrd_flt_nav, rel_nav.rend_nav_flag = False, True
    gpc.run(11.52)
    assert not any([rel_nav.doing_pwrd_flt_nav, rel_nav.doing_rend_nav])


@leaving
@pytest.mark.parametrize("mode", [801, 0, 301])
def test_leaving_the_ops_cancels_a_prediction_in_progress(mode):
    gpc = Coasting(T_TV=GMT - 50_000, PREC_STEP_PRED=20.0).toggle_rendezvous()
    seq = gpc.pool.seq
    assert gpc.is_running(PREDICTION)
    gpc.keys(f"OPS {mode:03} PRO", wait=1.9)
    assert not gpc.is_running(PREDICTION)
    assert seq.pred_use == PRED_REND_INIT + PRED_FAILED
    go(gpc.run(5.78), 201)
    assert (seq.pred_use, seq.rend_nav_init_pred, gpc.alarms) == (PRED_FREE, False, [])


@entering
@pytest.mark.parametrize("age", [600.0, -600.0, 0.0])
def test_entry_predicts_the_saved_state_and_hands_it_on(age):
    gpc = Coasting(T_FILT_INIT=GMT - age, WT_DISP=225218.343, **NO_DRAG)
    gpc.raw.imu[1] = 100
    while gpc.executive.step(10**6).name != "NAV_SEQUENCER":
        pass
    nav, reset = gpc.pool.nav, gpc.pool.reset
    assert gpc.miss(nav.r_filt, GMT, (R, V), GMT - age) < 150
    assert gpc.pool.base.curr_orb_mass == pytest.approx(7000.0)
    assert reset.t_reset == reset.t_gps_init == nav.t_last_filt == gpc.pool.gps.t_gps_off == GMT
    assert np.array_equal([reset.r_reset, reset.r_gps_init], [nav.r_filt] * 2)
    assert np.array_equal([reset.v_reset, reset.v_gps_init], [nav.v_filt] * 2)
    assert reset.v_imu_reset[0] == reset.v_imu_gps_init[0] == nav.v_last_filt[0] == 3.44
    assert reset.g_gps_init == pytest.approx(gpc.field(nav.r_filt, GMT), rel=0, abs=1e-11)
    assert all([reset.filt_update, gpc.pool.base.gps_ref_init_valid, not gpc.alarms])


@entering
@pytest.mark.parametrize("age", [600.1, -600.1])
def test_a_stale_state_is_replaced_by_the_dummy_orbit_with_an_alarm(age):
    gpc = Coasting(T_FILT_INIT=GMT - age).run(1)
    nav, base = gpc.pool.nav, gpc.pool.base
    assert [*nav.r_filt, *nav.v_filt] == [22_166_000, 0, 0, 0, 25_270, 0]
    assert (base.gps_ref_init_valid, base.t_gps_last_update) == (False, GMT)
    assert gpc.alarms == ["NAV STATE STALE"]
    assert gpc.is_running(NAVIGATION)


@entering
def test_a_long_stay_in_ops_0_loses_the_state():
    gpc = go(Coasting().run(3.84), 0).run(600)
    assert go(gpc, 201).alarms == ["NAV STATE STALE"]


@entering
@pytest.mark.parametrize(("lockout", "suppressed"), [(1, True), (2, False)])
def test_the_gps_lockout_suppresses_gps_messages(lockout, suppressed):
    assert Coasting(GPS_LOCKOUT=lockout).run(1).pool.gps.noop_gps_gax_msgs == suppressed


@pytest.mark.verifies("STS 83-0006 §4.4")
def test_user_parameters_wait_for_navigations_state():
    gpc = Coasting()
    gpc.cancel("NAV_SEQUENCER")
    upp = gpc.run(1).pool.upp
    assert gpc.pool.msc.event_60
    assert not gpc.is_running(UPP)
    assert [*upp.r_avgg, *upp.v_avgg] == [21824624.2, 0, 0, 0, 22330.0, 12124.2]


@sequencers
def test_the_mass_at_entry_is_protected_against_division_by_zero():
    gpc = Coasting().run(8)
    gpc.pool.msc.event_60 = gpc.pool.msc.any_event = True
    onorbit_rend_nav_sequencer(gpc.pool, replace(gpc.iloads, g_2_fps2=0.0), gpc)
    assert gpc.pool["CURR_ORB_MASS"] == 0
