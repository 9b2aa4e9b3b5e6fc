"""Going backwards, and checkpoints."""

import gzip
import json
import random
import subprocess
import sys

import pytest

from gpc_exec import Event, InputError, Mission, wait
from gpc_exec.flight import timeline
from gpc_exec.storage.log.reader import Log
from tests.support.flights import flown, gpc
from tests.support.logs import log_of, replayed

IN_A_PREDICTION, IN_THE_NCC_BURN = 1625.3, 2058.5
"""The first is within NCC's targeting, which navigation has preempted."""


def at(time, **options):
    mission = Mission.load(**options)
    mission.run(until=time)
    return mission


def is_suspended(mission):
    return any(p.steps is not None for p in mission._run.flight.executive.processes.values())


def test_n_steps_forward_and_n_back_give_the_same_state():
    mission, draw = Mission.load(), random.Random(1)
    for time in (0, 0.001, 5.9, 480, IN_A_PREDICTION, IN_THE_NCC_BURN):
        mission.run(until=time)
        if time == IN_A_PREDICTION:
            assert is_suspended(mission)
        if time == IN_THE_NCC_BURN:
            assert mission.pool["BURN_PHASE"] == 3
        for _ in range(2):
            before, count = mission.digest(), draw.choice([1, 7, 300])
            mission.step(count)
            after = mission.digest()
            mission.back(count)
            assert (mission.digest(), after != before) == (before, True)
            mission.step(count)
            assert mission.digest() == after


def test_a_flight_that_went_back_ends_as_one_that_did_not():
    mission = at(2500)
    mission.back(40_000)
    assert 0 < mission.time < 1500
    mission.run(until=2600)
    assert mission.digest() == at(2600).digest()


def test_back_stops_at_the_start():
    mission = Mission.load()
    first = mission.digest()
    mission.run(until=30)
    mission.back(10**9)
    assert (mission.time, mission.digest()) == (0, first)


def test_what_the_user_did_is_done_again_until_they_do_something_else():
    mission = at(100)
    mission.step(3)
    mission.set("kfactor", 2)
    mission.keys("SPEC 33 PRO ITEM 24 EXEC")
    mission.run(until=110)
    changed = mission.digest()
    mission.back(400)
    assert (mission.pool["KFACTOR"], mission.time < 100) == (1, True)
    mission.run(until=110)
    assert mission.digest() == changed

    mission.back(400)
    mission.set("TARGET_KFACTOR", 0.5)
    mission.run(until=110)
    assert (mission.pool["KFACTOR"], mission.pool["TARGET_KFACTOR"]) == (1, 0.5)


def test_a_users_task_and_its_event_go_back_too():
    mission, go = at(20), Event("go")

    def double_the_drag(pool):
        yield wait(go)
        pool["KFACTOR"] = 2.0

    mission.schedule(double_the_drag)
    mission.run(until=30)
    mission.set_event(go)
    mission.run(until=40)
    end = mission.digest()
    mission.back(800)
    assert (mission.time < 20, go.is_set, mission.pool["KFACTOR"]) == (True, False, 1)
    mission.run(until=40)
    assert (mission.digest(), mission.pool["KFACTOR"]) == (end, 2)
    with pytest.raises(InputError, match="tasks of your own"):
        mission.checkpoint("never-written")


def test_keyframes_thin_out(monkeypatch):
    monkeypatch.setattr(timeline, "KEYFRAME_INTERVAL", 1_000_000)
    mission = at(400)
    times = [frame.position.time for frame in mission._run.timeline.keyframes]
    assert len(times) <= timeline.MAX_KEYFRAMES
    assert (times[0], times[-1]) == (0, 399_000_000)


