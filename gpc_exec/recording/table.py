"""A growing table of numbers, cheap enough to fill during a flight."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix

_CHUNK = 1024


class Table:
    """Each row copies some live arrays, then some single numbers."""

    def __init__(self, arrays: Mapping[str, Array], scalars: Sequence[str]) -> None:
        self._arrays = list(arrays.values())
        self._columns: dict[str, slice | int] = {}
        self._width = 0
        for name, array in arrays.items():
            self._columns[name] = slice(self._width, self._width + len(array))
            self._width += len(array)
        for name in scalars:
            self._columns[name] = self._width
            self._width += 1
        self._chunks: list[Matrix] = []
        self._rows = 0

    def __len__(self) -> int:
        return self._rows

    def add_row(self, *scalars: float) -> None:
        row = self._rows % _CHUNK
        if row == 0:
            self._chunks.append(np.empty((_CHUNK, self._width)))
        np.concatenate((*self._arrays, scalars), out=self._chunks[-1][row])
        self._rows += 1

    def chunks(self) -> Iterator[Matrix]:
        for index, chunk in enumerate(self._chunks):
            yield chunk[: self._rows - index * _CHUNK]

    def columns(self) -> dict[str, Array]:
        """Everything so far, by name, with a row for each time."""
        whole = np.concatenate([np.empty((0, self._width)), *self.chunks()])
        return {name: whole[:, where] for name, where in self._columns.items()}
