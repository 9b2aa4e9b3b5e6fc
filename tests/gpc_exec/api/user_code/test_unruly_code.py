"""Nothing that a user's code does ends a flight silently, hangs it, or moves its files."""

import asyncio
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import Estimate, InputError, Mission, wait
from gpc_exec.api.user_code.tasks import free_name
from gpc_exec.runs import watchdog
from tests.support.flights import gpc

WANDERER = """\
import os
os.chdir("lib")

def setup(mission):
    os.chdir("data")
    mission.schedule(wander, at=1, every=0.96, until=2.5)

def wander(pool):
    open("seen", "w").close()
    yield
    os.chdir("..")
"""


@pytest.mark.parametrize("command", [["run", "--until", 4], ["debug", "--script", "script"]])
def test_code_that_changes_directory_moves_only_its_own_files(
    near, tmp_path, monkeypatch, capsys, command
):
    monkeypatch.chdir(tmp_path)
    Path("lib/data").mkdir(parents=True)
    Path("mine.py").write_text(WANDERER)
    Path("script").write_text("until 4\n")
    Path("near.yaml").write_text(f"extends: {near}")
    assert gpc(capsys, *command, "near.yaml", "--with", "mine.py", "--out", "out").status == 0
    assert Path.cwd() == tmp_path
    assert {"summary.json", "run.mcap"} <= {file.name for file in Path("out").iterdir()}
    assert {f.as_posix() for f in Path("lib").rglob("*")} == {
        "lib/data",
        "lib/data/seen",
        "lib/seen",
    }


def test_the_program_keeps_its_directory_though_a_task_enters_one_and_deletes_it(near, tmp_path):
    def task(pool):
        (tmp_path / "scratch").mkdir()
        os.chdir(tmp_path / "scratch")
        (tmp_path / "scratch").rmdir()

    mission, home = Mission.load(near, record=False), Path.cwd()
    mission.use_targeter(lambda problem: os.chdir(tmp_path) or [0, 0, 0.1])
    mission.schedule(task, at=1)
    mission.run(until=100)
    assert (Path.cwd(), mission.summary()["targeter"]["calls"] > 0) == (home, True)


def test_a_task_that_exits_fails_the_flight_and_keeps_its_results(near, tmp_path, capsys):
    (file := tmp_path / "mine.py").write_text("def setup(m): m.schedule(lambda p: exit(), at=1)")
    result = gpc(capsys, "run", near, "--with", file, "--until", 3, "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (result.status, summary["simulated_s"]) == (1, 3)
    assert "SystemExit" in summary["failures"][0]


@pytest.mark.parametrize("fault", [SystemExit(0), asyncio.CancelledError(), GeneratorExit()])
@pytest.mark.parametrize("is_terminated", [False, True])
def test_nothing_that_long_work_raises_leaves_the_flight(fault, is_terminated):
    def work(pool):
        try:
            yield wait(2)
        finally:
            raise type(fault)(*fault.args)

    mission = Mission.load(record=False)
    mission.schedule(work)
    mission.run(until=1)
    if is_terminated:
        mission.terminate("work")
    mission.run(until=3)
    is_only_closed = is_terminated and isinstance(fault, GeneratorExit)
    assert [alarm["source"] for alarm in mission.summary()["alarms"]] == ["work"] * (
        not is_only_closed
    )


def poll(pool):
    for _ in range(10**9):  # Or a regression would hang the test.
        try:
            pool["R_FILT"]
        except Exception:
            continue


def test_a_task_that_never_returns_is_stopped_and_named(monkeypatch):
    monkeypatch.setattr(watchdog, "_LOOK_INTERVAL", 0.01)
    mission = Mission.load(record=False)
    mission.schedule(poll, at=1, every=0.96, host_limit=0.05)
    with pytest.warns(RuntimeWarning, match="in poll"):
        mission.run(until=10)
    (alarm,) = mission.summary()["alarms"]
    assert (alarm["source"], alarm["count"], mission.time) == ("poll", 1, 10)
    assert "host_limit" in alarm["message"]


@pytest.mark.skipif(sys.platform == "win32", reason="It has no signal that ends a sleep")
@pytest.mark.parametrize("is_early", [False, True])
def test_one_ctrl_c_frees_a_flight_from_a_task_that_waits_for_ever(monkeypatch, is_early):
    monkeypatch.setattr(watchdog, "_PATIENCE", 0.05)

    def doze(pool):
        time.sleep(0 if is_early else 0.06)
        signal.raise_signal(signal.SIGINT)
        for _ in range(1000):
            time.sleep(0.01)

    mission = Mission.load(record=False)
    mission.schedule(doze, at=1)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            mission.run()
    finally:
        signal.signal(signal.SIGINT, usual)
    (alarm,) = mission.summary()["alarms"]
    assert (alarm["source"], "Ctrl-C" in alarm["message"]) == ("doze", True)


def test_tasks_of_one_name_are_numbered_in_turn():
    names = []
    for _ in range(20):
        names.append(free_name("f", names))
    assert names == ["f", *(f"f_{n}" for n in range(2, 21))]


class Unsure:
    def __init__(self, variance):
        self.covariance = variance * np.eye(6)

    def start(self, prior):
        self.prior = prior

    def update(self, cycle):
        return Estimate(self.prior.orbiter, self.prior.target, self.covariance)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("variance", [0.0, 5e-324, 1e-100, 1e100])
def test_any_covariance_that_is_accepted_is_scored_without_warnings(near, variance):
    from gpc_exec.campaign.measures import measure
    from gpc_exec.results.result import result_of

    mission = Mission.load(near, record=False)
    mission.use_navigator(Unsure(variance), shadow=True)
    mission.run(until=40)
    assert mission.summary()["navigator"]["calls"] > 0
    json.dumps(measure(result_of(mission._run.flight), 10.0), allow_nan=False)


@pytest.mark.filterwarnings("error")
def test_a_covariance_that_would_overflow_is_refused(near):
    mission = Mission.load(near, record=False)
    mission.use_navigator(Unsure(3e307), shadow=True)
    with pytest.raises(InputError, match=r"covariance that holds 3e\+307"):
        mission.run(until=40)


def test_a_program_ends_though_a_task_still_waits():
    program = """if True:
        from gpc_exec import TaskSet, wait
        tasks = TaskSet()
        tasks.schedule(lambda pool: (yield wait(100)))
        tasks.run(1)
    """
    assert subprocess.run([sys.executable, "-c", program], timeout=120, check=False).returncode == 0
