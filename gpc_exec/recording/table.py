"""A growing table of numbers, cheap enough to fill during a flight."""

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
        self._arrays = list(arrays.values())
        self._rows = np.empty((256, width_of(self.layout)))
        self._length = 0

    def __len__(self) -> int:
        return self._length

    def add_row(self, *time_and_scalars: float) -> None:
        if self._length == len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        np.concatenate((time_and_scalars, *self._arrays), out=self._rows[self._length])
        self._length += 1

    def rows(self) -> Matrix:
        """A view, which holds until the table is cut short."""
        return self._rows[: self._length]

    def columns(self) -> Columns:
        return split_columns(self.layout, self.rows().copy())

    def cut_to(self, length: int) -> None:
        if not 0 <= length <= self._length:
            raise ValueError(f"a table of {self._length} rows cannot be cut to {length}")
        self._length = length

    def replace(self, columns: Mapping[str, Array]) -> None:
        """Take these rows. A column that they lack is left blank."""
        self._length = len(columns["time"])
        self._rows = np.full((self._length + 256, self._rows.shape[1]), np.nan)
        for name, view in split_columns(self.layout, self.rows()).items():
            view[:] = columns.get(name, np.nan)


def width_of(layout: Layout) -> int:
    return sum(width or 1 for width in layout.values())


def split_columns(layout: Layout, rows: Matrix) -> Columns:
    """Views of the rows, by name."""
    columns, start = {}, 0
    for name, width in layout.items():
        columns[name] = rows[:, start : start + width] if width else rows[:, start]
        start += width or 1
    return columns
