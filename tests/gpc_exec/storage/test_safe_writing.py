"""No command destroys its own input, or writes where another is writing."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from gpc_exec import InputError, Mission
from tests.support.flights import gpc
from tests.support.logs import logged

SCENARIO = "extends: onorbit-coast\n"
OPM = """CCSDS_OPM_VERS = 2.0
CREATION_DATE = 2024-05-01T00:00:00
ORIGINATOR = TEST
OBJECT_NAME = STATION
OBJECT_ID = 1
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC
EPOCH = 2024-05-01T06:00:00
X = 6790
Y = 0
Z = 0
X_DOT = 0
Y_DOT = 4.76
Z_DOT = 6.0
"""


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("out").mkdir()
    return tmp_path


@pytest.mark.parametrize(
    ("file", "text", "command"),
    [
        ("out/target.oem", OPM, "run --until 1 --target out/target.oem --out out"),
        ("out/target.oem", OPM, "run --until 1 --set target.file=out/target.oem --out out/../out"),
        ("out/target.oem", OPM, "debug --script quit.txt --target out/target.oem --out out"),
        ("out/summary.json", '{"K_UND_WGT": 0.3}', "run --iloads out/summary.json --out out"),
        ("out/summary.json", SCENARIO, "campaign out/summary.json --runs 1 --workers 1 --out out"),
        ("mine.yaml", SCENARIO, "run mine.yaml --until 1 --sensor-log mine.yaml"),
        ("mine.yaml", SCENARIO, "run child.yaml --until 1 --sensor-log mine.yaml --out out"),
        ("saved", None, "run --from saved --until 1 --sensor-log saved"),
    ],
)
def test_force_does_not_overwrite_an_input(file, text, command, here, capsys):
    Path("child.yaml").write_text("extends: mine.yaml\n")
    Path("quit.txt").write_text("quit\n")
    Path("out/report.html").write_text("earlier results")
    Path(file).write_text(text) if text else Mission.load().checkpoint(file)
    before = {path: path.read_bytes() for path in here.rglob("*") if path.is_file()}
    refused = gpc(capsys, *command.split(), "--force")
    assert (refused.status, "would overwrite" in refused.err) == (2, True), refused.err
    assert {path: path.read_bytes() for path in here.rglob("*") if path.is_file()} == before


def test_nor_does_a_missions_save(here):
    Path("out/target.oem").write_text(OPM)
    shutil.copy(logged(20)[0], "out/run.mcap")
    for mission in (Mission.load(target="out/target.oem"), Mission.replay("out/run.mcap")):
        with pytest.raises(InputError, match="would overwrite"):
            mission.save("out", force=True)
    Mission.load().save("out", force=True)  # They are no input of this one's.


def test_one_command_writes_to_a_folder_at_a_time(here, capsys):
    Path("quit.txt").write_text("quit\n")
    slow = [sys.executable, "-m", "gpc_exec", "run", "--realtime", "1", "--out", "out"]
    others = ["run --until 1", "debug --script quit.txt", "campaign --runs 1 --workers 1"]
    with subprocess.Popen(slow) as first:
        try:
            while first.poll() is None and not Path("out/run.mcap").exists():
                time.sleep(0.02)
            for command in others:
                refused = gpc(capsys, *command.split(), "--out", "out", "--force")
                assert (refused.status, "another command is writing" in refused.err) == (2, True)
            with pytest.raises(InputError, match="another command is writing"):
                Mission.load().save("out", force=True)
        finally:
            first.kill()
    assert gpc(capsys, "run", "--until", 1, "--out", "out", "--force").status == 0


def test_the_sensor_log_closes_its_scratch_file_before_deleting_it(here, capsys, monkeypatch):
    psutil, still_open = pytest.importorskip("psutil"), []

    def cleanup(folder, cleanup=tempfile.TemporaryDirectory.cleanup):
        still_open.append([f for f in psutil.Process().open_files() if folder.name in f.path])
        cleanup(folder)

    monkeypatch.setattr(tempfile.TemporaryDirectory, "cleanup", cleanup)
    assert gpc(capsys, "run", "--until", 10, "--sensor-log", "sensors.csv").status == 0
    assert still_open == [[]]
