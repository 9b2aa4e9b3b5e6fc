"""The targeting executive and its bookkeeping, driven by item entries."""

import math

import numpy as np
import pytest

from gpc_exec import Mission
from principal_functions.targeting.alarms import Alarm
from principal_functions.targeting.prox_exec import prox_stime, prox_trans
from principal_functions.targeting.times import time_convrt, total_seconds
from tests.support.targeting import BASE, TWO_BODY, Bench, clock

LAMBERT, CW = 1, 21
either_kind = pytest.mark.parametrize("number", [LAMBERT, CW])


def loaded(number, edits=""):
    """A 20 minute transfer at base time."""
    bench = Bench((-6000, 0, 1000), **TWO_BODY)
    bench.keys(f"ITEM 1 +{number} EXEC, ITEM 17 +20 -1 +0 +0.5 EXEC, {edits}, ITEM 26 EXEC")
    assert not bench.alarms
    return bench


def guidance(bench):
    return {name: value for name, value in bench.pool.snapshot().items() if "GUID" in name}


@pytest.mark.verifies("JSC-14393 §4.1")
def test_the_first_pass_shows_base_time_and_leaves_the_rest_blank():
    bench = Bench()
    assert (list(bench.page.disp_base_time), bench.prox.prox_base_time) == ([1, 0, 10, 0], BASE)
    assert np.isnan([*bench.page.disp_t1_time, *bench.page.disp_dv]).all()


@pytest.mark.verifies("JSC-14393 §4.1")
def test_edits_flash_load_and_wait_for_it():
    bench = loaded(CW).keys("ITEM 17 +25 EXEC")
    assert (bench.page.prox_load_flash, bench.prox.comp_prox_dt) == (True, 20)
    bench.keys("ITEM 26 EXEC")
    assert (bench.page.prox_load_flash, bench.prox.comp_prox_dt) == (False, 25)


@pytest.mark.verifies("JSC-14393 §4.1")
@either_kind
def test_item_27_computes_once_and_does_not_override_item_28(number):
    bench = loaded(number).keys("ITEM 27 EXEC")
    bench.cycle()
    assert (bench.solutions, bench.guid.tig_guid) == (1, BASE)
    assert bench.keys("ITEM 28 EXEC").guid.tig_guid == BASE + 1200
    assert not (bench.page.prox_t1_star_status)
    assert not (bench.page.prox_t2_star_status)


@pytest.mark.verifies("JSC-14393 §4.1")
def test_item_25_makes_t2_the_next_t1():
    bench = loaded(CW).keys("ITEM 27 EXEC, ITEM 25 EXEC")
    assert (bench.prox.t1_tig, list(bench.page.disp_t1_time)) == (BASE + 1200, [1, 0, 30, 0])


@pytest.mark.verifies("JSC-14393 §4.1")
@pytest.mark.parametrize(("number", "guid_flag"), [(20, 1), (21, 0)])
def test_sets_up_to_and_including_nlamb_are_lambert(number, guid_flag):
    assert loaded(number).keys("ITEM 27 EXEC").prox.guid_flag == guid_flag


@pytest.mark.verifies("JSC-14393 §4.1")
@either_kind
def test_only_a_state_that_the_crew_keyed_overrides_navigation(number):
    bench = loaded(number).keys("ITEM 27 EXEC")
    first = bench.page.disp_dv.copy()
    bench.place((-9000, 0, 1000))
    assert math.dist(bench.keys("ITEM 27 EXEC").page.disp_dv, first) > 1

    keyed = bench.keys("ITEM 7 -3 +0 +0 +0 +0 +0 EXEC, ITEM 26 EXEC, ITEM 27 EXEC").pool["DISP_DV"]
    bench.place((-6000, 0, 1000))
    assert (bench.keys("ITEM 27 EXEC").page.disp_dv == keyed).all()
    bench.place((-3000, 0, 0))
    assert math.hypot(*bench.miss()) < 1


@pytest.mark.verifies("JSC-14393 §4.2", "JSC-14393 §4.1")
def test_a_new_solution_reaches_guidance_and_the_timer_after_a_past_burn():
    bench = loaded(CW).keys("ITEM 27 EXEC")
    assert not bench.prox.prox_past_status
    bench.coast_to(BASE + 100)
    bench.cycle()
    assert (bench.prox.prox_past_status, bench.prox.prox_t_current) == (True, BASE + 100)
    bench.keys("ITEM 28 EXEC")
    assert (bench.guid.tig_guid, bench.page.dt_st_timer) == (BASE + 1200, 1100)


