"""Whatever is saved restores, or is refused as it is saved."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

from gpc_exec import Event, InputError, Mission
from tests.support.flights import gpc
from tests.support.logs import logged

V1 = Path(__file__).parents[2] / "formats" / "v1"


def at(time, scenario="prox-ops", **options):
    mission = Mission.load(scenario, record=False, **options)
    mission.run(until=time)
    return mission


def assert_restores(mission, path):
    mission.checkpoint(path)
    restored, later = Mission.restore(path, record=False), mission.time + 20
    for each in (mission, restored):
        each.run(until=later)
    assert restored.summary()["digest"] == mission.summary()["digest"]
    assert restored.pool["KFACTOR"] == mission.pool["KFACTOR"]


def assert_refused(mission, path, cause):
    at(1).checkpoint(path)
    earlier = path.read_bytes()
    with pytest.raises(InputError, match=cause):
        mission.checkpoint(path)
    assert (path.read_bytes(), [*path.parent.glob(".*")]) == (earlier, [])


@pytest.mark.parametrize("clause", [{"at": "soon"}, {"every": [1]}, {"until": "later"}])
def test_after_a_refused_schedule(clause, tmp_path):
    mission = at(10)
    with pytest.raises((TypeError, ValueError)):
        mission.schedule(print, **clause)
    assert "print" not in [task["name"] for task in mission.summary()["tasks"]]
    assert_restores(mission, tmp_path / "saved")


def test_after_going_back_over_an_event(tmp_path):
    mission = at(10)
    mission.set_event(Event("go"))
    mission.run(until=12)
    mission.back(300)
    assert_restores(mission, tmp_path / "saved")


def test_after_a_flight_task_is_cancelled(tmp_path):
    mission = at(10)
    mission.cancel("RADAR_SOP")
    assert_restores(mission, tmp_path / "saved")


def test_a_direct_write_to_the_pool_is_saved(tmp_path):
    mission = at(10)
    mission.pool["KFACTOR"] = 30
    mission.pool.nav.r_filt[0] += 100
    assert_restores(mission, tmp_path / "saved")


def test_but_not_while_a_task_is_in_mid_calculation(tmp_path):
    mission = at(0)
    while mission._run.flight.executive.is_at_rest:
        mission.step()
    mission.pool["TARGET_KFACTOR"] = 30
    assert_refused(mission, tmp_path / "saved", "TARGET_KFACTOR.*Mission.set")


def test_nor_in_a_replay(tmp_path):
    replay = Mission.replay(logged(20)[0])
    replay.run(until=10)
    replay.pool["KFACTOR"] = 30
    assert_refused(replay, tmp_path / "saved", "KFACTOR.*Mission.set")


@pytest.mark.parametrize("value", [500, "four", object()])
def test_nor_one_that_could_not_be_read_back(value, tmp_path):
    mission = at(10)
    mission.pool.pred.gmdp = value
    assert_refused(mission, tmp_path / "saved", "would not restore")


def test_the_world_is_stored_with_its_defaults(tmp_path):
    mission = at(5, "dock-three-light", overrides={"world.imu.bias": "0.0123 m/s^2"})
    mission.checkpoint(path := tmp_path / "saved")
    flown = mission._run.flight.setup.scenario
    restored = Mission.restore(path)._run.flight.setup.scenario
    assert (restored.world, restored.docking) == (flown.world, flown.docking)

    # As a release with other defaults would have written it.
    data = json.loads(gzip.decompress(path.read_bytes()))
    data["settings"]["world"]["imu"]["count"] = "0.5 ft/s"
    data["settings"]["docking"]["limits"]["time"] = "99 s"
    path.write_bytes(gzip.compress(json.dumps(data).encode(), 1))
    restored = Mission.restore(path)._run.flight.setup.scenario
    assert restored.world == replace(flown.world, imu=replace(flown.world.imu, count=0.5))
    assert restored.docking.limits.time == 99


def test_a_checkpoint_of_the_first_release_has_that_releases_world(tmp_path):
    mission = at(5, "dock-three-light", overrides={"docking.aid.span": "2 m"})
    mission.checkpoint(path := tmp_path / "saved")
    data = json.loads(gzip.decompress(path.read_bytes()))
    del data["settings"], data["provenance"]
    path.write_bytes(gzip.compress(json.dumps(data).encode(), 1))
    aid = Mission.restore(path)._run.flight.setup.scenario.docking.aid
    assert (aid.hull_length, aid.span) == (9.1, 2)


def test_going_on_from_another_releases_checkpoint_says_so(capsys):
    command = gpc(capsys, "run", "--from", V1 / "flight.checkpoint", "--until", 45)
    assert (command.status, "gpc-exec 0.1.0" in command.err) == (0, True)
