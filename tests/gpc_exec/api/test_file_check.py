"""Whatever is read gives a flight or a clean error, and `gpc check` can tell which."""

import functools
import gzip
import json
import operator
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.api.file_check import check_file
from gpc_exec.storage.checkpoint import Checkpoint
from gpc_exec.storage.saved_state import check_saved_state
from iloads import definitions
from scenarios.text.yaml_document import load_yaml
from tests.support.flights import flown
from tests.support.mutation import changed, mutated
from tests.support.state_files import tle

EFFORT = int(os.environ.get("GPC_TEST_EFFORT", "1"))
"""Raise it for a longer search."""
FAULTS = [
    "radar bias range 500 ft for 6 s",
    "imu spike x 2 ft/s",
    "imu bias y 10 ug",
    "tracker false-target vertical 1 deg for 1 min",
    "gps1 bias time 2 s",
    "coas frozen",
]
KEYS = [
    "SPEC 34 PRO, ITEM 1 +10 EXEC, ITEM 17 +30 EXEC, ITEM 26 EXEC, ITEM 27 EXEC",
    "SPEC 34 PRO, ITEM 21 +2 +3 +4 +5 EXEC, ITEM 26 EXEC, ITEM 1 +12 EXEC, ITEM 27 EXEC",
    "OPS 202 PRO, ITEM 19 +1 +2 +3 EXEC, ITEM 22 EXEC, EXEC",
    "RESUME, ITEM 8 +1 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC",
    "OPS 801 PRO, OPS 201 PRO, MSG RESET",
]
UPLINKS = [
    {"orbiter_state": {"at": "NOW - 1 min", "position_error": "0, 300, 0 ft"}},
    {"vent": {"force": "1, 2, 3 lbf", "stop": "NOW + 5 s"}},
    {"covariance": {"position": "100, 400, 100 ft", "velocity": "0.4, 0.1, 0.1 ft/s"}},
    {"drag": {"kfactor": 2}},
    {"rnp": {"year": 2023, "day": 80}},
]


@pytest.fixture(scope="module")
def scenario():
    """One that uses every section in its first seconds."""
    data = load_yaml(Path(__file__).parents[2] / "formats/v1/scenario.yaml").data
    data |= {"iload_file": None, "extends": None, "true_gravity": None}
    data["target"]["file"] = None
    data["crew"]["ground"] = [{"uplink": load} for load in UPLINKS]
    data["crew"]["trouble"] = [{"fault": fault} for fault in FAULTS[:2]]
    data["crew"]["clerk"] = [
        {"keys": "SPEC 34 PRO, ITEM 21 {Go + 1 min} EXEC", "check": "norm(R_FILT_ERROR) < 9 kft"}
    ]
    return data | {"flight_gravity": {"terms": [[2, 0, -4.8417e-4, 0]], "degree": 0}}


def trials(count, attempt):
    """Run seeded attempts, each of which may say what it tries. Both endings must occur."""
    refused = 0
    for seed in range(count * EFFORT):
        notes = [f"seed {seed}"]
        try:
            attempt(random.Random(seed), notes.append)
        except InputError:
            refused += 1
        except Exception as fault:
            fault.add_note(", ".join(notes))
            raise
    assert 0 < refused < count * EFFORT


def fly_briefly(mission):
    mission.run(mission.time + 24)
    summary = mission.summary()
    json.dumps(summary, allow_nan=False)
    assert [alarm["traceback"] for alarm in summary["alarms"] if alarm["traceback"]] == []


def test_a_spoilt_scenario(scenario, tmp_path):
    def attempt(random, note):
        data, change = mutated(scenario, random)
        note(change)
        (file := tmp_path / "spoilt.yaml").write_text(json.dumps(data))
        listed = [str(error) for error in check_file(str(file)).errors]
        try:
            mission = Mission.load(file, record=False)
        except InputError as refusal:
            assert str(refusal).split("\n")[0] in listed  # noqa: PT017
            raise
        assert listed == []
        fly_briefly(mission)

    trials(25, attempt)


