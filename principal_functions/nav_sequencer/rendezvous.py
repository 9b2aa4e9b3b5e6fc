"""Enter and leave rendezvous navigation."""

from compool import Compool
from compool.codes import INHIBIT, PRED_DONE, PRED_FAILED, PRED_FREE, PRED_REND_INIT, PROP
from iloads import ILoads
from principal_functions.fcos import PREDICTION, Fcos
from principal_functions.navigation.covariance_init import (
    display_count_init,
    rend_cov_init,
    select_unmodelled_acceleration,
)
from principal_functions.navigation.states import filtered_state, target_reset
from principal_functions.predictor.predict import set_up_target_prediction


def rend_nav_init(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Have the target predicted to now, then start the filter (STS 83-0006 §4.1.2.2)."""
    seq, nav, pred, rel_nav = pool.seq, pool.nav, pool.pred, pool.rel_nav
    if nav.dt_filt == 0.0:
        return  # The filter's set-up uses what the first navigation cycle leaves.

    if seq.pred_use == PRED_FREE:
        seq.rend_nav_init_pred, seq.pred_use, seq.tv_predict_fail = True, PRED_REND_INIT, False
        set_up_target_prediction(pool, iloads, nav.r_tv, nav.v_tv, nav.t_tv)
        fcos.schedule(PREDICTION)
    elif seq.pred_use == PRED_REND_INIT + PRED_FAILED:
        seq.rend_nav_init_pred, seq.pred_use, seq.tv_predict_fail = False, PRED_FREE, True
        rel_nav.rend_nav_flag = False
        fcos.annunciate("TGT PREDICT FAIL: the target state is too old for rendezvous navigation")
    elif seq.pred_use == PRED_REND_INIT + PRED_DONE:
        seq.rend_nav_init_pred, seq.pred_use = False, PRED_FREE
        nav.r_tv[:], nav.v_tv[:], nav.t_tv = pred.r_pred_final, pred.v_pred_final, pred.t_pred_final
        # A target one cycle behind would stay so for ever, 97,000 ft out. The next call catches up.
        if rel_nav.rend_nav_flag and nav.t_tv == nav.t_last_filt:
            _start_filter(pool, iloads)


def _start_filter(pool: Compool, iloads: ILoads) -> None:
    """What follows the target's prediction (STS 83-0006 §4.1.2.2)."""
    cov, rel_nav = pool.cov, pool.rel_nav
    cov.noisy_nav_meas = cov.cov_pwrd_flt = cov.cov_pwrd_flt_last = False
    select_unmodelled_acceleration(pool, iloads)
    rend_cov_init(pool, iloads)
    target_reset(pool)
    rel_nav.sv_source_for_upp = PROP
    pool.nav.r_prop[:], pool.nav.v_prop[:] = filtered_state(pool)
    pool.seq.rend_nav_flag_last = rel_nav.doing_rend_nav = True
    _inhibit_marks(pool)


def rend_nav_exit(pool: Compool) -> None:
    """Go back to navigating the Orbiter alone (STS 83-0006 §4.1.1.1)."""
    pool.cov.unmod_acc_bias[:] = 0.0
    display_count_init(pool)
    pool.seq.rend_nav_flag_last = pool.rel_nav.doing_rend_nav = False
    _inhibit_marks(pool)


def _inhibit_marks(pool: Compool) -> None:
    """On entering and on leaving (STS 83-0006 §4.1.2.2, §4.1.1.1)."""
    rel_nav = pool.rel_nav
    rel_nav.angles_aif = rel_nav.range_aif = rel_nav.rdot_aif = INHIBIT
    rel_nav.angles_aif_display = rel_nav.range_aif_display = rel_nav.rdot_aif_display = INHIBIT