@pytest.mark.verifies("JSC-14393 §4.3")
def test_choosing_a_set_fetches_it_and_blanks_what_it_does_not_hold():
    page = loaded(CW).keys("ITEM 27 EXEC, ITEM 1 +12 EXEC").page
    assert page.disp_t1_time == pytest.approx([1, 0, 59, 54])
    assert (page.disp_el_ang, page.disp_prox_dt) == pytest.approx((29.07, 27))
    assert list(page.disp_t2_off) == [-900, 0, 1800]
    assert np.isnan([*page.disp_t2_time, *page.disp_t1_x, *page.disp_t1_xd]).all()


@pytest.mark.verifies("JSC-14393 §4.4")
def test_one_load_takes_both_base_time_and_the_set():
    edits = f"ITEM 21 {clock(BASE + 60)} EXEC, ITEM 2 {clock(BASE + 300)} -30 EXEC"
    bench = loaded(5, edits).keys("ITEM 1 +6 EXEC, ITEM 1 +5 EXEC")
    assert (bench.prox.prox_base_time, bench.pool.sets.t1_iload_array[4]) == (BASE + 60, 4)
    assert (bench.prox.t1_tig, bench.prox.comp_prox_dt) == (BASE + 300, 20)
    assert bench.prox.el_ang == pytest.approx(math.radians(330))
    assert list(bench.prox.comp_t2_off) == [-1000, 0, 500]


@pytest.mark.verifies("JSC-14393 §4.4")
def test_blank_fields_are_not_loaded():
    bench = loaded(CW, "ITEM 7 -3 +0 +0 EXEC")
    assert (bench.prox.t2_tig, bench.prox.crew_rel_state) == (0, False)
    assert np.isfinite(bench.keys("ITEM 27 EXEC").page.disp_dv).all()


@pytest.mark.verifies("JSC-14393 §4.14")
@either_kind
def test_a_transfer_time_of_zero_uses_t2(number):
    bench = loaded(number, f"ITEM 13 {clock(BASE + 900)} +0 EXEC").keys("ITEM 27 EXEC")
    assert (bench.page.disp_prox_dt, bench.prox.t2_tig) == (15, BASE + 900)


@pytest.mark.verifies("JSC-14393 §4.14", "JSC-14393 §4.6", "JSC-14393 §4.7")
@either_kind
def test_a_burn_that_is_too_soon_is_put_off_and_still_arrives_on_time(number):
    bench = loaded(number)
    bench.coast_to(BASE + 120)
    bench.keys("ITEM 27 EXEC")
    assert (bench.guid.tig_guid, bench.prox.t2_tig) == (BASE + 180, BASE + 1200)
    assert math.hypot(*bench.miss()) < 5


@pytest.mark.verifies("JSC-14393 §4.13")
@pytest.mark.parametrize(
    "parts", [(0, 0, 0, 0), (0, 0, 59, 59.5), (2, 23, 1, 7.25), (365, 1, 0, 0)]
)
def test_times_convert_both_ways_with_whole_days_hours_and_minutes(parts):
    seconds = float(np.dot(parts, [86400, 3600, 60, 1]))
    assert (total_seconds(parts), time_convrt(seconds)) == (seconds, parts)


@pytest.mark.verifies("JSC-14393 §4.12")
def test_the_solution_is_shown():
    bench = loaded(CW).keys("ITEM 27 EXEC")
    page = bench.page
    assert (page.man_tgt, list(page.disp_dv)) == (CW, list(bench.prox.dv_lvlh))
    assert page.disp_dv_mag == pytest.approx(np.linalg.norm(page.disp_dv))
    assert (list(page.disp_tman_time), list(page.disp_t2_time)) == ([1, 0, 10, 0], [1, 0, 30, 0])
    assert list(bench.keys("ITEM 28 EXEC").page.disp_tman_time) == [1, 0, 30, 0]


