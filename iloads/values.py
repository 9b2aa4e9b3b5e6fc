"""One flight's I-loads. The tables declare them, and `make docs` writes values.pyi for mypy."""

import functools
from collections.abc import Mapping
from dataclasses import fields, make_dataclass
from typing import Any

import numpy as np

from iloads.table import ILoadError, definitions


class _InRecord:
    """Compiled code is given `record`. An array is a view of its place there."""

    __slots__ = ("record",)

    @staticmethod
    @functools.cache
    def record_layout() -> np.dtype[Any]:
        places = [
            (name.lower(), d.kind, (d.longest,) if d.longest else np.shape(d.value))
            for name, d in definitions().items()
        ]
        return np.dtype((np.record, np.dtype(places, align=True)))

    def __post_init__(self) -> None:
        record = np.zeros(1, self.record_layout())
        object.__setattr__(self, "record", record)
        for name in record.dtype.names:
            value, place = getattr(self, name), record[name]
            if place.ndim > 1:
                place = place[0, : len(value)]
                object.__setattr__(self, name, place)
            place[...] = value

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has a record of its own."""
        return ILoads, tuple(getattr(self, field.name) for field in fields(self))


ILoads = make_dataclass(
    "ILoads",
    [name.lower() for name in definitions()],
    bases=(_InRecord,),
    namespace={"__doc__": "I-loads, K-loads and constants, by the specs' names in lower case."},
    frozen=True,
    slots=True,
    eq=False,
    repr=False,
)
ILoads.__module__ = __name__


def make_iloads(overrides: Mapping[str, Any]) -> ILoads:
    """The defaults with some values replaced, each in its I-load's own unit."""
    table = definitions()
    for name in overrides:
        if name not in table:
            raise ILoadError(f"there is no I-load named {name}", name)
    return ILoads(**{n.lower(): d.checked(overrides.get(n, d.value)) for n, d in table.items()})


def default_iloads() -> ILoads:
    return make_iloads({})
