"""Keep the older rows of a long table in a temporary file, out of memory."""

import tempfile
import threading
import weakref
from contextlib import suppress
from typing import IO

import numpy as np

from principal_functions.numerics.arrays import Matrix


class Spool:
    """A file of blocks, all of one size. It is made for the first, and goes when they all have."""

    def __init__(self) -> None:
        self.vacant: list[int] = []
        """Places of blocks that are no longer wanted, as after the debugger has gone back."""
        self._file: IO[bytes] | None = None
        self._end = 0
        self._lock = threading.Lock()

    def write(self, data: memoryview) -> int:
        """Returns its place. Raises OSError."""
        with self._lock:
            if self._file is None:
                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            place = self._file.seek(self.vacant.pop() if self.vacant else self._end)
            if self._file.write(data) != data.nbytes:
                raise OSError("the disk is full")
            self._end = max(self._end, place + data.nbytes)
            return place

    def read(self, place: int, size: int) -> bytes:
        assert self._file is not None
        with self._lock:
            self._file.seek(place)
            return self._file.read(size)


class Block:
    """Rows that will never change. They are stored by column, so that one can be read alone."""

    def __init__(self, spool: Spool, rows: Matrix) -> None:
        by_column = rows.T.copy()
        self._spool, self._length, self._place = spool, len(rows), 0
        self._in_memory: Matrix | None = by_column
        with suppress(OSError):  # With no room on the disk, the flight goes on in memory.
            self._place, self._in_memory = spool.write(by_column.data), None
            weakref.finalize(self, spool.vacant.append, self._place)

    def columns(self, first: int, count: int) -> Matrix:
        """Those columns, with a row for each time. It is not to be written to."""
        if self._in_memory is not None:
            return self._in_memory[first : first + count].T
        size = 8 * self._length
        data = self._spool.read(self._place + first * size, count * size)
        return np.frombuffer(data).reshape(count, self._length).T
