"""Let only one command at a time write its results to a folder.

The locks are the operating system's, so a command that is killed leaves none behind.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from scenarios.text.errors import InputError, Location

_held: ContextVar[dict[Path, int | None] | None] = ContextVar("folders", default=None)


@contextmanager
def holding_folders() -> Iterator[None]:
    """A folder that is locked within this block stays locked until the block ends."""
    outer = _held.get() or {}
    token = _held.set(held := dict(outer))
    try:
        yield
    finally:
        _held.reset(token)
        for folder, descriptor in held.items():
            if descriptor is not None and folder not in outer:
                os.close(descriptor)


def lock_folder(folder: Path) -> None:
    """Raises InputError if another command has it."""
    held, place = _held.get(), folder.resolve()
    if held is not None and place not in held:
        try:
            held[place] = _locked(place)
        except (BlockingIOError, FileExistsError):
            cause = "another command is writing here; wait for it, or choose another folder"
            raise InputError(cause, Location(str(folder))) from None
        except OSError:
            held[place] = None  # Some network disks have no locks.


def _locked(folder: Path) -> int:
    if sys.platform == "win32":  # It cannot open a folder, but deletes this file on closing it.
        return os.open(folder / ".gpc-lock", os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor
