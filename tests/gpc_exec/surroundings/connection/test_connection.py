"""Another simulator moves the vehicles."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gpc_exec import InputError, Mission
from tests.support.other_simulator import STEP, first_step, fly, next_step, write_hop

COAST = {"force": np.zeros(3), "attitude": None}


@pytest.fixture(scope="module")
def hop(tmp_path_factory):
    return write_hop(tmp_path_factory.mktemp("hop"))


@pytest.fixture(scope="module")
def flown(hop):
    """Its engines are a fifth weaker than ours, which guidance can learn only from `sensed_dv`."""
    mission = Mission.connect(hop)
    return mission, fly(mission, thrust=0.8)


@pytest.fixture(scope="module")
def begun(hop):
    mission = Mission.connect(hop, record=False)
    step = first_step(mission.start)
    mission.exchange(step)
    return mission, next_step(step, COAST, 1.0)


def test_it_arrives_by_the_other_simulators_own_states(flown):
    mission, last = flown
    target, summary = last["target"][:3], mission.summary()
    aim = target * (1 - 600 * 0.3048 / np.linalg.norm(target))
    miss = np.linalg.norm(last["orbiter"][:3] - aim) / 0.3048
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert summary["arrival"]["miss_ft"] == pytest.approx(miss, abs=0.2)
    assert np.linalg.norm(last["sensed_dv"]) > 0.3
    assert summary["connection"]["steps"] == round(last["time"] / STEP) + 1
    assert mission.time == pytest.approx(last["time"])
    assert mission.truth.orbiter == pytest.approx(last["orbiter"], abs=1e-6)


def test_pointing_is_obeyed_in_the_frame_that_the_manual_gives(flown):
    _, last = flown
    line = last["attitude"] @ (last["target"] - last["orbiter"])[:3]
    assert -line[2] / np.linalg.norm(line) > np.cos(np.radians(10))


def test_its_log_replays_without_the_other_simulator(flown, tmp_path):
    mission, last = flown
    mission.save(tmp_path)
    replay = Mission.replay(tmp_path / "run.mcap", record=False)
    replay.run()
    assert replay.summary()["failures"] == []
    assert replay.summary()["digest"] == mission.summary()["digest"]
    with pytest.raises(InputError, match="the flight is over"):
        mission.exchange(last)


def test_the_first_step_may_be_at_the_start_or_after_it(hop):
    digests = []
    for skipped in (0, 1):
        mission = Mission.connect(hop, record=False)
        steps = [first_step(mission.start)]
        for _ in range(50):
            steps.append(next_step(steps[-1], COAST, 1.0))
        for step in steps[skipped:]:
            mission.exchange(**step)
        digests.append(mission.summary()["digest"])
    assert digests[0] == digests[1]


@pytest.mark.parametrize(
    ("key", "spoil", "cause"),
    [
        ("time", lambda t: 0.1, "time must be 0.16, not 0.1"),
        ("time", lambda t: 0.0, "time must be 0.16, not 0"),
        ("time", str, "`time` is a number"),
        ("time", lambda t: 10**400, "`time` is a number"),
        ("orbiter", lambda state: state[:3], "`orbiter` is six numbers"),
        ("orbiter", lambda state: state / 1000, "`orbiter` has leapt.*metres"),
        ("orbiter", lambda state: state * 1e300, "`orbiter` has leapt"),
        ("target", lambda state: state * np.nan, "`target` must be finite"),
        ("target", lambda state: [[1, 2], 3], "`target` is six numbers"),
        ("attitude", lambda matrix: [1, 0, 0, 0], "three rows"),
        ("attitude", lambda matrix: 2 * matrix, "no rotation"),
        ("attitude", lambda matrix: -matrix, "reflection"),
        ("sensed_dv", lambda dv: dv + 7000, "counts from 0"),
        ("sensed_dv", lambda dv: None, "`sensed_dv` is three numbers"),
    ],
)
def test_a_bad_step_is_refused_and_changes_nothing(begun, key, spoil, cause):
    mission, step = begun
    before = mission.digest()
    with pytest.raises(InputError, match=cause):
        mission.exchange(step | {key: spoil(step[key])})
    assert mission.digest() == before


def test_a_mistyped_key_is_pointed_out(begun):
    mission, step = begun
    with pytest.raises(InputError, match=r"no `attitude`.*is that 'atitude'"):
        mission.exchange({key.replace("att", "at"): value for key, value in step.items()})


def test_it_moves_only_by_exchange(begun, tmp_path):
    mission, _ = begun
    for call in (
        mission.run,
        mission.step,
        mission.back,
        lambda: mission.checkpoint(tmp_path / "a"),
    ):
        with pytest.raises(InputError, match="another simulator moves this flight"):
            call()
    with pytest.raises(InputError, match="moves by itself"):
        Mission.load(record=False).exchange({})


def test_steps_that_are_not_as_long_as_they_say_fail_the_flight(hop):
    mission = Mission.connect(hop, record=False)
    step = first_step(mission.start)
    mission.exchange(step)
    mission.exchange(next_step(next_step(step, COAST, 1.0), COAST, 1.0) | {"time": STEP})
    (failure,) = mission.summary()["failures"]
    assert "not really 0.16 s long" in failure


def test_the_jets_torque_turns_another_simulators_rigid_body(hop):
    mission = Mission.connect(hop, overrides={"jets": {}, "crew": None}, record=False)
    start, rate = mission.start, np.zeros(3)
    now, inertia = first_step(start), start["inertia"]
    assert np.diag(inertia) == pytest.approx([1.3e6, 1e7, 1e7], rel=0.2)
    mission.controls("DAP PRI, RHC +PITCH HOLD")
    for _ in range(150):
        reply = mission.exchange(now)
        assert reply["attitude"] is None
        before, rate = rate, rate + STEP * np.linalg.solve(inertia, reply["torque"])
        turn = Rotation.from_rotvec(-STEP * (before + rate) / 2).as_matrix()
        now = next_step(now, reply, start["mass"]) | {"attitude": turn @ now["attitude"]}
    assert np.degrees(rate) == pytest.approx([0, 0.3, 0], abs=0.08)  # DAP A2's rate
