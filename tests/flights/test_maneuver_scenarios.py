"""The scenarios of other maneuvers, judged by the truth on their default seed."""

import math

import numpy as np
import pytest

from benchmarks.maneuvers import coelliptic_figures
from gpc_exec import Mission
from gpc_exec.results.result import result_of
from principal_functions.targeting.relative import rel_comp
from tests.support.flights import flown
from tests.support.targeting import PERIOD, hill, truth


def final_relative_state(mission):
    orbiter, target = truth(mission)
    return rel_comp(target, orbiter, iner_to_lvc=True)


def test_the_coelliptic_coast_is_level_and_leads_to_tpi_on_time():
    figures = coelliptic_figures(flown("coelliptic-rendezvous"))
    assert figures["Mean height difference, ft"] == pytest.approx(30_000, abs=1000)
    assert figures["Its greatest departure, %"] < 1
    assert abs(figures["TPI after its planned time, s"]) < 130
    assert figures["All burns, ft/s"] == pytest.approx(39, abs=1.5)


def test_the_coelliptic_rendezvous_brakes_to_rest_at_its_aim_point():
    mission = flown("coelliptic-rendezvous")
    summary = mission.summary()
    names = [burn["name"] for burn in summary["burns"]]
    assert names == ["NCC", "NSR", "TPI", "MC1", "MC2", "Gate 1", "Gate 2", "Gate 3", "Stop"]
    assert (summary["failures"], summary["alarms"]) == ([], [])
    assert summary["arrival"]["miss_ft"] < 50
    assert math.hypot(*final_relative_state(mission).v) < 0.15


def test_every_leg_of_prox_ops_ends_near_its_aim_point():
    summary = flown("prox-ops").summary()
    assert len(summary["waypoints"]) == len(summary["burns"]) == 11
    assert max(point["miss_ft"] for point in summary["waypoints"]) < 60
    assert (summary["failures"], summary["alarms"]) == ([], [])


def test_the_burn_after_the_omega_dt_leg_is_across_the_line_of_sight():
    burns = {burn["name"]: burn for burn in flown("prox-ops").summary()["burns"]}
    assert burns["Close in"]["tig_s"] - burns["Omega-dt"]["tig_s"] != pytest.approx(300, abs=10)
    towards_the_target, _, vertical = burns["Close in"]["dv_fps"]
    assert abs(towards_the_target) < 0.1 < abs(vertical)


def test_after_separation_the_orbiter_does_not_come_back():
    start = final_relative_state(flown("prox-ops"))
    ranges = [math.hypot(*hill(start, t).r) for t in np.linspace(60, 2 * PERIOD, 30)]
    assert min(ranges) > math.hypot(*start.r)


def test_without_marks_prox_ops_fails_its_expectations():
    mission = Mission.load("prox-ops", overrides=["crew.marks=null"], record=False)
    mission.run(until=1100)
    assert any("V-bar missed by" in failure for failure in mission.summary()["failures"])


def test_a_poor_nsr_fails_the_scenarios_own_check_of_the_height():
    mission = Mission.load("coelliptic-rendezvous", record=False)
    mission.run(until=61 * 60 - 10)
    mission.set("BURN_DV_LVLH", mission.pool["BURN_DV_LVLH"] + [0, 0, 2])
    mission.run(until=72 * 60)
    assert any("TRUE_POSITION[2]" in failure for failure in mission.summary()["failures"])


def test_a_delayed_ti_waits_near_8_nmi_for_a_revolution_and_then_arrives():
    mission = flown("ti-delay")
    summary, track = mission.summary(), result_of(mission._run.flight).history.truth
    tig = {burn["name"]: burn["tig_s"] for burn in summary["burns"]}
    waiting = track.at(np.linspace(tig["Delay"], tig["Ti"], 100)).relative_position()
    assert tig["Ti"] - tig["Delay"] == pytest.approx(PERIOD, abs=60)
    assert np.linalg.norm(waiting, axis=1) == pytest.approx(48_600, abs=4000)
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])


def test_a_breakout_passes_well_clear_and_does_not_come_back():
    mission = flown("breakout")
    track = result_of(mission._run.flight).history.truth
    passing = track.at(np.linspace(60, 3000, 300)).relative_position()
    assert np.linalg.norm(passing, axis=1).min() > 750
    end = final_relative_state(mission)
    assert min(math.hypot(*hill(end, t).r) for t in np.linspace(60, 2 * PERIOD, 20)) > 40_000
    assert mission.summary()["failures"] == []
