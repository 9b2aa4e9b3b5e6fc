"""A growing table of numbers, cheap enough to fill during a flight."""

import struct
from collections.abc import Mapping, Sequence

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix

Layout = Mapping[str, int]
"""Each column's name and width, in order. A width of 0 is a single number."""
Columns = dict[str, Array]
"""Values by name, with a row for each time."""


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
        self._bytes = bytearray()

    def __len__(self) -> int:
        return len(self._bytes) // (8 * self._width)

    def add_row(self, *time_and_scalars: float) -> None:
        for live, floats in self._converted:
            floats[...] = live
        self._bytes += self._pack(*time_and_scalars)
        self._bytes += b"".join(self._arrays)

    def rows(self, first: int = 0) -> Matrix:
        """A copy of them, from the `first` on."""
        return np.frombuffer(self._bytes[8 * self._width * first :]).reshape(-1, self._width)

    def columns(self) -> Columns:
        return split_columns(self.layout, self.rows())

    def cut_to(self, length: int) -> None:
        if not 0 <= length <= len(self):
            raise ValueError(f"a table of {len(self)} rows cannot be cut to {length}")
        del self._bytes[8 * self._width * length :]

    def replace(self, columns: Mapping[str, Array]) -> None:
        """Take these rows. A column that they lack is left blank."""
        rows = np.column_stack([*padded(columns, self.layout).values()])
        self._bytes = bytearray(rows.tobytes())


def padded(columns: Mapping[str, Array], layout: Layout) -> Columns:
    """A layout's columns, from a file that may be older than some of them. Those are NaN."""
    whole = split_columns(layout, np.empty((len(columns["time"]), width_of(layout))))
    for name, view in whole.items():
        view[:] = columns.get(name, np.nan)
    return whole


def width_of(layout: Layout) -> int:
    return sum(width or 1 for width in layout.values())


def split_columns(layout: Layout, rows: Matrix) -> Columns:
    """Views of the rows, by name."""
    columns, start = {}, 0
    for name, width in layout.items():
        columns[name] = rows[:, start : start + width] if width else rows[:, start]
        start += width or 1
    return columns
