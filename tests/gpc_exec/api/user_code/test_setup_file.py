"""`--with`, on each command that flies one flight."""

import json

import pytest

from tests.support.flights import gpc
from tests.support.user_code import EXAMPLES

FILTER, TARGETER = EXAMPLES / "unscented_filter.py", EXAMPLES / "cw_targeter.py"


@pytest.fixture
def mine(tmp_path):
    def write(text):
        (tmp_path / "mine.py").write_text(text)
        return tmp_path / "mine.py"

    return write


@pytest.mark.parametrize(("file", "role"), [(FILTER, "navigator"), (TARGETER, "targeter")])
def test_a_log_replays_with_the_code_and_says_when_it_lacks_it(near, tmp_path, capsys, file, role):
    assert gpc(capsys, "run", near, "--with", file, "--out", tmp_path).status == 0
    assert ("Your navigator" in (tmp_path / "report.html").read_text("utf-8")) == (file == FILTER)
    again = gpc(capsys, "replay", tmp_path / "run.mcap", "--with", file, "--json")
    assert (again.status, json.loads(again.out)["identical"]) == (0, True)
    without = gpc(capsys, "replay", tmp_path / "run.mcap", "--json")
    assert without.status == 1
    assert f"flown with the {role}" in json.loads(without.out)["failures"][0]


def test_prints_stay_out_of_the_json(near, mine, capsys):
    file = mine("print(1)\ndef setup(m): m.schedule(lambda pool: print('hello'))")
    _, out, err = gpc(capsys, "run", near, "--with", file, "--until", 5, "--json")
    assert json.loads(out)["simulated_s"] == 5
    assert "hello" in err


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("def setup(:", 2, "SyntaxError"),
        ("raise SystemExit(0)", 2, "line 1, in <module>"),
        ("async def setup(m): pass", 2, "must be a plain function"),
        ("import sys\ndef setup(m): m.use_targeter(lambda p: sys.exit(0))", 1, "SystemExit"),
        ("x = 1", 2, "no function setup(mission)"),
        ("def setup(m):\n  m.use_filter()", 2, "line 2, in setup"),
        ("def setup(m):\n  m.use_targeter(lambda p: 1 / 0)", 1, "line 2, in <lambda>"),
        ("def setup(m):\n  m.use_targeter(lambda p: [1])", 2, "its shape must be (3,)"),
    ],
)
def test_a_faulty_file_is_explained(near, mine, capsys, text, status, words):
    result = gpc(capsys, "run", near, "--with", mine(text))
    assert result.status == status
    assert words in " ".join((result.out + result.err).split())


def test_a_missing_file_costs_no_earlier_results(near, tmp_path, capsys):
    (tmp_path / "summary.json").write_text("earlier")
    result = gpc(capsys, "run", near, "--with", tmp_path / "no.py", "--out", tmp_path, "--force")
    assert (result.status, (tmp_path / "summary.json").read_text()) == (2, "earlier")


def test_the_debugger_shows_the_traceback(near, mine, tmp_path, capsys):
    (script := tmp_path / "script").write_text("until 100\nuntil 10\n")
    file = mine("def setup(m):\n  m.use_targeter(lambda p: 1 / 0)")
    result = gpc(capsys, "debug", near, "--with", file, "--script", script)
    assert result.out.count("line 2, in <lambda>") == 1
