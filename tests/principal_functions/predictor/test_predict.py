import itertools

import numpy as np
import pytest

from compool.codes import PRED_DONE, PRED_FAILED, PRED_REND_INIT
from compool.navigation import Prediction
from principal_functions.dynamics.acceleration import accel_onorbit_drag
from principal_functions.dynamics.force_model import force_model
from principal_functions.fcos import NAVIGATION, PREDICTION, finish
from principal_functions.predictor.pines import pines_method
from principal_functions.predictor.predict import (
    onorbit_predict,
    set_up_target_prediction,
    state_vector_predict_task,
)
from tests.support.coasting import GMT, NO_DRAG, R_TV, V_TV, Coasting, R, V
from tests.support.executives import slices
from tests.support.orbits import leo, period, point_mass, propagate

ORBIT = period(R, V)
predictor = pytest.mark.verifies("STS 83-0006 §4.3")
background = pytest.mark.verifies("STS 83-0006 §4.2.3.1.1")


@pytest.fixture
def gpc():
    return Coasting().run(1)


def request(duration, step=300.0, start=(R, V), **changes):
    pred = Prediction(**{"gmdp": 4, "gmop": 4, "pred_step": step, **changes})
    pred.r_pred_init[:], pred.v_pred_init[:] = start
    pred.t_pred_init, pred.t_pred_final = GMT, GMT + duration
    return pred


def predict(gpc, *arguments, **changes):
    finish(onorbit_predict(gpc.pool, gpc.iloads, pred := request(*arguments, **changes)))
    return pred


def miss(gpc, duration, step, start=(R, V)):
    return gpc.miss(predict(gpc, duration, step, start).r_pred_final, GMT + duration, start)


@predictor
@pytest.mark.parametrize(
    ("duration", "step", "feet"),
    [(ORBIT, 300, 14), (-ORBIT, 300, 14), (54_000, 300, 320), (600, 610, 130), (ORBIT, 20, 0.001)],
)
def test_a_prediction_agrees_with_numerical_integration(gpc, duration, step, feet):
    assert miss(gpc, duration, float(step)) < feet


@predictor
def test_the_error_depends_on_where_in_the_orbit_it_starts(gpc):
    misses = [miss(gpc, ORBIT, 300.0, leo(perigee=angle)) for angle in range(0, 180, 25)]
    assert min(misses) < 2
    assert max(misses) < 20


@pytest.mark.verifies("STS 83-0006 §4.3.1")
def test_runge_kutta_gill_is_of_fourth_order(gpc):
    coarse, fine = (miss(gpc, 2400.0, step) for step in (120.0, 60.0))
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.3)


@pytest.mark.verifies("STS 83-0006 §4.3.2")
def test_the_varied_conic_feels_just_the_perturbation(gpc):
    """Moving XN along its rates must change the velocity by P, and the position not at all."""
    model, flags = force_model(gpc.pool, gpc.iloads), (4, 4, 0, 0, 1)
    xn, rates = np.array([*np.ravel(propagate(*leo(1500, 0.25), 900.0)), 20.0]), np.empty(7)
    r, _ = np.array(pines_method(model, flags, xn, 2000.0, GMT, rates))
    after, before = (
        np.array(pines_method(model, flags, xn + h * rates, 2000.0, GMT, np.empty(7)))
        for h in (0.5, -0.5)
    )
    assert after[0] - before[0] == pytest.approx(np.zeros(3), abs=1e-6)
    perturbation = gpc.field(r, GMT + 2000) - point_mass(r)
    assert after[1] - before[1] == pytest.approx(perturbation, abs=1e-9)


@pytest.mark.verifies("STS 83-0006 §4.3.2")
@pytest.mark.parametrize("start", [(0 * R, 0 * V), (R, 2 * V)], ids=["no state", "hyperbola"])
def test_what_is_no_ellipse_does_not_halt_the_predictor(gpc, start):
    assert np.isfinite(predict(gpc, 600.0, start=start).r_pred_final).all()


@predictor
def test_degree_zero_is_one_conic_step(gpc):
    pred = request(20_000.0, gmdp=0, gmop=0)
    assert list(onorbit_predict(gpc.pool, gpc.iloads, pred)) == []
    r, v = propagate(R, V, 20_000.0)
    assert pred.r_pred_final == pytest.approx(r, rel=0, abs=1e-3)
    assert pred.v_pred_final == pytest.approx(v, rel=0, abs=1e-6)


