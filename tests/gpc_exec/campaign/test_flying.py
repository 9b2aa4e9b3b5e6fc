"""`run_campaign`, and a user's file in a campaign."""

import json
import shlex
import subprocess
import sys

import numpy as np
import pytest

from gpc_exec import InputError, run_campaign
from tests.support.campaigns import cases_in, summary_in, write_scenario
from tests.support.flights import gpc
from tests.support.user_code import EXAMPLES, write_near


def test_it_returns_what_it_writes(tmp_path, threads):
    changes = {"world.radar.range_noise": "1 ft", "iloads.VAR_SHAFT": np.float64(1e-05)}
    changes["expect.allowed_alarms"] = ["A: b"]
    options = {"seed": np.int64(5), "overrides": changes, "scheduler": threads, "out": tmp_path}
    campaign = run_campaign(write_scenario(tmp_path), runs=np.int64(2), **options)
    assert campaign.summary == summary_in(tmp_path)
    written = cases_in(tmp_path)
    assert list(campaign.cases) == list(written[0])
    assert campaign.cases["miss_ft"].tolist() == [float(row["miss_ft"]) for row in written]
    assert campaign.cases["seed"].tolist() == [int(row["seed"]) for row in written]
    assert campaign.cases["passed"].dtype == bool


def test_the_file_is_flown_repeated_and_part_of_the_identity(campaign, tmp_path, capsys):
    file, near = tmp_path / "mine.py", write_near(tmp_path)
    file.write_bytes((EXAMPLES / "unscented_filter.py").read_bytes())
    assert campaign(1, "--with", file, scenario=near).status == 0
    (case,) = cases_in(campaign.out)
    assert float(case["navigator.nees"]) > 0
    again = json.loads(gpc(capsys, *shlex.split(case["command"])[1:], "--json").out)
    assert (again["digest"], again["navigator"]["flown"]) == (case["digest"], True)

    assert "--with file differs" in campaign(1, scenario=near).err
    file.write_text("def setup(mission): pass")
    assert "--with file differs" in campaign(1, "--with", file, scenario=near).err


def test_a_case_keeps_its_traceback(tmp_path, threads):
    (file := tmp_path / "mine.py").write_text("def setup(m):\n  m.use_targeter(lambda p: 1 / 0)")
    summary = run_campaign(write_near(tmp_path), runs=1, with_file=file, scheduler=threads).summary
    assert summary["outcomes"] == {"error": 1}
    assert "line 2, in <lambda>" in summary["worst"][0]["traceback"]


def test_a_faulty_setup_is_refused_before_any_case(tmp_path):
    (file := tmp_path / "mine.py").write_text("def setup(m): m.use_targeter(3)")
    with pytest.raises(InputError, match="takes a function"):
        run_campaign(runs=1, with_file=file)


@pytest.mark.long
def test_a_script_needs_no_main_guard_and_its_cases_may_start_processes(tmp_path):
    (file := tmp_path / "mine.py").write_text(
        "from multiprocessing import Pool\n"
        "def setup(mission):\n"
        "    with Pool(1) as pool: pool.map(float, [1])"
    )
    call = f"run_campaign({str(write_scenario(tmp_path))!r}, runs=1, with_file={str(file)!r})"
    (script := tmp_path / "script.py").write_text(
        f"from gpc_exec import run_campaign\nprint('once')\nprint({call}.summary['failed'])"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=300)
    assert done.stdout.split() == ["once", "0"], done.stderr
