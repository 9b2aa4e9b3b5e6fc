"""Several IMUs in whole flights: faults, the crew, results, logs, rewinding and checkpoints."""

import csv

import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from gpc_exec.results.sensor_log import export_sensor_log
from scenarios.text.errors import InputError
from tests.support.logs import log_of, replayed
from tests.support.sensors import at, close_in

STORY = (
    at(20, fault="imu2 bias x 5000 ug"),
    at(40, fault="imu3 dropout for 10 s"),
    at(60, fault="imu1 spike x 3 ft/s for 60 s"),
    at(60, fault="imu1 spike y 3 ft/s for 60 s"),
    at(60, fault="imu1 spike z 3 ft/s for 60 s"),
    at(80, keys="SPEC 21 PRO, ITEM 7 EXEC"),
)


def three(*steps, until, record=False):
    return close_in(*steps, until=until, settings=["imus=3"], record=record)


def causes(summary):
    return [(failure["imu"], failure["cause"]) for failure in summary["imus"]["failed"]]


def test_the_failure_during_ti_is_outvoted_and_the_orbiter_arrives():
    mission = Mission.load("imu-failure", record=False)
    mission.run()
    summary = mission.summary()
    (failure,), ti = summary["imus"]["failed"], summary["burns"][1]
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert (failure["imu"], failure["cause"], ti["name"]) == (2, "outvoted", "Ti")
    assert 2 < failure["time_s"] - ti["tig_s"] < 10


def test_each_imu_has_errors_of_its_own():
    settings = ["imus=3", "world.imu.bias=1000 ug", "iloads.IMU_DIFF_THRESH=100 ft/s"]
    felt = close_in(until=60, settings=settings).pool["IMU_V_M50"]
    assert min(np.linalg.norm(felt - np.roll(felt, 1, axis=0), axis=1)) > 0.5


def test_a_story_of_failures_is_told_and_survives_every_way_of_flying_it_again(tmp_path):
    mission = three(*STORY, until=45, record=True)
    mission.checkpoint(tmp_path / "saved")
    mission.run(100)
    summary, digest = mission.summary(), mission.digest()
    assert causes(summary) == [(2, "outvoted"), (3, "missing data"), (1, "crew")]
    assert [f["rejoined_s"] for f in summary["imus"]["failed"]] == [
        None,
        pytest.approx(51, abs=1.5),
        None,
    ]
    assert (summary["imus"]["in_use"], summary["imus"]["dilemmas"]) == (1, 1)
    report = render_report(result_of(mission._run.flight))
    assert "It disagreed with both of the others" in report
    assert "There was a dilemma from 0:01:0" in report

    again = replayed(log_of(mission, tmp_path))
    assert (again["identical"], again["imus"]) == (True, summary["imus"])
    restored = Mission.restore(tmp_path / "saved", record=False)
    mission.back(5000)
    assert mission.time < 40
    for other in (restored, mission):
        other.run(100)
        assert (other.digest(), other.summary()["imus"]) == (digest, summary["imus"])


def test_a_sensor_log_has_the_selected_velocity(tmp_path):
    mission = three(at(20, fault="imu1 bias x 1 ft/s^2"), until=30, record=True)
    export_sensor_log(mission._run.save_log, tmp_path / "sensors.csv")
    rows = csv.DictReader((tmp_path / "sensors.csv").read_text().splitlines()[1:])
    last = [row for row in rows if row["sensor"] == "imu"][-1]
    speeds = [float(last[f"v{axis}_fps"]) for axis in "xyz"]
    assert speeds == pytest.approx([0, 0, 0], abs=0.1)


def test_an_imu_is_lost_with_the_computer_of_its_string_until_the_crew_restrings_it():
    steps = at(20, fault="gpc2 halt"), at(30, keys="SPEC 6 PRO, ITEM 8 +1 EXEC")
    mission = close_in(*steps, until=40, settings=["imus=3", "computers.count=3"])
    summary = mission.summary()
    (lost,) = summary["imus"]["failed"]
    assert causes(summary) == [(2, "missing data")]
    assert (lost["time_s"], lost["rejoined_s"]) == pytest.approx((21, 32), abs=1.5)
    assert [failure["gpc"] for failure in summary["computers"]["failed"]] == [2]
    with pytest.raises(InputError, match="reads imu1, imu2, imu3, and not imu"):
        mission.fault("gpc1 input imu frozen")


def test_imu_means_all_of_them():
    mission = three(at(20, fault="imu failed"), at(25, fault="imu clear"), until=30)
    assert causes(mission.summary()) == [(n, "missing data") for n in (1, 2, 3)]
    assert mission.summary()["imus"]["in_use"] == 3


def test_a_lone_imu_answers_to_imu1_and_has_no_others():
    first, second = (
        close_in(at(20, fault=f"{n} bias x 1 ft/s^2"), until=24) for n in ("imu", "imu1")
    )
    assert first.pool["SEL_V_M50_CG"][0] == second.pool["SEL_V_M50_CG"][0] > 2
    with pytest.raises(InputError, match="there is no imu2: `imus` gives 1 IMU"):
        first.fault("IMU2 failed")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [("imus=1", "there is no imu2"), ("imus=4", "3"), ("iloads.IMU_UNITS=2", "`imus` sets this")],
)
def test_a_wrong_count_is_refused(setting, cause):
    with pytest.raises(InputError, match=cause):
        Mission.load("imu-failure", overrides=[setting])