@pytest.mark.parametrize("time", [0, IN_A_PREDICTION, IN_THE_NCC_BURN])
def test_a_checkpoint_restores_the_whole_state(time, tmp_path):
    mission = at(max(time - 20, 0))
    mission.set("KFACTOR", 1.5)
    mission.run(until=time)
    mission.step(2)
    mission.checkpoint(tmp_path / "saved")
    restored = Mission.restore(tmp_path / "saved")
    assert restored.digest() == mission.digest()
    for each in (mission, restored):
        each.run(until=time + 60)
    assert restored.digest() == mission.digest()


def test_a_new_process_finishes_a_checkpoint_as_if_it_had_never_stopped(tmp_path):
    at(IN_A_PREDICTION).checkpoint(tmp_path / "saved")
    command = [sys.executable, "-m", "gpc_exec", "run", "--from", tmp_path / "saved", "--json"]
    summary = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert summary | {"wall_s": 0} == json.loads(json.dumps(flown().summary())) | {"wall_s": 0}


def test_the_log_of_a_restored_flight_replays(tmp_path):
    at(IN_A_PREDICTION).checkpoint(tmp_path / "saved")
    mission = Mission.restore(tmp_path / "saved")
    mission.run(until=2100)
    summary = replayed(log_of(mission, tmp_path))
    assert (summary["identical"], summary["digest"]) == (True, mission.summary()["digest"])
    assert [burn["name"] for burn in summary["burns"]] == ["NCC"]


def test_a_checkpoint_needs_none_of_the_scenarios_files(tmp_path, reference_data):
    (tmp_path / "loads.yaml").write_text("K_UND_WGT: 0.31\n")
    mission = at(30, target=reference_data / "iss/iss_2002.tle", iloads=tmp_path / "loads.yaml")
    mission.checkpoint(tmp_path / "saved")
    (tmp_path / "loads.yaml").unlink()
    restored = Mission.restore(tmp_path / "saved")
    for each in (mission, restored):
        each.run(until=300)
    assert restored.digest() == mission.digest()


def rewritten(edit):
    def change(packed):
        data = json.loads(gzip.decompress(packed))
        edit(data)
        return gzip.compress(json.dumps(data).encode())

    return change


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[: len(data) // 2], "cut short or damaged"),
        (lambda data: b"", "not a gpc-exec checkpoint"),
        (lambda data: gzip.compress(b"[1]"), "not a gpc-exec checkpoint"),
        (rewritten(lambda data: data.update(format=2)), "reads checkpoint format 1, not '2'"),
        (rewritten(lambda data: data["start"]["state"].pop("pool")), "damaged: it lacks 'pool'"),
        (rewritten(lambda data: data["iloads"].update(GM_DEG=500)), "GM_DEG must be from"),
    ],
)
def test_a_bad_checkpoint_is_refused(spoil, cause, tmp_path, capsys):
    at(5).checkpoint(path := tmp_path / "saved")
    path.write_bytes(spoil(path.read_bytes()))
    status, _, error = gpc(capsys, "run", "--from", path)
    assert (status, str(path) in error, cause in error) == (2, True, True), error


def test_a_restored_flight_has_the_same_samples_and_files_and_spares_earlier_ones(tmp_path):
    first = at(300)
    first.checkpoint(tmp_path / "saved")
    first.run(until=500)
    files = {path.name: path.read_bytes() for path in first.save(tmp_path / "first")}
    again = Mission.restore(tmp_path / "saved")
    again.run(until=450)
    again.back(2000)
    again.run(until=500)
    again.save(tmp_path / "again")

    for name, content in files.items():
        assert (tmp_path / "first" / name).read_bytes() == content
        if name.endswith((".csv", ".oem")):
            assert (tmp_path / "again" / name).read_bytes() == content
    logs = (Log(tmp_path / folder / "run.mcap") for folder in ("first", "again"))
    original, restored = (log.samples(301_000_000, 500_000_000) for log in logs)
    assert len(original["imu"].rows) > 1000
    for sensor, series in original.items():
        assert restored[sensor].rows.tobytes() == series.rows.tobytes()
