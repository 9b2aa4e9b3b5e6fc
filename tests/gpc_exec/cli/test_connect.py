"""`gpc connect`, over real pipes and with bad lines."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest

from gpc_exec import Mission
from tests.support.flights import gpc
from tests.support.other_simulator import first_step, next_step, write_hop


def line(step):
    return json.dumps(step, default=np.ndarray.tolist) + "\n"


def started(folder, *options):
    command = [sys.executable, "-m", "gpc_exec", "connect", write_hop(folder), *options]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*command, "--out", folder / "out"], text=True, **pipes)


def summary_in(folder):
    return json.loads((folder / "out" / "summary.json").read_text())


def test_a_flight_over_pipes_leaves_its_files_before_it_says_finished(tmp_path):
    (tmp_path / "noisy.py").write_text("def setup(mission):\n    print('not for the pipe')\n")
    with started(tmp_path, "--set", "duration=8 s", "--with", tmp_path / "noisy.py") as child:
        start = json.loads(child.stdout.readline())
        now = first_step(start)
        while True:
            child.stdin.write(line(now))
            child.stdin.flush()
            if (reply := json.loads(child.stdout.readline()))["finished"]:
                break
            now = next_step(now, reply, start["mass"])
        assert summary_in(tmp_path)["connection"]["steps"] == 51
        rest, told = child.communicate()
    assert start["mass"] == pytest.approx(250_000 * 0.45359237)
    assert start["epoch"].startswith("2023-03-24T18:41:29.004")
    assert (child.returncode, rest) == (1, "")
    assert "not for the pipe" in told
    assert "timeout" in told


@pytest.mark.long
def test_a_simulator_that_stops_reading_gets_an_error_and_its_results(tmp_path):
    with started(tmp_path) as child:
        step = first_step(json.loads(child.stdout.readline()))
        child.stdout.close()
        child.stdin.write(line(step))
        child.stdin.close()
        told = child.stderr.read()
    assert child.returncode == 2
    assert "reads no more" in told
    assert "Traceback" not in told
    assert summary_in(tmp_path)["outcome"] == "stopped"


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        (b"", "closed its pipe"),
        (b"{'time': 0.32}\n", "step 3: this is not one line of JSON"),
        (b"\xff\xfe\x00\n", "not one line of JSON"),
        (b"[" * 9000 + b"\n", "not one line of JSON"),
        (b"[1]\n", "a step is an object"),
        (b"1" * 99_999, "at most 65,536 bytes"),
    ],
    ids=range(6),
)
def test_a_bad_line_keeps_the_results_so_far(capsys, monkeypatch, tmp_path, last, cause):
    hop = write_hop(tmp_path)
    first = first_step(Mission.connect(hop, record=False).start)
    second = next_step(first, {"force": np.zeros(3), "attitude": None}, 1.0)
    said = (line(first) + "\n" + line(second)).encode() + last
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(said)))
    status, replies, told = gpc(capsys, "connect", hop, "--out", tmp_path / "out")
    assert status == 2
    assert cause in told
    assert "The results so far are in" in told
    assert len([json.loads(reply) for reply in replies.splitlines()]) == 3
    assert summary_in(tmp_path)["simulated_s"] == 0.16


@pytest.mark.parametrize(
    ("answer", "status", "words"), [("1 / 0", 1, "ZeroDivisionError"), ("0", 2, "not an Estimate")]
)
def test_a_navigator_that_fails_ends_the_exchange_in_order(
    capsys, monkeypatch, tmp_path, answer, status, words
):
    (mine := tmp_path / "mine.py").write_text(
        f"class Mine:\n  def start(self, prior): pass\n  def update(self, cycle): return {answer}\n"
        "def setup(mission): mission.use_navigator(Mine())\n"
    )
    hop = write_hop(tmp_path)
    steps = [first_step(Mission.connect(hop, record=False).start)]
    for _ in range(150):
        steps.append(next_step(steps[-1], {"force": np.zeros(3), "attitude": None}, 1.0))
    said = "".join(map(line, steps)).encode()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(said)))
    result = gpc(capsys, "connect", hop, "--with", mine, "--out", tmp_path / "out")
    assert (result.status, json.loads(result.out.splitlines()[-1])["finished"]) == (status, True)
    assert words in result.err
    assert not summary_in(tmp_path)["passed"]
