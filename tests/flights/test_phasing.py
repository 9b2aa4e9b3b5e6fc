"""Chases that the ground steers, flown to the R-bar. `sts-134` is flown whole by a benchmark."""

import pytest

from benchmarks.phasing import random_problem
from gpc_exec import Mission, plan_rendezvous
from gpc_exec.campaign.measures import measure
from gpc_exec.results.result import result_of
from tests.support.flights import flown
from tests.support.logs import replayed
from tests.support.phasing import PERFECT_TRACKING, QUICK_TABLE, sizes, table_file, two_orbits


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quick")
    files, table = two_orbits(folder, (210, 210), phase=1), table_file(folder, QUICK_TABLE)
    return plan_rendezvous(*files, table=table).save(folder / "quick.yaml")


@pytest.mark.long
def test_a_chosen_plan_is_flown_as_planned(tmp_path):
    """Its first burn is solved at the very start, and its second lasts over three minutes."""
    problem = random_problem(2, tmp_path)
    plan = plan_rendezvous(problem.orbiter, problem.target)
    summary = flown(plan.save(tmp_path / "flight.yaml")).summary()
    planned, got = sizes(plan.summary()["burns"]), sizes(summary["burns"])
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert {name: got[name] for name in planned} == pytest.approx(planned, abs=2.5)


@pytest.mark.long
def test_a_chase_replays_and_its_report_shows_it(quick, tmp_path):
    mission = Mission.load(quick)
    mission.run()
    mission.save(tmp_path)
    summary, replay = mission.summary(), replayed(tmp_path / "run.mcap")
    assert (summary["outcome"], replay["identical"]) == ("arrived", True)
    assert replay["phasing"] == summary["phasing"]
    measures = measure(result_of(mission._run.flight), 600.0)["measures"]
    assert [name for name in measures if "phasing" in name] == ["phasing.planned_dv_fps"]
    report = (tmp_path / "report.html").read_text("utf-8")
    assert all(
        words in report for words in ("The chase", "Planned, ft/s", "The ground sends up NH")
    )


def test_a_checkpoint_between_two_uplinks_misses_nothing(quick, tmp_path):
    mission = Mission.load(quick, record=False)
    mission.run(until=31.0)
    assert mission._run.flight.surroundings.snapshot()["flight_dynamics"]["outbox"]
    mission.checkpoint(tmp_path / "saved")
    restored = Mission.restore(tmp_path / "saved", record=False)
    for each in (mission, restored):
        each.run(until=1400)
    assert restored.digest() == mission.digest()
    assert list(sizes(restored.summary()["burns"])) == ["NC1"]


def test_the_ground_sees_the_truth_only_through_its_tracking(quick):
    def error_of_nc1(overrides):
        mission = Mission.load(quick, overrides=overrides, record=False)
        mission.run(until=60)
        planned = mission.summary()["phasing"]["planned"]["NC1"]["dv_fps"][0]
        return abs(mission.pool["DELTA_V_LVLH_GUID"][0] - planned)

    assert error_of_nc1(PERFECT_TRACKING) < 0.01
    assert error_of_nc1({"ground_error.relative_position": "3000, 30000, 3000 ft"}) > 0.3


def test_the_first_plan_is_made_from_tracked_states_too(quick):
    def planned_nc1(seed, overrides):
        mission = Mission.load(quick, seed=seed, overrides=overrides, record=False)
        return mission.summary()["phasing"]["planned"]["NC1"]["dv_fps"][0]

    assert planned_nc1(1, PERFECT_TRACKING) == planned_nc1(2, PERFECT_TRACKING)
    assert abs(planned_nc1(1, {}) - planned_nc1(2, {})) > 0.02


def test_a_burn_that_the_tanks_cannot_give_is_cancelled_with_a_warning(quick):
    mission = Mission.load(quick, record=False)
    mission.command("until 10 s\nset OMS_PROP_LEFT 20\nuntil 22 min")
    summary = mission.summary()
    assert summary["burns"] == []
    assert summary["warnings"][0].startswith("the ground finds no solution, and cancels NC1")
