"""The reference page of the Python interface, read from its signatures and docstrings."""

import ast
import inspect
import itertools
import re
import sys
import textwrap
from collections.abc import Iterator

import gpc_exec
from gpc_exec.analysis.comparison.differences import Comparison
from gpc_exec.analysis.smoothing import Smoothing
from gpc_exec.analysis.tuning import Tuning
from gpc_exec.api.inspection import Truth
from gpc_exec.api.predict import Prediction
from gpc_exec.api.tasks import Tasks
from gpc_exec.campaign.flying import Campaign

_INTRODUCTION = """# The Python interface

Import any of these from `gpc_exec`. [From Python](../tasks/from-python.md) and
[Your own code](../tasks/your-own-code.md) show them at work.

In a signature, `StrPath` is a file's name or a `Path`, `Array` and `Matrix` are numpy arrays of
floats, and a `Value` is a number in SI or a text with its unit, such as `"90 min"`.
"""
_RETURNED = (Smoothing, Tuning, Comparison, Campaign, Prediction, Truth)
"""A program is given these, and has no need to import them."""
_WITH_PAGES_OF_THEIR_OWN = {"Compool": "[COMPOOL](compool.md) lists its variables."}
_KINDS = {"Tasks": "It also has the methods of [`Tasks`](#tasks).\n", "ABC": ""}
_WIDTH = 96


def python_page() -> str:
    names = sorted(gpc_exec.__all__, key=lambda name: (name != "Mission", name[0].isupper()))
    parts = [_INTRODUCTION, " · ".join(f"[`{name}`](#{name.lower()})" for name in names) + "\n"]
    for name in names:
        parts += _entry(getattr(gpc_exec, name), "##")
    parts += _entry(Tasks, "##")
    parts.append("## Types that are only returned\n")
    for kind in _RETURNED:
        parts += _entry(kind, "###")
    return "\n".join(parts)


def _entry(thing: type, level: str) -> Iterator[str]:
    module = ast.parse(inspect.getsource(sys.modules[thing.__module__]))
    # The last definition of a name follows its overloads.
    *_, node = (node for node in module.body if getattr(node, "name", "") == thing.__name__)
    yield f"{level} `{node.name}`\n"
    if isinstance(node, ast.FunctionDef):
        yield from _function(node, node.name, thing)
        return
    if bases := [ast.unparse(base) for base in node.bases]:
        yield _KINDS.get(bases[0], f"A kind of `{bases[0]}`.\n")
    yield _described(node)
    if node.name in _WITH_PAGES_OF_THEIR_OWN:
        yield _WITH_PAGES_OF_THEIR_OWN[node.name] + "\n"
        return
    if fields := "".join(_fields(node)):
        yield "| Field | Type | Note |\n| --- | --- | --- |\n" + fields
    for member in node.body:
        if isinstance(member, ast.FunctionDef) and _is_listed(member):
            yield f"{level}# `{node.name}.{member.name}`\n"
            yield from _function(member, member.name, getattr(thing, member.name))


def _is_listed(method: ast.FunctionDef) -> bool:
    is_setter = any(ast.unparse(line).endswith(".setter") for line in method.decorator_list)
    return not (method.name.startswith("_") or is_setter)


def _function(node: ast.FunctionDef, name: str, function: object) -> Iterator[str]:
    returns = ast.unparse(node.returns)
    if isinstance(function, property):
        signature = f"{name}: {returns}"
    else:
        arguments = re.sub(r"^(self|cls)(, |$)", "", ast.unparse(node.args))
        known = inspect.unwrap(getattr(function, "__func__", function)).__globals__
        # A default that is a constant's name means nothing to a reader, so its value stands.
        arguments = re.sub(
            r"(?<==)[a-z.]*[A-Z_]{4,}\b", lambda m: repr(eval(m[0], known)), arguments
        )
        signature = f"{name}({arguments}) -> {returns}"
    unbroken = re.sub(r"(?<!,) | (?=[^\[]*\])", "\0", signature)  # Only between arguments
    lines = textwrap.fill(unbroken, _WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    yield "```text\n" + lines.replace("\0", " ") + "\n```\n"
    yield _described(node)


def _described(node: ast.FunctionDef | ast.ClassDef) -> str:
    if (text := ast.get_docstring(node)) is None:
        raise ValueError(f"{node.name} is public, so it needs a docstring")
    return text + "\n"


def _fields(node: ast.ClassDef) -> Iterator[str]:
    for field, following in itertools.pairwise([*node.body, None]):
        if isinstance(field, ast.AnnAssign):
            note = following.value.value if isinstance(following, ast.Expr) else ""
            kind = ast.unparse(field.annotation).replace("|", "\\|")
            yield f"| `{ast.unparse(field.target)}` | `{kind}` | {' '.join(note.split())} |\n"
