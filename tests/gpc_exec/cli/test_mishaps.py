"""Ctrl-C, kills, full disks, closed pipes and poor terminals."""

import errno
import io
import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from gpc_exec import Mission
from gpc_exec.flight.flight import Flight
from gpc_exec.storage.log.reader import Log
from tests.support.flights import gpc


@pytest.fixture
def ctrl_c(monkeypatch):
    """Press it so many times, in the middle of the first cycle after 100 s of any flight."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)

    def press(times):
        sample, left = Flight._sample, [signal.SIGINT] * times

        def interrupted(flight):
            while left and flight.time >= 100:
                signal.raise_signal(left.pop())
            sample(flight)

        monkeypatch.setattr(Flight, "_sample", interrupted)

    yield press
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler


def test_ctrl_c_saves_a_true_flight_with_a_whole_log(capsys, tmp_path, ctrl_c):
    stopped = json.loads(gpc(capsys, "run", "--until", 192, "--json").out)
    assert gpc(capsys, "run", "--until", 400, "--out", tmp_path / "whole").status == 0
    for command in (["run"], ["replay", tmp_path / "whole/run.mcap"]):
        ctrl_c(1)
        status, _, err = gpc(capsys, *command, "--out", out := tmp_path / command[0])
        assert (status, err) == (130, f"Interrupted at 0:03:12. The results so far are in {out}.\n")
        summary = json.loads((out / "summary.json").read_text())
        assert (summary["outcome"], summary["digest"]) == ("stopped", stopped["digest"])
        assert Log(out / "run.mcap").is_whole
        assert json.loads(gpc(capsys, "replay", out / "run.mcap", "--json").out)["identical"]


def test_a_second_ctrl_c_acts_at_once_and_no_earlier_result_remains(capsys, tmp_path, ctrl_c):
    for name in ("summary.json", "target.oem", "notes.txt"):
        (tmp_path / name).write_text("earlier")
    ctrl_c(2)
    status, _, err = gpc(capsys, "run", "--out", tmp_path, "--force")
    assert (status, err) == (130, "Interrupted at 0:01:43.\n")
    assert sorted(os.listdir(tmp_path)) == ["notes.txt", "run.mcap"]


def test_a_mission_goes_on_after_ctrl_c_and_flies_in_any_thread(ctrl_c):
    calm = Mission.load()
    (thread := threading.Thread(target=calm.run, args=[300])).start()
    thread.join()
    ctrl_c(1)
    disturbed = Mission.load()
    with pytest.raises(KeyboardInterrupt):
        disturbed.run(300)
    disturbed.run(300)
    assert disturbed.summary()["digest"] == calm.summary()["digest"]


@pytest.mark.parametrize(
    ("room", "until", "file", "kept"),
    [(100_000, 3000, "run.mcap", ["run.mcap"]), (2_000_000, 30, "report.html", ["summary.json"])],
)
def test_a_full_disk_is_one_line_and_keeps_what_was_saved(
    capsys, tmp_path, room, until, file, kept
):
    resource = pytest.importorskip("resource")
    Mission.load()  # Kernels are cached before there is no room.
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        status, _, err = gpc(capsys, "run", "--until", until, "--out", tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (status, err) == (2, f"error: {tmp_path / file}: cannot write here: File too large\n")
    assert set(kept) <= set(os.listdir(tmp_path))
    assert not list(tmp_path.glob("*.part")) + list(tmp_path.glob("*.html"))
    assert Log(tmp_path / "run.mcap").is_whole == (file != "run.mcap")


def test_an_unwritable_folder_is_refused_before_anything_is_removed(capsys, tmp_path, monkeypatch):
    def refuse(**_):
        raise PermissionError(errno.EACCES, "Permission denied")

    (tmp_path / "summary.json").write_text("earlier")
    monkeypatch.setattr("tempfile.TemporaryFile", refuse)  # Permissions do not stop root.
    status, _, err = gpc(capsys, "run", "--out", tmp_path, "--force")
    assert (status, err) == (2, f"error: {tmp_path}: cannot write here: Permission denied\n")
    assert (tmp_path / "summary.json").read_text() == "earlier"


@pytest.mark.parametrize("arguments", [["list"], ["list", "--json"]])
def test_a_closed_pipe_is_silent(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert _status_and_errors(arguments, pipe) == (141, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no always-full device")
def test_a_full_standard_output_is_one_line():
    with open("/dev/full", "wb") as full:
        status, err = _status_and_errors(["list"], full)
    assert (status, err) == (2, "error: input or output failed: No space left on device\n")


def _status_and_errors(arguments, output):
    command = [sys.executable, "-m", "gpc_exec", *arguments]
    done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True)
    return done.returncode, done.stderr


def test_an_ascii_terminal_gets_every_word(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert gpc(capsys, "run", "--until", "40 min", "--set", "name=Союз").status == 0
    assert gpc(capsys, "new").status == 0
    terminal.flush()
    shown = terminal.buffer.getvalue()
    assert all(words in shown for words in (b"dVX", rb"\u0421", "29.07°".encode()))