@predictor
@pytest.mark.parametrize(
    ("duration", "step", "steps"),
    [(0, 300, 0), (5e-9, 300, 0), (900, 300, 3), (900.01, 300, 4), (-901, 300, 4), (3600, 9e3, 3)],
)
def test_steps_are_limited_and_the_last_is_shortened(gpc, duration, step, steps):
    pred = request(float(duration), float(step))
    assert len(list(onorbit_predict(gpc.pool, gpc.iloads, pred))) == steps


@predictor
@pytest.mark.parametrize("atmp", [1, 2, 3, 4])
def test_drag_is_integrated_and_saved_for_targeting(gpc, atmp):
    vehicle = {"pred_orb_mass": 7000.0, "pred_orb_cd": 2.0, "pred_orb_area": 2690.0}
    pred = predict(gpc, 3000.0, 60.0, dmp=1, atmp=atmp, **vehicle)
    m = force_model(gpc.pool, gpc.iloads, pred)[0]
    r, v = propagate(R, V, 3000.0, gpc.field, GMT, lambda *at: accel_onorbit_drag(m, atmp, *at))
    assert np.linalg.norm(pred.r_pred_final - r) < 0.05
    assert gpc.miss(r, GMT + 3000) > 20
    saved = accel_onorbit_drag(m, atmp, r, v, GMT + 3000) if atmp > 2 else (0, 0, 0)
    assert pred.d_save == pytest.approx(saved, rel=1e-5)


@predictor
def test_two_predictions_may_interleave(gpc):
    light, heavy = (
        {"dmp": 1, "pred_orb_mass": mass, "pred_orb_cd": 2.0, "pred_orb_area": 2690.0}
        for mass in (100.0, 7000.0)
    )
    preds = request(3000.0, **light), request(3000.0, **heavy)
    list(itertools.zip_longest(*(onorbit_predict(gpc.pool, gpc.iloads, pred) for pred in preds)))
    for pred, vehicle in zip(preds, (light, heavy), strict=True):
        assert (pred.r_pred_final == predict(gpc, 3000.0, **vehicle).r_pred_final).all()


def start_task(gpc, age):
    gpc.pool.seq.pred_use = PRED_REND_INIT
    set_up_target_prediction(gpc.pool, gpc.iloads, R, V, gpc.pool.reset.t_reset - age)
    return state_vector_predict_task(gpc.pool, gpc.iloads)


@background
@pytest.mark.parametrize(
    ("age", "outcome"),
    [(54e3, PRED_DONE), (-54e3, PRED_DONE), (54_001, PRED_FAILED), (-54_001, PRED_FAILED)],
)
def test_the_task_refuses_more_than_fifteen_hours(gpc, age, outcome):
    finish(start_task(gpc, age))
    assert gpc.pool.seq.pred_use == PRED_REND_INIT + outcome


@background
def test_a_prediction_cut_short_stops_at_once_and_is_not_called_done(gpc):
    steps = start_task(gpc, 30_000)
    next(steps)
    gpc.pool.seq.pred_ena_flag = False
    assert list(steps) == []
    assert gpc.pool.seq.pred_use == PRED_REND_INIT + PRED_FAILED


@background
def test_navigation_preempts_a_prediction_which_then_catches_up():
    gpc = Coasting(T_TV=GMT - 6000, PREC_STEP_PRED=20.0, **NO_DRAG).run(7.68)
    gpc.toggle_rendezvous(wait=30)

    names = [name for name, _, _ in slices(gpc.executive) if name in (NAVIGATION, PREDICTION)]
    turns = [name for name, _ in itertools.groupby(names)]
    assert turns.count(PREDICTION) >= 4
    assert not any(process.overruns for process in gpc.executive.processes.values())
    nav = gpc.pool.nav
    assert gpc.pool.rel_nav.doing_rend_nav
    assert nav.t_tv == nav.t_last_filt
    assert gpc.miss(nav.r_tv, nav.t_tv, (R_TV, V_TV), GMT - 6000) < 1
