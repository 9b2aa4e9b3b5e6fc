"""Give the user's code a working directory of its own, so that its `os.chdir` moves no results."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from gpc_exec.flight.user_code import UserCode


@contextmanager
def in_own_folder(code: UserCode) -> Iterator[None]:
    """Begin where that code last left off, and end where the program was."""
    ours, theirs, code.folder = _current(), code.folder, None
    try:
        _enter(theirs)
        yield
    finally:
        if (theirs := _current()) != ours:
            code.folder = theirs
            _enter(ours)


def _current() -> str | None:
    try:
        return os.getcwd()
    except OSError:  # It has been deleted.
        return None


def _enter(folder: str | None) -> None:
    if folder is not None:
        with suppress(FileNotFoundError):
            os.chdir(folder)
