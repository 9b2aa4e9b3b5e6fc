"""Tuning, on tracking whose noise and bias are known."""

import json

import pytest

from benchmarks.tracking_data import Case, write_case
from gpc_exec import Mission
from tests.support.flights import gpc


def test_the_tuned_filter_fits_marks_that_it_was_not_tuned_on(tmp_path, capsys):
    files = write_case(tmp_path, Case(seed=3, duration=1800.0), with_truth=False).files
    options = [word for name, file in files.items() for word in (f"--{name}", file)]
    status, out, _ = gpc(capsys, "tune", *options, "--out", tmp_path / "tuned.yaml", "--json")
    summary = json.loads(out)
    before, after = (summary[when]["innovations"]["range"] for when in ("before", "after"))
    assert status == 0
    assert after["count"] == pytest.approx(175 / 3, abs=2)
    assert before["size"] < 0.25
    assert after["size"] == pytest.approx(1, abs=0.25)
    assert summary["iloads"]["VAR_RR_RNG_MIN"] ** 0.5 * 0.3048 == pytest.approx(0.5, rel=0.2)
    loaded = Mission.replay(**files, iloads=tmp_path / "tuned.yaml", record=False).iloads
    assert loaded["VAR_ST_VERT"] == pytest.approx(1e-8, rel=0.4)
    assert loaded["VAR_RR_RNG_MIN"] == summary["iloads"]["VAR_RR_RNG_MIN"]
