"""The predictor, and the background task through which navigation uses it."""

import math

import numpy as np

from compool import Compool
from compool.codes import PRED_DONE, PRED_FAILED
from compool.navigation import Prediction
from iloads import ILoads
from principal_functions.dynamics.force_model import force_model
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import Array
from principal_functions.predictor.pines import pines_method, rk_gill


def onorbit_predict(pool: Compool, iloads: ILoads, pred: Prediction) -> Steps[None]:
    """Predict a free-flight state forwards or backwards, a step at a time (STS 83-0006 §4.3).

    Each user brings its own `pred`, so one prediction may interrupt another.
    """
    model = force_model(pool, iloads, pred).copy()
    flags = pred.gmdp, pred.gmop, pred.dmp, pred.vmp, pred.atmp
    xn = np.array([*pred.r_pred_init, *pred.v_pred_init, 0.0])
    t_cur = time_del = pred.t_pred_final - pred.t_pred_init

    if pred.gmdp != 0:
        pred.pred_step = min(pred.pred_step, iloads.dt_max)
        t_cur = 0.0
        while abs(time_del - t_cur) > iloads.pred_time_tol:
            if not pool.seq.pred_ena_flag:
                t_cur = time_del
                break
            left = time_del - t_cur
            dt_step = math.copysign(min(pred.pred_step, abs(left)), left)
            t_cur = rk_gill(model, flags, xn, dt_step, t_cur, pred.t_pred_init)
            yield

    r, v = pines_method(model, flags, xn, t_cur, pred.t_pred_init, np.empty(7))
    pred.r_pred_final[:], pred.v_pred_final[:] = r, v
    if pred.dmp and pred.atmp in (3, 4):
        pred.d_save[:] = model["d"][0]


def state_vector_predict_task(pool: Compool, iloads: ILoads) -> Steps[None]:
    """Chase navigation's time, which moves on meanwhile (STS 83-0006 §4.2.3.1.1)."""
    seq, pred, reset = pool.seq, pool.pred, pool.reset
    if abs(pred.t_pred_init - reset.t_reset) <= iloads.max_time_tol:
        while seq.pred_ena_flag:
            pred.t_pred_final = reset.t_reset
            yield from onorbit_predict(pool, iloads, pred)
            _start_from(pred, pred.r_pred_final, pred.v_pred_final, pred.t_pred_final)
            caught_up = abs(pred.t_pred_init - reset.t_reset) <= iloads.sv_time_tag_diff
            if caught_up and seq.pred_ena_flag:
                seq.pred_use += PRED_DONE
                return
    seq.pred_use += PRED_FAILED


def set_up_orbiter_prediction(
    pool: Compool, iloads: ILoads, step: float, r: Array, v: Array, t: float
) -> None:
    """The predictor's inputs for the Orbiter (STS 83-0006 §4.1.2, §4.2.3.1)."""
    pred = pool.pred
    pred.gmdp, pred.gmop, pred.dmp = iloads.gm_deg, iloads.gm_ord, iloads.dfl
    pred.vmp, pred.atmp, pred.pred_step = iloads.vfl_ov_pred, 1, step
    pred.pred_orb_mass = pool.snap.nav_curr_orb_mass
    pred.pred_orb_area, pred.pred_orb_cd = iloads.ref_orb_area, iloads.ref_orb_cd
    _start_from(pred, r, v, t)


def set_up_target_prediction(pool: Compool, iloads: ILoads, r: Array, v: Array, t: float) -> None:
    """The predictor's inputs for the target (STS 83-0006 §4.1.2.2, §4.2.3.1)."""
    pred = pool.pred
    pred.gmdp, pred.gmop, pred.dmp = iloads.gm_deg, iloads.gm_ord, iloads.dfl
    pred.vmp, pred.atmp, pred.pred_step = iloads.vfl_tv_pred, iloads.atfl_tv, iloads.prec_step_pred
    _start_from(pred, r, v, t)


def _start_from(pred: Prediction, r: Array, v: Array, t: float) -> None:
    pred.r_pred_init[:], pred.v_pred_init[:], pred.t_pred_init = r, v, t
