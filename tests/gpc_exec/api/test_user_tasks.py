"""What a task of the user's own may not do, and what its verbs leave in the log."""

import pytest

from gpc_exec import Event, Mission
from tests.support.logs import CLOSE_IN, log_of, replayed


@pytest.mark.parametrize(
    "move", [Mission.back, Mission.step, Mission.run, lambda mission: mission.command("until 1")]
)
def test_a_task_cannot_move_its_own_flight(move):
    mission, calls = Mission.load(record=False), []

    def meddler(pool):
        calls.append(mission.time)
        if len(calls) < 5:  # Or a regression would hang the test.
            move(mission)

    mission.schedule(meddler, at=5)
    mission.run(until=10)
    (alarm,) = mission.summary()["alarms"]
    assert (len(calls), mission.time) == (1, 10)
    assert alarm["message"].startswith("RuntimeError: a task may not")


async def coroutine(pool):
    pass


async def asynchronous_generator(pool):
    yield


@pytest.mark.parametrize("task", [coroutine, asynchronous_generator])
def test_an_async_task_is_refused(task):
    mission = Mission.load(record=False)
    with pytest.raises(ValueError, match="async def"):
        mission.schedule(task)
    mission.schedule(lambda pool: task(pool), at=1)
    mission.run(until=2)
    (alarm,) = mission.summary()["alarms"]
    assert "async def" in alarm["message"]


@pytest.mark.parametrize("verb", [Mission.cancel, Mission.terminate])
def test_stopping_a_task_is_logged_and_replayed(verb, tmp_path):
    mission = Mission.load(overrides=CLOSE_IN)
    own = mission.schedule(lambda pool: None, every=0.96, cost=0)
    mission.run(until=20)
    verb(mission, own)
    verb(mission, "NAV_ONORBIT_RENDEZVOUS")
    with pytest.raises(KeyError, match="no task named NOBODY"):
        verb(mission, "NOBODY")
    mission.run(until=40)
    assert any("NAV_ONORBIT_RENDEZVOUS is" in text for _, text in mission._run.flight.telemetry.log)
    assert replayed(log_of(mission, tmp_path))["identical"]


def test_an_event_has_a_value_of_its_own_in_each_mission():
    go, started, seen = Event("go"), [], []
    first, second = Mission.load(record=False), Mission.load(record=False)
    first.set_event(go)
    assert go.is_set
    second.schedule(lambda pool: seen.append(go.is_set), at=1)
    second.run(until=2)
    second.schedule(lambda pool: started.append(second.time), on=go, priority=255)
    second.run(until=5)
    assert (seen, started, go.is_set) == ([False], [], False)

    second.signal(go)
    second.run(until=6)
    first.schedule(lambda pool: seen.append(go.is_set), on=go)
    first.run(until=1)
    assert (seen, started) == ([False, True], [5])


def busy_setup(mission):
    def act(pool):
        for _ in range(2):
            mission.controls("THC -Z 1")
        mission.keys("SPEC 33 PRO ITEM 2 EXEC")
        mission.fault("radar bias range 40 ft for 3 s")

    mission.fault("imu bias x 50 ug")
    mission.schedule(act, at=4, every=4.8, priority=200)
    mission.keys("SPEC 33 PRO ITEM 1 EXEC")
    mission.set("N_ACCEPT", mission.pool["N_ACCEPT"] + 3)


def test_a_replay_with_the_flights_own_code_does_each_action_once(tmp_path):
    flown = Mission.load(overrides=[*CLOSE_IN, "jets={}"])
    busy_setup(flown)
    flown.run(until=12)
    flown.controls("THC +Y 1")
    flown.run(until=20)
    replay = Mission.replay(log_of(flown, tmp_path), record=False)
    busy_setup(replay)
    replay.run(until=9)
    replay.back(200)
    replay.run()
    assert replay.summary()["identical"]
    assert replay._run.flight.telemetry.log == flown._run.flight.telemetry.log


def test_a_replay_still_takes_actions_that_its_log_lacks(tmp_path):
    flown = Mission.load(overrides=CLOSE_IN)
    flown.keys("RESUME")
    flown.run(until=5)
    replay = Mission.replay(log_of(flown, tmp_path), record=False)
    replay.keys("RESUME")
    replay.keys("RESUME")
    replay.run()
    assert [text for _, text in replay._run.flight.telemetry.log].count("RESUME") == 2
