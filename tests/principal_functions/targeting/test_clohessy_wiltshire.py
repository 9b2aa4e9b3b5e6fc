"""Close-in targeting, against scipy's integration of Hill's equations."""

import math

import numpy as np
import pytest

from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.clohessy_wiltshire import offset_tgt, omega_dt_comp, rel_pred
from principal_functions.targeting.iteration import Search, iterv
from tests.support.targeting import BASE, NOW, PERIOD, TWO_BODY, Bench, W, clock, hill, state

START, MIDDLE, END = np.array([(-6000, 1500, 3000), (-2000, 500, 1500), (0, 0, 300)], float)
DRIFT = (1.0, -0.5, 0.3)
SET_21 = "ITEM 1 +21 EXEC, ITEM 17 +20 -2 +0.5 +1.5 EXEC, ITEM 26 EXEC"
SET_22 = "ITEM 1 +22 EXEC, ITEM 17 +15 +0 +0 +0.3 EXEC, ITEM 26 EXEC"
KEYED_STATE = "ITEM 7 -6 +1.5 +3 +1 -0.5 +0.3 EXEC, ITEM 26 EXEC"


def close_in():
    return Bench(START, DRIFT, **TWO_BODY)


@pytest.mark.verifies("JSC-14393 §4.10")
@pytest.mark.parametrize("seconds", [-900, 60, 2000, 9000])
def test_every_column_of_the_prediction_follows_hills_equations(seconds):
    """The last shows the misprint of 2/W for S/W."""
    for column in np.diag([1000.0] * 3 + [1.0] * 3):
        start = state(column[:3], column[3:])
        ours, theirs = rel_pred(W, start, seconds), hill(start, seconds)
        assert ours.r == pytest.approx(theirs.r, abs=1e-6)
        assert ours.v == pytest.approx(theirs.v, abs=1e-9)


@pytest.mark.verifies("JSC-14393 §4.9")
def test_the_targeted_velocity_arrives_by_hills_equations():
    rng = np.random.default_rng(3)
    for revolutions in (0.01, 0.1, 0.25, 0.49, 0.51, 0.75, 0.99, 1.2, 1.7, 2.3):
        start, aim = rng.normal(0, 5000, (2, 3))
        v = offset_tgt(W, revolutions * PERIOD / 60, start, aim)
        assert hill(state(start, v), revolutions * PERIOD).r == pytest.approx(aim, abs=1e-5)


@pytest.mark.verifies("JSC-14393 §4.9")
@pytest.mark.parametrize("revolutions", [0, 0.001, 0.5, 1, 1.4067, 1.5, 2, 2.4453])
def test_a_singular_transfer_time_is_refused(revolutions):
    with pytest.raises(TargetingAlarm, match="SINGULAR"):
        offset_tgt(W, revolutions * PERIOD / 60, START, MIDDLE)


@pytest.mark.verifies("JSC-14393 §4.9")
def test_half_a_revolution_is_allowed_in_the_plane():
    start = np.array([-6000.0, 0.0, 3000.0])
    v = offset_tgt(W, PERIOD / 120, start, END)
    assert hill(state(start, v), PERIOD / 2).r == pytest.approx(END, abs=1e-5)


@pytest.mark.verifies("JSC-14393 §4.15")
@pytest.mark.parametrize("guess", [12, 20, 25])
def test_omega_dt_makes_the_next_burn_perpendicular_to_the_line_of_sight(guess):
    """The printed coefficient I gives 1043.87 s, and a burn at 102.3°."""
    w = 0.00114
    minutes = omega_dt_comp(w, START, MIDDLE, END, 15.0, guess)
    assert 60 * minutes == pytest.approx(965.26, abs=0.01)
    arrival = hill(state(START, offset_tgt(w, minutes, START, MIDDLE)), 60 * minutes, w)
    burn = offset_tgt(w, 15.0, MIDDLE, END) - arrival.v
    assert burn @ MIDDLE / math.hypot(*burn) / math.hypot(*MIDDLE) == pytest.approx(0, abs=1e-5)


