"""Working in a folder that has its own scenarios/ or iloads.py."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from gpc_exec.packages import PACKAGES

ROOT = Path(__file__).parents[2]
FORMS = {"folder": "{}/mine.py", "package": "{}/__init__.py", "module": "{}.py"}


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def make(folder, form, name):
    file = folder / FORMS[form].format(name)
    file.parent.mkdir(exist_ok=True)
    file.write_text("MINE = 1")


def test_every_package_is_claimed():
    assert {file.parent.name for file in ROOT.glob("*/py.typed")} == {"gpc_exec", *PACKAGES}


def test_the_command_flies_among_namesakes_of_every_form(tmp_path):
    for name, form in zip(PACKAGES, ["package", "folder", "module"] * 2, strict=False):
        make(tmp_path, form, name)
    (tmp_path / "scenarios/mine.yaml").write_text("extends: onorbit-coast")
    flight = python(tmp_path, "-m", "gpc_exec", "run", "scenarios/mine.yaml", "--until", "10")
    assert flight.returncode == 0, flight.stderr


@pytest.mark.parametrize("form", FORMS)
def test_a_script_gets_our_package(tmp_path, form):
    make(tmp_path, form, "scenarios")
    (tmp_path / "script.py").write_text("from gpc_exec import InputError; print(InputError)")
    assert "scenarios.errors.InputError" in python(tmp_path, "script.py").stdout


@pytest.mark.parametrize(
    ("form", "script"),
    [
        ("module", "import scenarios, gpc_exec"),
        ("package", "import scenarios, gpc_exec"),
        ("module", "import gpc_exec, scenarios; scenarios.MINE"),
        ("package", "import gpc_exec; from scenarios import MINE"),
        ("folder", "import gpc_exec, scenarios.mine"),
    ],
)
def test_a_script_that_wants_both_is_told_of_the_clash(tmp_path, form, script):
    make(tmp_path, form, "scenarios")
    last_line = python(tmp_path, "-c", script).stderr.splitlines()[-1]
    assert str(tmp_path / "scenarios") in last_line
    assert "has the same name as gpc-exec's own package 'scenarios'" in last_line
