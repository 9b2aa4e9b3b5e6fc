"""Real workers, in processes of their own. However the cases are flown, the results agree."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pytest
from distributed import Client

from gpc_exec.campaign.results import Results
from gpc_exec.cli import main
from gpc_exec.storage.provenance import RELEASE
from tests.support.campaigns import saved_cases, summary_in, write_scenario
from tests.support.flights import gpc

RUNS = 12
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}

KILLED_AFTER_FOUR = """
import os, signal, sys
from gpc_exec.campaign.results import Results
from gpc_exec.cli import main

def add(results, row, add=Results.add):
    add(results, row)
    if len(results) == 4:
        os.kill(os.getpid(), signal.SIGKILL)

Results.add = add
main(sys.argv[1:])
"""


@pytest.fixture(scope="module")
def scenario(tmp_path_factory):
    return write_scenario(tmp_path_factory.mktemp("user"))


@pytest.fixture(scope="module")
def on_one_worker(scenario, tmp_path_factory):
    out = tmp_path_factory.mktemp("one")
    with pytest.raises(SystemExit):
        main(["campaign", str(scenario), f"--runs={RUNS}", "--workers=1", f"--out={out}"])
    assert summary_in(out)["outcomes"].keys() == {"arrived", "missed"}
    return out


def assert_same(folder, reference):
    assert sorted(saved_cases(folder)) == list(range(RUNS))
    assert summary_in(folder) == summary_in(reference)
    assert (folder / "cases.csv").read_text() == (reference / "cases.csv").read_text()


@contextmanager
def dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *map(str, arguments), "--host", "127.0.0.1"]
    command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stderr=subprocess.DEVNULL) as child:
        try:
            yield child
        finally:
            child.kill()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    card = folder / "scheduler.json"
    with ExitStack() as stack:
        process = stack.enter_context(
            dask(folder, "scheduler", "--port", 0, "--scheduler-file", card)
        )
        while not (card.exists() and card.read_text().endswith("}")):
            assert process.poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        for _ in range(2):
            options = "--no-nanny", "--nthreads", 1, "--local-directory", folder
            stack.enter_context(dask(folder, "worker", address, *options))
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client


@pytest.mark.long
def test_two_workers_on_loopback_agree_with_one_though_one_is_killed(
    capsys, tmp_path, monkeypatch, scenario, on_one_worker
):
    us, listening, killed = psutil.Process(), set(), []
    others = set(us.children())

    def add(results, row, add=Results.add):
        add(results, row)
        if len(results) == 3:
            workers = [p for p in set(us.children()) - others if "spawn_main" in str(p.cmdline())]
            for process in (us, *workers):
                sockets = process.net_connections()
                listening.update(s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN)
            workers[0].kill()
            killed.append(len(workers))

    monkeypatch.setattr(Results, "add", add)
    done = gpc(capsys, "campaign", scenario, "--runs", RUNS, "--workers", 2, "--out", tmp_path)
    assert (done.status, killed, listening) == (0, [2], {"127.0.0.1"})
    assert_same(tmp_path, on_one_worker)


@pytest.mark.long
def test_a_killed_command_resumes_on_a_scheduler_whose_workers_lack_the_files(
    capsys, tmp_path, monkeypatch, scenario, on_one_worker, scheduler
):
    monkeypatch.chdir(scenario.parent)  # Relative paths lead nowhere from the workers' folder.
    arguments = ["campaign", scenario.name, f"--runs={RUNS}", f"--out={tmp_path}"]
    arguments += ["--scheduler", scheduler.scheduler.address]
    killed = subprocess.run([sys.executable, "-c", KILLED_AFTER_FOUR, *arguments], env=ENVIRONMENT)
    assert killed.returncode == -signal.SIGKILL
    before = saved_cases(tmp_path)
    assert len(before) == 4
    with (tmp_path / "results.jsonl").open("a") as file:
        file.write('{"case":11,"seed":')

    resumed = gpc(capsys, *arguments)
    assert (resumed.status, resumed.err) == (0, "Resuming: 4 of 12 cases are already flown.\n")
    assert saved_cases(tmp_path)[:4] == before
    assert_same(tmp_path, on_one_worker)


def test_a_worker_with_another_version_is_refused(capsys, tmp_path, scenario, scheduler):
    def pretend(version):
        from gpc_exec.campaign import worker

        worker.RELEASE = version
        worker.build.cache_clear()

    worker = min(scheduler.nthreads())
    scheduler.run(pretend, "9.9", workers=[worker])
    try:
        options = "--runs", 2, "--scheduler", scheduler.scheduler.address, "--out", tmp_path
        refused = gpc(capsys, "campaign", scenario, *options)
    finally:
        scheduler.run(pretend, RELEASE, workers=[worker])
    assert refused.status == 2
    assert f"the worker at {worker} has gpc-exec 9.9+" in refused.err
    assert saved_cases(tmp_path) == []
