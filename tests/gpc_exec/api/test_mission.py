import json

import numpy as np
import pytest

from gpc_exec import Event, InputError, Mission, wait
from gpc_exec.results.result import result_of


def digest_after(drive, **options):
    mission = Mission.load(**options)
    drive(mission)
    return mission.summary()["digest"]


def test_the_digest_is_the_same_paced_stepped_or_flown_in_pieces():
    def in_pieces(mission):
        for until in (0.013, 7, 100.5):
            mission.run(until)
            mission.summary()
            for _ in range(50):
                mission.step()
        mission.run(600)

    plain = digest_after(lambda mission: mission.run(600))
    assert digest_after(in_pieces) == plain
    assert digest_after(lambda mission: mission.run(600, realtime=3000)) == plain
    assert digest_after(lambda mission: mission.run(600), seed=2) != plain


def test_step_names_each_flight_task_in_priority_order():
    mission = Mission.load()
    assert [mission.step() for _ in range(9)] == [
        *("IMU_SOP", "RADAR_SOP", "STAR_TRACKER_SOP", "COAS_SOP", "KEYBOARD", "GROUND_UPLINK"),
        *("MSC", "NAV_SEQUENCER", "UPP_SEQUENCER"),
    ]


def test_a_users_task_sees_compool_at_its_own_rate():
    mission, seen = Mission.load(), []
    name = mission.schedule(lambda pool: seen.append(pool["T_IMUS"]), at=9.6, every=0.96)
    mission.run(20)
    mission.cancel(name)
    mission.run(30)
    assert len(seen) == 11
    assert np.diff(seen) == pytest.approx(0.96, abs=0.65)  # Navigation can hold it up.


def test_a_users_generator_waits_for_times_and_events():
    mission, go, seen = Mission.load(), Event("go"), []

    def patient(pool):
        yield wait(2)
        seen.append(mission.time)
        yield wait(go)
        seen.append(mission.time)
        yield wait(until=30)
        seen.append(mission.time)

    mission.schedule(patient, priority=255, cost=0)
    mission.run(10)
    mission.signal(go)
    mission.run(40)
    assert seen == [2, 10, 30]


def test_a_faulty_task_fails_the_flight_while_the_others_go_on():
    def faulty(pool):
        return 1 / 0

    mission = Mission.load()
    mission.schedule(faulty, every=9.6)
    mission.run(95)
    summary = mission.summary()
    (alarm,) = summary["alarms"]
    assert (alarm["source"], alarm["count"]) == ("faulty", 10)
    assert "return 1 / 0" in alarm["traceback"]
    assert summary["failures"] == ["faulty failed with ZeroDivisionError: division by zero"]
    assert mission.pool["DOING_REND_NAV"]


def test_a_greedy_task_makes_navigation_overrun():
    mission = Mission.load()
    mission.schedule(lambda pool: None, every=0.96, priority=150, cost=0.72)
    mission.run(60)
    summary = mission.summary()
    assert {t["name"] for t in summary["tasks"] if t["overruns"]} == {"NAV_ONORBIT_RENDEZVOUS"}
    assert "overruns (NAV_ONORBIT_RENDEZVOUS" in summary["failures"][0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"every": 1.01}, "multiple of the 0.04 s minor cycle"),
        ({"priority": 0}, "from 1 to 255"),
        ({"at": 1, "in_": 1}, "only one of"),
        ({"cost": -1}, "negative"),
        ({"name": "IMU_SOP"}, "already a task"),
    ],
)
def test_a_bad_schedule_is_refused_and_leaves_no_task(options, cause):
    mission = Mission.load()
    before = mission.summary()["tasks"]
    with pytest.raises(ValueError, match=cause):
        mission.schedule(print, **options)
    assert mission.summary()["tasks"] == before


@pytest.mark.parametrize("until", [0, 0.1, 1, 5, 30])
def test_a_flight_can_be_summarised_and_saved_at_any_moment(tmp_path, until):
    mission = Mission.load()
    mission.run(until)
    mission.save(tmp_path)
    saved = json.loads((tmp_path / "summary.json").read_text())
    assert (saved["outcome"], saved["passed"], saved["simulated_s"]) == ("stopped", True, until)
    with pytest.raises(InputError, match="exists"):
        mission.save(tmp_path)


@pytest.mark.parametrize(
    ("overrides", "outcome", "failure"),
    [
        ({"duration": "1 min"}, "timeout", "the outcome was timeout, not arrived"),
        ({"duration": "1 min", "expect": None}, "timeout", "the time ran out"),
        ({"duration": "1 min", "expect": None, "crew": None}, "completed", None),
        ({"crew": {"a": [{"end": True}]}}, "completed", "Ti was not flown"),
        (
            {"crew": {"a": [{"aim": "0, 0, 0 ft"}, {"end": True}]}},
            "completed",
            "Aim point 1 missed",
        ),
        (
            {"crew": {"a": [{"end": True}]}, "expect.at_end": "MM_CODE == 202"},
            "completed",
            "MM_CODE",
        ),
        (
            {"duration": "9 s", "crew": {"a": [{"keys": "SPEC 99 PRO"}]}},
            "completed",
            "ILLEGAL ENTRY",
        ),
    ],
)
def test_outcomes_and_expectations(overrides, outcome, failure):
    mission = Mission.load(overrides=overrides)
    mission.run()
    summary = mission.summary()
    assert summary["outcome"] == outcome
    assert failure in " ".join(summary["failures"]) if failure else summary["passed"]
    assert mission.step() is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("until", [0.1, 1, 5, 38.3, 38.4, 40])
def test_the_results_reach_the_last_navigation_cycle_and_disturb_nothing(until):
    mission = Mission.load(record=False)
    mission.run(until)
    digest, result = mission.digest(), result_of(mission._run.flight)
    assert mission.digest() == digest
    navigated, last = result.history.navigated, mission.pool["T_LAST_FILT"] - result.epoch.gmt
    assert navigated.time[-1] == pytest.approx(last, abs=1e-6)
    assert np.isfinite(result.history.truth.at(navigated.time).orbiter).all()
    assert navigated.orbiter[-1, :3].tolist() == mission.pool["R_FILT"].tolist()
    assert (np.diff(navigated.time) > 0).all()
