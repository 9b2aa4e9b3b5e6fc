"""What made a file: the release, the platform, and the libraries that do the arithmetic.

A flight repeats to the last bit only if all three are the same.
"""

import functools
import importlib
import platform
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from scenarios.text.errors import InputError, Location, excerpt

RELEASE = "0.3.0"
FIRST_RELEASE = "0.1.0"
"""It recorded no provenance, so a file with none is its work."""

_LIBRARIES = {"numpy": "numpy", "numba": "numba", "llvmlite": "llvmlite", "pyerfa": "erfa"}
_MISSHAPEN = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


@dataclass(frozen=True)
class Provenance:
    release: str = FIRST_RELEASE
    platform: dict[str, str] = field(default_factory=dict)
    libraries: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> Self:
        """From the top level of a stored file."""
        if (record := stored.get("provenance")) is None:
            return cls()
        parts = (record.get(part, {}).items() for part in ("platform", "libraries"))
        return cls(str(record["release"]), *({k: str(v) for k, v in part} for part in parts))

    def data(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def is_later(self) -> bool:
        return _numbers(self.release) > _numbers(RELEASE)

    def contrast(self) -> str:
        """How it differs from what is running now, in words. Empty if it does not."""
        if self.release != RELEASE:
            return f"gpc-exec {self.release}, and this is {RELEASE}"
        then, now = (each.platform | each.libraries for each in (self, current()))
        changed = [name for name in now if then.get(name, now[name]) != now[name]]
        return ", ".join(f"{name} {then[name]} (here {now[name]})" for name in changed)


@functools.cache
def current() -> Provenance:
    import numba
    import numpy as np

    # What can change a result, from one processor to another, is its vector instructions.
    vectors = np.show_config(mode="dicts")["SIMD Extensions"]
    host = {
        "system": platform.system(),
        "machine": platform.machine(),
        "processor": " ".join(vectors.get("found", [])[-1:]) or "baseline",
        "libc": " ".join(platform.libc_ver()).strip() or "unknown",
        "python": platform.python_version(),
        "kernels": "uncompiled" if numba.config.DISABLE_JIT else "compiled",
    }
    modules = {name: importlib.import_module(module) for name, module in _LIBRARIES.items()}
    return Provenance(RELEASE, host, {name: m.__version__ for name, m in modules.items()})


def check_format(stored: Mapping[str, Any], kind: str, known: int, file: str) -> None:
    """Refuse another format before anything in it can be mistaken for damage."""
    if (version := stored["format"]) != known:
        cause = f"this release reads {kind} format {known}, not {excerpt(version)}"
        if isinstance(version, int) and version > known:
            record = stored.get("provenance")
            release = record.get("release") if isinstance(record, dict) else None
            maker = f"gpc-exec {release}" if release else "a later release"
            cause += f"; it was written by {maker}, so upgrade to open it"
        raise InputError(cause, Location(file))


@contextmanager
def damage_named(file: str, part: str, made_by: Provenance | None = None) -> Iterator[None]:
    """Turn any complaint about the shape of stored data into an error that names the file.

    In the work of a later release, what this one cannot read is new, not damaged.
    """
    try:
        yield
    except (InputError, *_MISSHAPEN) as fault:
        if isinstance(fault, InputError):
            why = fault.cause
        else:
            why = f"it lacks {fault}" if isinstance(fault, KeyError) else str(fault).split("\n")[0]
        if made_by is not None and made_by.is_later:
            cause = f"this was written by {made_by.contrast()}; upgrade to read {part} ({why})"
        elif isinstance(fault, InputError):
            raise
        else:
            cause = f"{part} is damaged: {why}"
        raise InputError(cause, Location(file)) from None


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,9}", release)[:3]]
