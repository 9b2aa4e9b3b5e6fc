"""Our packages among others: a user's scenarios/ or iloads.py, and the libraries."""

import importlib.metadata
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from gpc_exec.name_clashes import PACKAGES

ROOT = Path(__file__).parents[2]
FORMS = {"folder": "{}/mine.py", "package": "{}/__init__.py", "module": "{}.py"}
IMPORT = re.compile(
    r"^ *(?:from|import) (\w+)(?:[\w.]* import | as |[\w.]*(?:$|  #))", re.MULTILINE
)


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
    assert "scenarios.text.errors.InputError" in python(tmp_path, "script.py").stdout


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


def test_every_library_that_is_imported_is_declared():
    def normal(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert all(">=" in requirement for requirement in project["dependencies"])
    # Each of these two is pinned exactly by the library that we declare.
    declared = {normal(r) for r in project["dependencies"]} | {"distributed", "pydantic-core"}
    imported = {
        name
        for package in ("gpc_exec", *PACKAGES)
        for file in (ROOT / package).rglob("*.py")
        if file.name != "fit_density.py"  # A developer's tool, which nothing imports
        for name in IMPORT.findall(file.read_text("utf-8"))
    }
    libraries = imported - {"gpc_exec", *PACKAGES, *sys.stdlib_module_names}
    providers = importlib.metadata.packages_distributions()
    assert "numba" in libraries
    assert [n for n in libraries if declared.isdisjoint(map(normal, providers.get(n, [])))] == []
