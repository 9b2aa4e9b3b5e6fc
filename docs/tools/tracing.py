"""Trace each module in modules.yaml to its function and its tests, by reading the source."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
FLIGHT_SOFTWARE = ("principal_functions", "sops")


@dataclass(frozen=True)
class Row:
    section: str
    citation: str
    name: str
    is_module: bool
    sources: list[str]
    """The files that have a function of its name which cites it."""
    tests: list[str]


@dataclass(frozen=True)
class Trace:
    documents: dict[str, list[Row]]
    faults: list[str]


def trace(root: Path = ROOT) -> Trace:
    functions, marks = _functions(root), _marks(root)
    documents, faults = {}, []
    for document in yaml.safe_load((root / "docs/tools/modules.yaml").read_bytes()):
        rows = documents[document["title"]] = []
        for section, name in (document.get("other_sections", {}) | document["modules"]).items():
            citation, is_module = document["cite"].format(section), section in document["modules"]
            cited = re.compile(re.escape(citation) + r"(?!\.?\d)")  # §4.1 is not §4.1.1 or §4.10.
            sources = [file for file, doc in functions[name.lower()] if cited.search(doc)]
            tests = sorted(marks.pop(citation, ()))
            rows.append(Row(str(section), citation, name, is_module, sources, tests))
            if is_module and not sources:
                faults.append(f"no function {name.lower()} cites {citation}")
            if not tests:
                faults.append(f"no test verifies {citation}, {name}")
    for citation, files in marks.items():
        faults.append(
            f"{min(files)} verifies {citation}, which docs/tools/modules.yaml does not list"
        )
    return Trace(documents, faults)


def _nodes(root: Path, folder: str, holding: str) -> Iterator[tuple[str, ast.AST]]:
    for path in sorted((root / folder).rglob("*.py")):
        if holding in (text := path.read_text("utf-8")):
            file = path.relative_to(root).as_posix()
            yield from ((file, node) for node in ast.walk(ast.parse(text)))


def _functions(root: Path) -> dict[str, list[tuple[str, str]]]:
    """The file and the docstring, on one line, of each function of a name."""
    found = defaultdict(list)
    for folder in FLIGHT_SOFTWARE:
        for file, node in _nodes(root, folder, "def "):
            if isinstance(node, ast.FunctionDef):
                found[node.name].append((file, " ".join((ast.get_docstring(node) or "").split())))
    return found


def _marks(root: Path) -> dict[str, set[str]]:
    found = defaultdict(set)
    for file, node in _nodes(root, "tests", "verifies"):
        if isinstance(node, ast.Call) and getattr(node.func, "attr", None) == "verifies":
            for argument in node.args:
                is_text = isinstance(argument, ast.Constant)
                found[argument.value if is_text else ast.unparse(argument)].add(file)
    return found
