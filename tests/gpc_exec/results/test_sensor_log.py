"""A flight's sensor log, exported and replayed."""

import json

import numpy as np
import pytest

from scenarios.formats.ephemerides import read_ephemeris
from scenarios.setup.tracking.plan import TrackingFiles
from tests.support.flights import gpc
from tests.support.tracking import replayed, rms_errors

GPS_ON = "crew.gps=[{keys: 'SPEC 55 PRO ITEM 1 EXEC ITEM 35 EXEC'}]"


@pytest.mark.long
def test_an_export_of_all_five_sensors_navigates_as_well_as_its_flight(tmp_path, capsys):
    files = TrackingFiles(*(tmp_path / n for n in ("sensors.csv", "orbiter.oem", "target.oem")))
    options = "--set", GPS_ON, "--out", tmp_path, "--sensor-log", files.tracking, "--json"
    marks = json.loads(gpc(capsys, "run", "radar-failure", *options).out)["marks"]
    result, counts = replayed(files)

    used = {kind: samples["used"] for kind, samples in counts["samples"].items()}
    assert used["coas"] == pytest.approx(marks["coas_vertical"]["accepted"], abs=2)
    assert used["coas"] > 50
    assert min(used[kind] for kind in ("range", "range_rate", "radar_angles", "tracker")) > 300
    assert used["imu"] == counts["samples"]["imu"]["read"]
    assert used["gps"] > 0.99 * counts["samples"]["gps"]["read"]
    assert counts["rejected"] == 0

    time, orbiter, target = result.history.navigated
    rows = np.flatnonzero((time > 7200) & (time < 10800))[::10]

    def relative(suffix):
        one, other = (read_ephemeris(tmp_path / f"{n}{suffix}.oem") for n in ("orbiter", "target"))
        epochs = [result.epoch + seconds for seconds in time[rows]]
        return np.array([one.state_at(epoch).r - other.state_at(epoch).r for epoch in epochs])

    true = relative("_truth")
    _, flown = rms_errors(relative(""), true)
    _, again = rms_errors((orbiter - target)[rows, :3], true)
    assert again == pytest.approx(flown, rel=0.2)


def test_a_sensor_log_needs_no_folder_and_overwrites_nothing_unasked(tmp_path, capsys):
    file = tmp_path / "sensors.csv"
    command = "run", "--until", 10, "--sensor-log", file
    assert gpc(capsys, *command).status == 0
    assert file.read_text("utf-8").startswith("# gpc-exec sensor log format 1\n")
    assert "use --force" in gpc(capsys, *command).err
    assert "this is a folder" in gpc(capsys, "run", "--sensor-log", tmp_path).err
    clash = "--out", tmp_path, "--sensor-log", tmp_path / "telemetry.csv"
    assert "has this name" in gpc(capsys, "run", *clash).err