def test_an_iload_file_with_odd_and_extreme_values(scenario, tmp_path):
    (base := tmp_path / "scenario.yaml").write_text(json.dumps(scenario))

    def attempt(random, note):
        name, definition = random.choice(list(definitions().items()))
        extreme = np.full(np.shape(definition.value), random.choice(definition.range)).tolist()
        data, change = {name: extreme}, f"{name} = {extreme}"
        if random.random() < 0.4:
            data, change = mutated(data, random)
        note(change)
        (file := tmp_path / "iloads.yaml").write_text(json.dumps(data))
        fly_briefly(Mission.load(base, iloads=file, record=False))

    trials(16, attempt)


@pytest.mark.parametrize(
    ("verb", "texts"), [("keys", KEYS), ("fault", FAULTS)], ids=["keys", "faults"]
)
def test_spoilt_keystrokes_and_faults(verb, texts):
    def attempt(random, note):
        note(text := str(changed(random.choice(texts), random)))
        mission = Mission.load(overrides={"orbiter": start}, record=False)
        mission.run(8)
        getattr(mission, verb)(text)
        fly_briefly(mission)
        if any("ILLEGAL ENTRY" in alarm["message"] for alarm in mission.summary()["alarms"]):
            raise InputError("the keyboard refused it")

    start = {"relative": {"position": "-20, 0, 1 kft"}}
    trials(10, attempt)


def test_a_spoilt_checkpoint(scenario, tmp_path):
    (base := tmp_path / "scenario.yaml").write_text(json.dumps(scenario))
    mission = Mission.load(base, record=False)
    mission.run(5)
    mission.fault("radar frozen")
    mission.checkpoint(file := tmp_path / "saved")
    saved = json.loads(gzip.decompress(file.read_bytes()))
    assert Checkpoint(file).position.time == 5_000_000

    def attempt(random, note):
        data, change = mutated(saved, random)
        if random.random() < 0.7:
            state, change = mutated(saved["start"]["state"], random)
            data = saved | {"start": saved["start"] | {"state": state}}
        note(change)
        file.write_bytes(gzip.compress(json.dumps(data).encode(), 1))
        fly_briefly(Mission.restore(file, record=False))

    trials(16, attempt)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("executive", "timers", 0, 2), -1),
        (("executive", "timers", 0, 2), 0),
        (("executive", "timers", 0, 0), 0),
        (("outside", "processes", "WORLD", "after"), 0),
        (("telemetry", "last_cycle"), None),
        (("ending",), False),
    ],
)
def test_a_saved_state_that_would_hang_or_fail_later_is_refused(path, value):
    state = json.loads(json.dumps(flown("onorbit-coast", "duration=9 s")._run.flight.snapshot()))
    check_saved_state(state)
    functools.reduce(operator.getitem, path[:-1], state)[path[-1]] = value
    with pytest.raises(ValueError, match=f"{path[0]}|timer"):
        check_saved_state(state)


@pytest.mark.parametrize(
    ("procedures", "cause"),
    [
        ({f"p{n}": [{"do": f"p{n + 1}"}] * 9 for n in range(12)} | {"p12": []}, "100,000 steps"),
        ({f"p{n}": [{"do": f"p{n + 1}"}] for n in range(30)} | {"p30": []}, "over 20 deep"),
    ],
)
def test_procedures_that_multiply_are_refused(procedures, cause):
    with pytest.raises(InputError, match=cause):
        Mission.load(overrides={"procedures": procedures, "crew": None})


def test_a_long_chain_of_extends_is_refused(tmp_path):
    for n in range(25):
        (tmp_path / f"{n}.yaml").write_text(f"extends: {n + 1}.yaml")
    with pytest.raises(InputError, match=r"20.yaml:1: extends: the chain is over the limit"):
        Mission.load(tmp_path / "0.yaml")


def test_a_state_file_is_checked_without_loading_the_flight_software(tmp_path):
    (file := tmp_path / "one.tle").write_text(tle())
    command = [sys.executable, "-X", "importtime", "-m", "gpc_exec", "check", file]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert ("sgp4" in imported, "numba" in imported) == (True, False)
