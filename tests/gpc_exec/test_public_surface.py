"""What users rely on, as public_surface.yaml lists it. An addition passes; a removal fails."""

import functools
import inspect
import json
from pathlib import Path

import pytest
import typer.main
import yaml

import gpc_exec
from gpc_exec.cli import app
from tests.support.flights import flown, gpc

PINNED = yaml.safe_load(Path(__file__).with_name("public_surface.yaml").read_text("utf-8"))


def parameters(function):
    return {n: p for n, p in inspect.signature(function).parameters.items() if n != "self"}


def broken_calls(old, new):
    """The parameters for which a call written for `old` would fail or change with `new`."""
    was, now = parameters(old), parameters(new)
    broken = [name for name, p in now.items() if name not in was and p.default is p.empty]
    positions = [name for name, p in now.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
    for place, (name, p) in enumerate(was.items()):
        moved = p.kind is p.POSITIONAL_OR_KEYWORD and positions[place : place + 1] != [name]
        if name not in now or moved or p.default not in (p.empty, now[name].default):
            broken.append(name)
    return broken


def taking(signature):
    return eval(f"lambda {signature}: None")


def keys(value, prefix=""):
    """Every dotted path in some JSON. A list's items share its path."""
    if isinstance(value, list):
        return set().union(*(keys(item, prefix) for item in value))
    if isinstance(value, dict):
        return {prefix + key for key in value}.union(
            *(keys(item, f"{prefix}{key}.") for key, item in value.items())
        )
    return set()


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ("a=0, b=1, c=2, *, d=2, e=3", []),
        ("a, *, d=2", ["b"]),
        ("a, c=0, b=1, *, d=2", ["b"]),
        ("a, b=1, *, d=3", ["d"]),
        ("a, b=1, *, d", ["d"]),
        ("a, b=1, *, d=2, e", ["e"]),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(new, broken):
    assert broken_calls(taking("a, b=1, *, d=2"), taking(new)) == broken


@pytest.mark.parametrize(("name", "signature"), PINNED["python"].items())
def test_python_names_and_signatures_are_kept(name, signature):
    assert name.partition(".")[0] in set(gpc_exec.__all__) & set(dir(gpc_exec))
    found = functools.reduce(getattr, name.split("."), gpc_exec)
    if signature is not None:
        assert broken_calls(taking(signature), found) == []


@pytest.mark.parametrize(("name", "words"), PINNED["commands"].items())
def test_commands_and_options_are_kept(name, words):
    gpc_command = typer.main.get_command(app)
    command = gpc_command if name == "gpc" else gpc_command.commands[name]
    spellings = [(p, p.opts if p.opts[0][0] == "-" else ["ARGUMENT"]) for p in command.params]
    offered = {word for _, spelt in spellings for word in spelt}
    required = {spelt[0] for p, spelt in spellings if p.required}
    assert {word.strip("[]") for word in words.split()} <= offered
    assert required <= set(words.split())


def test_the_summary_keeps_its_keys():
    assert set(PINNED["summary"].split()) - keys(flown(seed=1).summary()) == set()


def test_the_list_keeps_its_keys_and_scenarios(capsys):
    listed = json.loads(gpc(capsys, "list", "--json").out)
    assert {"name", "description"} <= keys(listed)
    assert set(PINNED["scenarios"].split()) <= {scenario["name"] for scenario in listed}
