"""A table of COMPOOL's variables, most of which are read straight from its record."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compool import Compool, variables
from compool.declare import Packed
from gpc_exec.flight.gathering import ELSEWHERE, FLAG, FLOAT, INTEGER, gather
from gpc_exec.flight.table import Table, column_places, width_of

_KINDS = {"f": FLOAT, "i": INTEGER, "b": FLAG}


class PoolTable(Table):
    def __init__(
        self,
        pool: Compool,
        scalars: Sequence[str],
        arrays: Sequence[str],
        parts: Mapping[str, NDArray[Any]] | None = None,
    ) -> None:
        """`parts` are further columns: slices of arrays that are in the record."""
        views = dict(parts or {})
        super().__init__({name: variables()[name].read(pool) for name in arrays} | views, scalars)
        width, memory = width_of(self.layout), pool.memory
        row, kinds, offsets = np.zeros(width), np.full(width, ELSEWHERE), np.zeros(width, np.int64)
        places = column_places(self.layout)
        self._row, self._others = row.data, []
        for name in (*scalars, *arrays):
            variable = variables()[name]
            if isinstance(block := getattr(pool, variable.block), Packed):
                views[name] = block.record[variable.attribute].reshape(-1)
            else:
                self._others.append((row, places[name], block, variable.attribute))
        for name, view in views.items():
            start = view.ctypes.data - memory.ctypes.data
            kinds[places[name]] = _KINDS[view.dtype.kind]
            offsets[places[name]] = (start + view.strides[0] * np.arange(len(view))).squeeze()
        sources = memory.view(np.float64), memory.view(np.int64), memory.view(np.bool_)
        self._gather = partial(gather, *sources, kinds, offsets, row)

    def sample(self, time: float) -> None:
        self._gather(time)
        for row, place, block, attribute in self._others:
            row[place] = getattr(block, attribute)
        self._append(self._row)