@pytest.mark.verifies("JSC-14393 §4.15")
def test_omega_dt_refuses_the_false_root_at_no_time():
    with pytest.raises(TargetingAlarm, match="OMEGA_DT"):
        omega_dt_comp(0.00114, START, MIDDLE, END, 15.0, 5.0)


@pytest.mark.verifies("JSC-14393 §4.15")
@pytest.mark.parametrize("number", [1, 21])
def test_a_negative_transfer_time_asks_for_omega_dt_and_leaves_the_sets_alone(number):
    bench = close_in().keys(SET_22.replace("+22", f"+{number + 1}"))
    bench.keys(f"ITEM 1 +{number} EXEC, ITEM 17 -20 -2 +0.5 +1.5 EXEC, {KEYED_STATE}")
    stored = bench.pool["DT_ILOAD_ARRAY"]
    bench.keys("ITEM 27 EXEC")
    minutes = omega_dt_comp(W, START, MIDDLE, END, 15.0, 20.0)
    assert (bench.page.disp_prox_dt, bench.prox.t2_tig) == pytest.approx(
        (minutes, BASE + 60 * minutes)
    )
    assert (bench.pool["DT_ILOAD_ARRAY"] == stored).all()


@pytest.mark.verifies("JSC-14393 §4.15")
@pytest.mark.parametrize("number", [30, 40])
def test_omega_dt_needs_a_next_set_with_a_transfer_time(number):
    bench = close_in().keys(f"ITEM 1 +{number} EXEC, ITEM 17 -20 EXEC, ITEM 26 EXEC, ITEM 27 EXEC")
    assert bench.page.alarm == Alarm.OMEGA_DT


@pytest.mark.verifies("JSC-14393 §4.22")
@pytest.mark.parametrize("sign", [1, -1])
def test_the_secant_finds_a_root_whichever_way_the_error_slopes(sign):
    """Without the absolute value, a falling error is taken for a flat one."""
    search = Search(3.0, del_x_guess=0.5, del_x_tol=1e-12, ic_max=10)
    for _ in range(7):
        assert iterv(search, sign * (search.x_ind**2 - 2))
    assert search.x_ind == pytest.approx(math.sqrt(2), abs=1e-9)


@pytest.mark.verifies("JSC-14393 §4.22")
def test_a_flat_error_is_stepped_over_until_the_limit():
    search = Search(0.0, del_x_guess=60.0, del_x_tol=0.0, ic_max=2)
    assert [iterv(search, 1.0) for _ in range(3)] == [True, True, False]
    assert search.x_ind == -180


@pytest.mark.verifies("JSC-14393 §4.6")
def test_two_burns_reach_the_aim_point_and_stop_there():
    bench = close_in().keys(f"{SET_21}, ITEM 27 EXEC")
    at_t1 = hill(state(START, DRIFT), BASE - NOW)
    assert bench.page.disp_t1_x == pytest.approx(at_t1.r)
    assert hill(state(at_t1.r, at_t1.v + bench.page.disp_dv), 1200).r == pytest.approx(MIDDLE)
    assert bench.prox.guid_flag == 0

    bench.burn()
    bench.keys("ITEM 28 EXEC").burn()
    assert bench.met == BASE + 1200
    # What is left is the error of the linear equations.
    assert bench.relative().r == pytest.approx(MIDDLE, abs=5)
    assert bench.relative().v == pytest.approx(0, abs=0.01)


@pytest.mark.verifies("JSC-14393 §4.6")
def test_a_keyed_state_coasts_from_its_own_t1_when_the_burn_is_put_off():
    bench = Bench(**TWO_BODY).keys(f"{SET_21}, ITEM 2 {clock(NOW + 20)} EXEC, {KEYED_STATE}")
    bench.keys("ITEM 27 EXEC")
    assert (bench.prox.t1_tig, bench.prox.t2_tig) == (NOW + 60, NOW + 1220)
    assert bench.page.disp_t1_x == pytest.approx(hill(state(START, DRIFT), 40).r)
