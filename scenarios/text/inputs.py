"""Keep track of the files that a piece of work reads, so that its results never replace one."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_noted: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def noting_inputs(earlier: Iterable[Path] = ()) -> Iterator[None]:
    """In this block, `inputs` gives the `earlier` files, an outer block's, and all read since."""
    token = _noted.set({*earlier, *inputs()})
    try:
        yield
    finally:
        _noted.reset(token)


def note_input(path: str | os.PathLike[str]) -> None:
    """Every reader of a user's file calls this."""
    if (noted := _noted.get()) is not None:
        noted.add(Path(path).absolute())


def inputs() -> frozenset[Path]:
    return frozenset(_noted.get() or ())
