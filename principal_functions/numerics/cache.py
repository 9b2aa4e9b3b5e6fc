"""Keep compiled kernels on disk.

numba's own cache looks only at a kernel's file, so it would go on serving a callee's old code. It
also runs whatever a damaged file holds, and fails when it cannot write. Here a folder is named for
all of a kernel's source, a file stands alone and carries a checksum, and any failure is a miss.
"""

import functools
import hashlib
import os
import pickle
import re
import shutil
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

KEPT_DAYS = 30
_LAST_USED = "gpc-last-used"
_PACKAGES = ("scenarios", "sops", "principal_functions", "iloads", "compool")
_IMPORT = re.compile(rb"^ *(?:from|import) +(\w[\w.]*)", re.MULTILINE)
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_started = time.time()


def cache_for(function: Callable[..., Any]) -> Any:
    """What a numba dispatcher needs to load and save this function's machine code."""
    source = Path(function.__code__.co_filename)
    with suppress(OSError):
        sources = _all_sources(source, source.parents[function.__module__.count(".")])
        # After an edit, what this process has imported may not be what the files now say.
        if not any(_started < file.stat().st_mtime <= time.time() for file in sources):
            name = f"{function.__module__}.{function.__qualname__}"
            return _KernelCache(name, _folders(source.stem, sources))
    return NullCache()


class _KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, name: str, folders: list[Path]) -> None:
        self._name, self._folders = name, folders

    def load_overload(self, signature: Any, context: Any) -> Any:
        for folder in self._folders:
            with suppress(Exception):
                rtsys.initialize(context)  # The rest of the compiler takes a third of a start.
                name = self._file_name(signature, context.codegen())
                stored = (folder / name).read_bytes()
                checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
                if checksum == _checksum(name, code):
                    return CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # The disk may be full, or numba's private interface changed.
            if not compiled.library.has_dynamic_globals:  # Those are addresses in this process.
                name, code = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
                _replace(self._folders[-1] / name, _checksum(name, code) + code)

    def _file_name(self, signature: Any, codegen: Any) -> str:
        tools = sys.version_info[:2], numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        key = repr((self._name, signature, codegen.magic_tuple(), tools))
        return (
            f"{self._name.rpartition('.')[2]}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.bin"
        )


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def _replace(file: Path, content: bytes) -> None:
    """Another process sees all of the file or none of it."""
    draft = file.with_name(uuid.uuid4().hex)
    try:
        draft.write_bytes(content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


@functools.cache
def _imports(source: Path, root: Path) -> frozenset[Path]:
    """Our files that a file imports. To import from a package is to import all its modules."""
    found: set[Path] = set()
    for module in _IMPORT.findall(source.read_bytes()):
        package, *inner = module.decode().split(".")
        # Once we are installed, the libraries lie beside us. They are not to be read.
        if package in _PACKAGES or source.is_relative_to(root / package):
            path = root.joinpath(package, *inner)
            found.update(path.glob("*.py"), filter(Path.is_file, [path.with_suffix(".py")]))
    return frozenset(found)


@functools.cache
def _all_sources(source: Path, root: Path) -> frozenset[Path]:
    found, unread = set[Path](), {source}
    while unread:
        found |= unread
        unread = {imported for file in unread for imported in _imports(file, root)} - found
    return frozenset(found)


@functools.cache
def _folders(stem: str, sources: frozenset[Path]) -> list[Path]:
    """Where to look for a module's kernels. The list ends at the first that can be written."""
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(sources)))
    folders = []
    for root in _roots():
        folder = root / f"{stem}-{digest.hexdigest()[:16]}"
        folders.append(folder)
        with suppress(OSError):
            is_new = not folder.exists()
            folder.mkdir(parents=True, exist_ok=True)
            _replace(folder / _LAST_USED, b"")
            if is_new:
                _remove_unused(root)
            break
    return folders


def _remove_unused(root: Path) -> None:
    """Only a folder with our mark in it: the root may be one that holds the user's files too."""
    for mark in root.glob(f"*-{'[0-9a-f]' * 16}/{_LAST_USED}"):
        with suppress(OSError):
            if time.time() - mark.stat().st_mtime > KEPT_DAYS * 86_400:
                shutil.rmtree(mark.parent)


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("GPC_CACHE_DIR"):
        yield Path(chosen).absolute()
    if caches := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        yield Path(caches).absolute() / "gpc-exec"
    with suppress(RuntimeError, OSError):
        if Path.home().is_dir():
            yield Path.home() / ".cache" / "gpc-exec"
    if sys.platform != "win32":
        with suppress(OSError):
            private = Path(tempfile.gettempdir()) / f"gpc-exec-{os.geteuid()}"
            private.mkdir(mode=0o700, exist_ok=True)
            # The cache holds code, so nobody else may have been able to put any there.
            status = private.lstat()
            if status.st_uid == os.geteuid() and not status.st_mode & 0o077:
                yield private
