"""The page on other simulators, and its Basilisk example, do what they say."""

import re
import runpy
import sys
from pathlib import Path

import pytest

from tests.support.other_simulator import write_hop

DOCS = Path(__file__).parents[2] / "docs"


def test_the_pages_simulator_flies(capsys):
    (code,) = re.findall(
        r"```python\n(.*?)```", (DOCS / "tasks/connect.md").read_text("utf-8"), re.S
    )
    exec(code, {})
    assert "'steps': 751" in capsys.readouterr().out


def test_basilisk_flies_a_burn_to_its_aim(monkeypatch, tmp_path):
    pytest.importorskip("Basilisk", reason="Basilisk is not installed: pip install bsk")
    monkeypatch.setattr(sys, "argv", ["", str(write_hop(tmp_path))])
    flown = runpy.run_path(str(DOCS / "examples" / "basilisk_orbiter.py"), run_name="__main__")
    summary = flown["mission"].summary()
    assert (summary["outcome"], summary["failures"]) == ("arrived", [])
    assert flown["miss"] == pytest.approx(summary["arrival"]["miss_ft"], abs=0.5)