@pytest.mark.verifies("JSC-14393 §4.8")
def test_the_timer_counts_down_only_to_a_burn_still_to_come():
    bench = loaded(CW).keys("ITEM 27 EXEC")
    assert (bench.page.crt_time, bench.page.crt_updwn, bench.page.dt_st_timer) == (True, True, 600)
    bench.prox.prox_past_status = True
    prox_stime(bench.pool)
    assert not bench.page.crt_time


@pytest.mark.verifies("JSC-14393 §4.5")
def test_guidance_gets_a_lambert_burn_with_its_aim_point_unless_it_is_past():
    bench = loaded(LAMBERT).keys("ITEM 27 EXEC")
    guid, given = bench.guid, guidance(bench)
    assert (guid.tig_guid, guid.t_offset_guid, guid.s_rotate_guid) == (BASE, BASE + 1200, 1)
    assert (guid.delta_v_lvlh_guid == bench.page.disp_dv).all()
    bench.miss()
    assert guid.r_offset_guid == pytest.approx(bench.shuttle.r, abs=0.01)

    bench.prox.t_man, bench.prox.prox_past_status = 1.0, True
    prox_trans(bench.pool)
    assert guidance(bench) == given


FAILURES = [
    (LAMBERT, "ITEM 17 +0.5 +999 EXEC", Alarm.TOO_FAST),
    (LAMBERT, "ITEM 17 +0.1 EXEC", Alarm.ZERO_ANGLE),
    (LAMBERT, "ITEM 6 +200 EXEC", Alarm.ELEVATION),
    (LAMBERT, "ITEM 17 +100 EXEC", Alarm.TOO_LONG),
    (LAMBERT, "ITEM 17 +0 EXEC, ITEM 13 +1 +0 +5 +0 EXEC", Alarm.BAD_TIME),
    (LAMBERT, "ITEM 1 +2 EXEC", Alarm.BAD_TIME),
    (LAMBERT, "ITEM 2 +0 +23 +0 +0 EXEC", Alarm.BAD_TIME),
    (CW, "ITEM 2 +0 +23 +0 +0 EXEC", Alarm.BAD_TIME),
    (CW, "ITEM 17 +92.3 EXEC", Alarm.SINGULAR),
    (CW, "ITEM 17 -20 EXEC", Alarm.OMEGA_DT),
    (LAMBERT, "ITEM 2 +300 EXEC", Alarm.TOO_FAR),
]


@pytest.mark.verifies("JSC-14393 §4.1")
@pytest.mark.parametrize(("number", "edits", "alarm"), FAILURES)
def test_a_failure_is_announced_and_shown_and_never_reaches_guidance(number, edits, alarm):
    bench = loaded(number).keys(f"ITEM 27 EXEC, {edits}, ITEM 26 EXEC")
    given, times = guidance(bench), (bench.prox.t1_tig, bench.prox.t2_tig, BASE)
    page = bench.keys("ITEM 27 EXEC").page
    assert [text.split(":")[0] for text in bench.alarms] == [f"TGT {alarm.name} (alarm {alarm})"]
    assert (page.alarm, page.man_tgt, page.prox_t1_star_status) == (alarm, 0, False)
    assert np.isnan(page.disp_dv).all()
    assert guidance(bench) == given
    assert (bench.prox.t1_tig, bench.prox.t2_tig, bench.prox.prox_base_time) == times
    assert bench.keys("ITEM 1 +14 EXEC, ITEM 27 EXEC").page.alarm == 0


@either_kind
@pytest.mark.parametrize(
    "fault", [{"TARGET_STATE_VALID": False}, {"V_AVGG": [math.nan] * 3}], ids=["none", "ruined"]
)
def test_without_usable_states_there_is_no_solution(number, fault):
    bench = loaded(number)
    bench.pool.restore(fault)
    assert (bench.keys("ITEM 27 EXEC").page.alarm, bench.guid.tig_guid) == (Alarm.NO_DATA, 0)


def test_an_alarm_reaches_the_summary_and_no_burn_is_flown():
    mission = Mission.load(overrides=["target_sets.9.dt=100 min", "duration=40 min"])
    mission.run()
    flight = mission.summary()
    assert [alarm["message"][:22] for alarm in flight["alarms"]] == ["TGT TOO_LONG (alarm 8)"]
    assert (flight["burns"], mission.pool["TIG_GUID"], flight["passed"]) == ([], 0, False)
    assert any("TOO_LONG" in failure for failure in flight["failures"])
