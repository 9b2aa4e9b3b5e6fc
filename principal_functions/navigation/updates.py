"""Replace states on the word of the ground or the crew (STS 83-0006 §4.2.3)."""

from compool import Compool
from compool.codes import (
    PRED_DONE,
    PRED_FAILED,
    PRED_FREE,
    PRED_ORBITER_UPLINK,
    PRED_REND_INIT,
    PRED_TARGET_UPLINK,
)
from iloads import ILoads
from principal_functions.fcos import PREDICTION, Fcos
from principal_functions.navigation.covariance_init import rend_cov_init
from principal_functions.navigation.states import filtered_state
from principal_functions.predictor.predict import (
    set_up_orbiter_prediction,
    set_up_target_prediction,
)


def onorbit_rend_auto_inflight_update(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Have uplinked states predicted to now, and adopt them (STS 83-0006 §4.2.3.1)."""
    orbiter_updated = pool.snap.nav_do_ov_uplink and _update_orbiter(pool, iloads, fcos)
    target_updated = pool.snap.nav_do_tv_uplink and _update_target(pool, iloads, fcos)
    if (orbiter_updated or target_updated) and pool.rel_nav.doing_rend_nav:
        rend_cov_init(pool, iloads)


def _update_orbiter(pool: Compool, iloads: ILoads, fcos: Fcos) -> bool:
    """Returns whether the Orbiter's state has just been replaced (STS 83-0006 §4.2.3.1)."""
    seq, ground, nav, pred = pool.seq, pool.ground, pool.nav, pool.pred
    if seq.pred_use == PRED_FREE:
        seq.pred_use, seq.ov_predict_fail = PRED_ORBITER_UPLINK, False
        uplinked = ground.r_gnd, ground.v_gnd, ground.t_gnd
        set_up_orbiter_prediction(pool, iloads, iloads.prec_step_pred, *uplinked)
        fcos.schedule(PREDICTION)
    elif seq.pred_use == PRED_ORBITER_UPLINK + PRED_FAILED:
        seq.pred_use, seq.ov_predict_fail, ground.do_ov_uplink = PRED_FREE, True, False
        fcos.annunciate("ORB PREDICT FAIL: the uplinked Orbiter state is too far from now")
    elif seq.pred_use == PRED_ORBITER_UPLINK + PRED_DONE:
        seq.pred_use, ground.do_ov_uplink, ground.uplink_nav_reset = PRED_FREE, False, True
        nav.r_filt[:], nav.v_filt[:] = pred.r_pred_final, pred.v_pred_final
        nav.t_last_filt = pred.t_pred_final
        ground.t_orb_state_update = pool.base.t_gps_last_update = nav.t_last_filt
        return True
    return False


def _update_target(pool: Compool, iloads: ILoads, fcos: Fcos) -> bool:
    """Returns whether a predicted target state has just been adopted (STS 83-0006 §4.2.3.1)."""
    seq, ground, nav, pred = pool.seq, pool.ground, pool.nav, pool.pred
    if not pool.rel_nav.doing_rend_nav and seq.pred_use < PRED_TARGET_UPLINK:
        # While the old target is being predicted, the uplink waits, or it would be overwritten.
        if seq.pred_use not in (PRED_REND_INIT, PRED_REND_INIT + PRED_DONE):
            nav.r_tv[:], nav.v_tv[:], nav.t_tv = ground.r_tv_gnd, ground.v_tv_gnd, ground.t_tv_gnd
            ground.t_tv_state_update, ground.do_tv_uplink = nav.t_tv, False
    elif seq.pred_use == PRED_FREE:
        seq.pred_use, seq.tv_predict_fail = PRED_TARGET_UPLINK, False
        set_up_target_prediction(pool, iloads, ground.r_tv_gnd, ground.v_tv_gnd, ground.t_tv_gnd)
        fcos.schedule(PREDICTION)
    elif seq.pred_use == PRED_TARGET_UPLINK + PRED_FAILED:
        seq.pred_use, seq.tv_predict_fail, ground.do_tv_uplink = PRED_FREE, True, False
        fcos.annunciate("TGT PREDICT FAIL: the uplinked target state is too far from now")
    elif seq.pred_use == PRED_TARGET_UPLINK + PRED_DONE:
        seq.pred_use, ground.do_tv_uplink = PRED_FREE, False
        nav.r_tv[:], nav.v_tv[:], nav.t_tv = pred.r_pred_final, pred.v_pred_final, pred.t_pred_final
        ground.t_tv_state_update = nav.t_tv
        return True
    return False


def rel_nav_display_updates(pool: Compool, iloads: ILoads) -> None:
    """Carry out the crew's state transfers and covariance resets (STS 83-0006 §4.2.3.2)."""
    snap, rel_nav, nav = pool.snap, pool.rel_nav, pool.nav
    rel_nav.did_covar_reinit = rel_nav.did_orb_to_tgt = rel_nav.did_tgt_to_orb = False
    rel_nav.did_filtered_to_prop = rel_nav.did_prop_to_filtered = False

    if snap.nav_do_covar_reinit:
        rend_cov_init(pool, iloads)
        rel_nav.do_covar_reinit, rel_nav.did_covar_reinit = False, True

    if snap.nav_do_orb_to_tgt:
        nav.r_tv[:], nav.v_tv[:] = nav.r_filt, nav.v_filt
        rend_cov_init(pool, iloads)
        rel_nav.do_orb_to_tgt, rel_nav.did_orb_to_tgt = False, True
    elif snap.nav_do_tgt_to_orb:
        nav.r_filt[:], nav.v_filt[:] = nav.r_tv, nav.v_tv
        rend_cov_init(pool, iloads)
        rel_nav.do_tgt_to_orb, rel_nav.did_tgt_to_orb = False, True

    if snap.nav_do_filtered_to_prop:
        nav.r_prop[:], nav.v_prop[:] = filtered_state(pool)
        rel_nav.do_filtered_to_prop, rel_nav.did_filtered_to_prop = False, True
    elif snap.nav_do_prop_to_filtered:
        r, v = filtered_state(pool)
        r[:], v[:] = nav.r_prop, nav.v_prop
        rend_cov_init(pool, iloads)
        rel_nav.do_prop_to_filtered, rel_nav.did_prop_to_filtered = False, True
