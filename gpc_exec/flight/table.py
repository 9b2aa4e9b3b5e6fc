"""A growing table of numbers, cheap enough to fill during a flight."""

import struct
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gpc_exec.flight.spool import Block, Spool
from principal_functions.numerics.arrays import Array, Matrix

Layout = Mapping[str, int]
"""Each column's name and width, in order. A width of 0 is a single number."""
Columns = Mapping[str, Array]
"""Values by name, with a row for each time."""
BLOCK_ROWS = 4096
"""A table has no more rows than this in memory. Of navigation cycles, that is over four hours."""


class Table:
    """Each row is a time in seconds, some single numbers, and a copy of some live arrays."""

    def __init__(self, arrays: Mapping[str, Array], scalars: Sequence[str] = ()) -> None:
        widths = {name: len(array) for name, array in arrays.items()}
        self.layout: Layout = {"time": 0, **dict.fromkeys(scalars, 0), **widths}
        self._pack = struct.Struct(f"{1 + len(scalars)}d").pack
        # Rows are copied as bytes, so an array of integers goes by way of one of floats.
        pairs = [(live, np.asarray(live, np.float64)) for live in arrays.values()]
        self._converted = [(live, floats) for live, floats in pairs if floats is not live]
        self._arrays = [floats.data for _, floats in pairs]
        self._width = width_of(self.layout)
        self._spool, self._blocks, self._bytes = Spool(), list[Block](), bytearray()
        self._block_rows, self._block_bytes = BLOCK_ROWS, 8 * self._width * BLOCK_ROWS

    def __len__(self) -> int:
        return len(self._blocks) * self._block_rows + len(self._bytes) // (8 * self._width)

    def add_row(self, *time_and_scalars: float) -> None:
        for live, floats in self._converted:
            floats[...] = live
        self._append(self._pack(*time_and_scalars) + b"".join(self._arrays))

    def _append(self, row: bytes | memoryview) -> None:
        self._bytes += row
        if len(self._bytes) >= self._block_bytes:
            self._spool_blocks()

    def rows(self, first: int = 0) -> Matrix:
        """A copy of them, from the `first` on."""
        return np.concatenate([*self.pieces(first)])

    def pieces(self, first: int = 0) -> Iterator[Matrix]:
        """The same, a block at a time."""
        for number in range(first // self._block_rows, len(self._blocks)):
            skipped = max(first - number * self._block_rows, 0)
            yield self._blocks[number].columns(0, self._width)[skipped:].copy()
        skipped = max(first - len(self._blocks) * self._block_rows, 0)
        yield np.frombuffer(self._bytes[8 * self._width * skipped :]).reshape(-1, self._width)

    def columns(self) -> Columns:
        """As they are now. What the table does later leaves them so."""
        (latest,) = self.pieces(len(self._blocks) * self._block_rows)
        if not self._blocks:
            return split_columns(self.layout, latest)
        return _SpooledColumns(self.layout, tuple(self._blocks), latest)

    def cut_to(self, length: int) -> None:
        if not 0 <= length <= len(self):
            raise ValueError(f"a table of {len(self)} rows cannot be cut to {length}")
        blocks, rows = divmod(length, self._block_rows)
        if blocks < len(self._blocks):
            self._bytes = bytearray(self._blocks[blocks].columns(0, self._width).tobytes())
            del self._blocks[blocks:]
        del self._bytes[8 * self._width * rows :]

    def replace(self, columns: Mapping[str, Array]) -> None:
        """Take these rows. A column that they lack is left blank."""
        rows = np.column_stack([*padded(columns, self.layout).values()])
        self._blocks, self._bytes = [], bytearray(rows.tobytes())
        self._spool_blocks()

    def _spool_blocks(self) -> None:
        while len(self._bytes) >= self._block_bytes:
            rows = np.frombuffer(self._bytes[: self._block_bytes]).reshape(-1, self._width)
            self._blocks.append(Block(self._spool, rows))
            del self._bytes[: self._block_bytes]


class _SpooledColumns(Mapping[str, Array]):
    """Each is read from the disk when it is asked for, so keep one that is needed in a loop."""

    def __init__(self, layout: Layout, blocks: Sequence[Block], latest: Matrix) -> None:
        self._layout, self._blocks, self._latest = layout, blocks, latest
        self._places = split_columns(layout, np.arange(float(width_of(layout)))[np.newaxis])

    def __getitem__(self, name: str) -> Array:
        first, count = int(self._places[name].flat[0]), self._places[name].size
        pieces = [block.columns(first, count) for block in self._blocks]
        pieces.append(self._latest[:, first : first + count])
        rows = np.concatenate(pieces, out=np.empty((sum(map(len, pieces)), count)))
        return rows if self._layout[name] else rows[:, 0]

    def __iter__(self) -> Iterator[str]:
        return iter(self._layout)

    def __len__(self) -> int:
        return len(self._layout)


def padded(columns: Mapping[str, Array], layout: Layout) -> Columns:
    """A layout's columns, from a file that may be older than some of them. Those are NaN."""
    whole = split_columns(layout, np.empty((len(columns["time"]), width_of(layout))))
    for name, view in whole.items():
        view[:] = columns.get(name, np.nan)
    return whole


def width_of(layout: Layout) -> int:
    return sum(width or 1 for width in layout.values())


def column_places(layout: Layout) -> dict[str, int | slice]:
    """Where each column is in a row."""
    places, start = dict[str, int | slice](), 0
    for name, width in layout.items():
        places[name] = slice(start, start + width) if width else start
        start += width or 1
    return places


def split_columns(layout: Layout, rows: Matrix) -> dict[str, Array]:
    """Views of the rows, by name."""
    return {name: rows[:, place] for name, place in column_places(layout).items()}
