"""The tutorial's commands run, and say what it says they do."""

import doctest
import re
import shlex
from pathlib import Path

from gpc_exec import Mission
from tests.support.flights import gpc

DOCS = Path(__file__).parents[2] / "docs"


def test_the_tutorial(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (DOCS / "learning/tutorial.md").read_text("utf-8")
    transcript = "".join(re.findall(r"^```console\n(.*?)^```", page, re.M | re.S))
    exchanges = re.findall(r"^([$>]) (.*)\n((?:[^$>].*\n)*)", transcript, re.M)
    assert len(exchanges) > 15
    for prompt, line, shown in exchanges:
        if line.startswith("gpc debug"):
            mission, said = Mission.replay(line.split()[-1], record=False), ""
        elif prompt == "$":
            status, said, _ = gpc(capsys, *shlex.split(line)[1:])
            assert status == 0
        else:
            said = mission.command(line)
        wanted = re.sub(r"(\s*\.\.\.\s*)+", "...", shown.strip())
        is_as_shown = doctest.OutputChecker().check_output(wanted, said.strip(), doctest.ELLIPSIS)
        assert is_as_shown, f"{line}\n{said}"
