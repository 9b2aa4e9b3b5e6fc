"""Keep a user's `scenarios/` or `iloads.py` from being imported in place of our packages.

Python looks first in a script's folder, or with -m in the current one, and ours are common names.
A program can hold only one module of a name, so one that wants both is told why it cannot.
"""

import importlib
import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from os.path import abspath, dirname, realpath
from types import ModuleType

PACKAGES = ("scenarios", "sops", "principal_functions", "iloads", "compool")
_ROOT = dirname(dirname(abspath(__file__)))


def claim_packages() -> None:
    """From now on, these names mean the packages that were installed with this one."""
    for name in PACKAGES:
        spec = getattr(sys.modules.get(name), "__spec__", None)
        if spec and _is_foreign(spec):
            raise ImportError(_clash(spec), name=name)
    sys.meta_path.insert(0, _Finder())
    for name in PACKAGES:
        if (spec := _namesake(name)) and spec.origin:
            vars(importlib.import_module(name))["__getattr__"] = partial(_no_attribute, spec)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package not in PACKAGES:
            return None
        spec = PathFinder.find_spec(name, path or [_ROOT])
        if spec is None and (namesake := _namesake(package)):
            raise ImportError(f"cannot import {name}: {_clash(namesake)}", name=name)
        return spec


def _namesake(name: str) -> ModuleSpec | None:
    """The user's module or folder of that name, if Python would come to it before ours."""
    specs = (PathFinder.find_spec(name, [folder]) for folder in sys.path)
    first = next(filter(None, specs), None)
    return first if first and _is_foreign(first) else None


def _place(spec: ModuleSpec) -> str:
    return next(iter(spec.submodule_search_locations or []), spec.origin or spec.name)


def _is_foreign(spec: ModuleSpec) -> bool:
    return realpath(_place(spec)) != realpath(f"{_ROOT}/{spec.name}")


def _clash(spec: ModuleSpec) -> str:
    return (
        f"{_place(spec)} has the same name as gpc-exec's own package {spec.name!r}, and one "
        "program cannot import both. Rename yours, or move it into a package of your own."
    )


def _no_attribute(namesake: ModuleSpec, name: str) -> None:
    raise AttributeError(f"cannot get {namesake.name}.{name}: {_clash(namesake)}")
