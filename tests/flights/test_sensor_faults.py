"""Faults, from a scenario or a user, through the SOPs to the filter and the log."""

import numpy as np
import pytest

from gpc_exec import Mission
from scenarios.text.errors import InputError
from tests.support.logs import log_of, logged, replayed
from tests.support.sensors import SETTLED, at, close_in, marks

FAULTS = (
    at(70, fault="radar bias range 40 ft for 60 s"),
    at(80, fault="radar frozen rate for 20 s"),
    at(90, fault="tracker false-target"),
    at(95, fault="imu bias x 0.001 ft/s^2"),
    at(110, fault="radar spike range 900 ft"),
)


@pytest.mark.parametrize(
    ("spike", "kind"),
    [("range 450 ft", "range"), ("rate 3.3 ft/s", "range_rate"), ("pitch 0.9 deg", None)],
)
def test_a_ten_sigma_spike_is_rejected_once_and_counted(spike, kind):
    """The sizes are ten times the noise that the filter expects at 20,000 ft."""
    steps = at(1, keys="SPEC 33 PRO, ITEM 13 EXEC"), at(SETTLED, fault=f"radar spike {spike}")
    mission = close_in(*steps, until=SETTLED + 40)
    rejected = {k: n["rejected"] for k, n in mission.summary()["marks"].items() if n["rejected"]}
    if kind is None:  # The gimbals are turned from the body's axes, so both may see it.
        assert rejected
        assert rejected.items() <= {"shaft": 1, "trunnion": 1}.items()
    else:
        assert rejected == {kind: 1}
    assert mission.pool["N_REJECT"].sum() == sum(rejected.values())


def test_a_dropout_costs_the_marks_of_its_reading_and_its_time():
    mission = close_in(at(SETTLED, fault="radar dropout range for 38.4 s"), until=SETTLED + 60)
    assert marks(mission, "range_rate") - marks(mission, "range") == 5
    assert mission.pool["RR_RANGE_GOOD"]


def test_a_failed_radar_gives_nothing_until_it_is_cleared():
    mission = close_in(at(SETTLED, fault={"sensor": "radar", "kind": "failed"}), until=SETTLED + 9)
    before = marks(mission, "range")
    mission.run(SETTLED + 50)
    assert (marks(mission, "range"), mission.pool["RR_RANGE"]) == (before, 0)
    mission.fault("radar clear")
    mission.run(SETTLED + 70)
    assert marks(mission, "range") > before


def test_a_bias_step_shows_in_the_residual_and_is_rejected_while_it_lasts():
    mission = close_in(at(SETTLED, fault="radar bias range 500 ft for 23.04 s"), until=SETTLED + 20)
    assert mission.pool["SENSOR_DELQ"][2] == pytest.approx(500, abs=130)
    mission.run(SETTLED + 50)
    assert marks(mission, "range", "rejected") == 3


def test_a_frozen_range_is_still_flagged_good_and_stops_changing():
    mission = close_in(at(SETTLED, fault="radar frozen range"), until=SETTLED + 2)
    held, pool = mission.pool["RR_RANGE"], mission.pool
    mission.run(SETTLED + 30)
    assert (pool["RR_RANGE"], pool["RR_RANGE_GOOD"]) == (held, True)
    assert pool["T_IMUS"] - pool["RR_TIME"] < 0.5


@pytest.mark.verifies("STS 83-0006 §4.2.8.3")
def test_the_tracker_is_shaken_off_a_star_after_four_rejected_marks():
    mission = close_in(at(SETTLED, fault="tracker false-target"), until=SETTLED + 60)
    assert marks(mission, "tracker_horizontal", "rejected") == 4
    assert (mission.pool["ST_BREAK_TRACKS"], mission.pool["SEQ_ACCEPT"][0] > 0) == (1, True)


@pytest.mark.parametrize("fault", ["failed", "dropout for 20 s", "spike y 1 ft/s"])
def test_a_faulty_imu_breaks_no_task(fault):
    mission = close_in(at(60, fault=f"imu {fault}"), until=100)
    assert not mission.summary()["alarms"]
    assert np.isfinite(mission.pool["R_FILT"]).all()


def test_a_flight_with_faults_replays_identically(tmp_path):
    mission = close_in(*FAULTS, until=100, record=True)
    mission.fault("radar dropout for 5 s")
    mission.run(150)
    replay = Mission.replay(log_of(mission, tmp_path), record=False)
    replay.run()
    assert replay.summary()["identical"]
    assert replay.summary()["marks"] == mission.summary()["marks"]
    noted = [text for _, text in replay._run.flight.telemetry.log if text.startswith("Fault")]
    assert len(noted) == len(FAULTS) + 1


def test_stepping_back_and_a_checkpoint_keep_the_faults(tmp_path):
    mission = close_in(*FAULTS, until=96)
    mission._run.timeline.keep_keyframe()
    mission.checkpoint(tmp_path / "faulty.json")
    mission.run(98)
    mission.fault("radar bias roll 1 deg")
    mission.run(99)
    digest = mission.digest()
    mission.step(2000)
    later = mission.digest()
    mission.back(2000)
    assert mission.digest() == digest
    mission.step(2000)
    assert mission.digest() == later

    resumed = Mission.restore(tmp_path / "faulty.json", record=False)
    resumed.run(150)
    assert resumed.digest() == close_in(*FAULTS, until=150).digest()


def test_a_replay_refuses_a_fault():
    log, _ = logged(10)
    with pytest.raises(InputError, match="a replay takes no faults"):
        Mission.replay(log).fault("radar failed")
    assert replayed(log)["identical"]


def test_a_bad_fault_names_its_line_or_changes_nothing(tmp_path):
    file = tmp_path / "bad.yaml"
    file.write_text("extends: iss-rendezvous\ncrew:\n  trouble:\n    - fault: radr failed\n")
    with pytest.raises(InputError, match=r"bad.yaml:4: .*did you mean radar"):
        Mission.load(file)
    mission = close_in(until=1)
    digest = mission.digest()
    with pytest.raises(InputError, match="unit is missing"):
        mission.fault("radar bias range 500")
    assert mission.digest() == digest
