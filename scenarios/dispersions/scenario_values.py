"""Find a scenario's undispersed value at a dotted key, and read and write others like it."""

import dataclasses
import json
import typing
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import BaseModel, PlainValidator

from iloads import Definition, ILoads, definitions
from principal_functions.numerics.arrays import Array
from scenarios.formats.ephemerides import OrbitState
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import quantities, quantity
from scenarios.schema.scenario import Scenario
from scenarios.setup.iload_overrides import in_own_unit
from scenarios.text.errors import excerpt, suggestion


class AbsentSectionError(ValueError):
    """The key is in a section that this scenario does not have."""


@dataclass(frozen=True)
class Quantity:
    """A number or a vector, in the unit in which the scenario keeps it."""

    value: Array | None
    unit: str

    def read(self, written: object) -> Array:
        """One number serves for every component."""
        if self.value is not None and not self.value.ndim:
            return np.array(quantity(written, self.unit))
        numbers = np.array(quantities(written, self.unit))
        if self.value is None:
            return numbers.squeeze()
        if len(numbers) not in (1, len(self.value)):
            raise ValueError(f"expected 1 or {len(self.value)} values, not {len(numbers)}")
        return np.broadcast_to(numbers, self.value.shape)

    def settled(self, numbers: Array) -> Array:
        """The nearest value that the key can hold."""
        return numbers

    def written(self, numbers: Array) -> str:
        return f"{', '.join(map(repr, numbers.ravel().tolist()))} {self.unit}".rstrip()


@dataclass(frozen=True)
class ILoad(Quantity):
    definition: Definition
    is_whole: bool

    def read(self, written: object) -> Array:
        shape = np.shape(np.asarray(self.value))
        if isinstance(written, list) or "," in str(written):
            numbers = np.array(in_own_unit(self.definition, written), object)
            if numbers.shape != shape:
                raise ValueError(f"expected one value, or as many as {self.definition.name} has")
            return numbers.astype(float)
        return np.full(shape, quantity(written, self.unit if isinstance(written, str) else ""))

    def settled(self, numbers: Array) -> Array:
        return np.asarray(np.rint(numbers)) if self.is_whole else numbers

    def written(self, numbers: Array) -> str:
        return json.dumps(numbers.tolist())


@dataclass(frozen=True)
class Instant(Quantity):
    """A time, as seconds from the scenario's own."""

    epoch: Epoch

    def read(self, written: object) -> Array:
        try:
            return np.array(Epoch.parse(str(written)) - self.epoch)
        except ValueError:
            if "T" in str(written):
                raise
            return super().read(written)

    def written(self, numbers: Array) -> str:
        try:
            return (self.epoch + float(numbers)).iso()
        except ValueError:  # No date is so far off, so the case will be refused.
            return f"{self.epoch} {float(numbers):+g} s"


@dataclass(frozen=True)
class ScenarioValues:
    """The undispersed flight, with all that the scenario leaves to be worked out."""

    scenario: Scenario
    epoch: Epoch
    target: OrbitState
    iloads: ILoads

    def at(self, path: tuple[str, ...]) -> Quantity | None:
        """None if the key holds no number. Raises ValueError if there is no such key."""
        if path == ("epoch",):
            return Instant(np.array(0.0), "s", self.epoch)
        if path[0] == "iloads" and len(path) > 1:
            return self._iload(path[1:])
        value: Any = self.scenario
        unit: str | None = None
        for depth, part in enumerate(path):
            if value is None:
                raise AbsentSectionError(f"this scenario has no {'.'.join(path[:depth])}")
            value, unit = _inside(value, part, unit)
        if value is None and path[0] == "target" and len(path) == 2:
            value = getattr(self.target, path[1], None)
        if isinstance(value, Epoch):
            return Instant(np.array(0.0), "s", value)
        if unit is None or isinstance(value, dict):
            return None
        return Quantity(None if value is None else np.array(value, float), unit)

    def _iload(self, path: tuple[str, ...]) -> Quantity | None:
        name = ".".join(path).upper()
        if name not in definitions():
            raise ValueError(f"unknown I-load{suggestion(name, definitions())}")
        definition, value = definitions()[name], getattr(self.iloads, name.lower())
        if isinstance(value, bool):
            return None
        unit = definition.unit if isinstance(definition.unit, str) else ""
        return ILoad(np.array(value, float), unit, definition, np.asarray(value).dtype.kind == "i")


def _inside(section: Any, key: str, unit: str | None) -> tuple[Any, str | None]:
    """A key's value and unit. The entries of a mapping have the mapping's unit."""
    known: dict[str, tuple[Any, str | None]]
    if isinstance(section, BaseModel):
        known = {
            field.alias or name: (
                getattr(section, name),
                _unit_among([field.annotation, *field.metadata]),
            )
            for name, field in type(section).model_fields.items()
        }
    elif dataclasses.is_dataclass(section):
        fields = dataclasses.fields(section)
        known = {f.name: (getattr(section, f.name), f.metadata.get("unit")) for f in fields}
    elif isinstance(section, dict | list):
        entries = section.items() if isinstance(section, dict) else enumerate(section)
        known = {str(name): (value, unit) for name, value in entries}
    else:
        raise ValueError(f"{excerpt(key)} is inside a single value, which is dispersed as a whole")
    if key not in known:
        raise ValueError(f"unknown key {excerpt(key)}{suggestion(key, known)}")
    return known[key]


def _unit_among(hints: Iterable[object]) -> str | None:
    for hint in hints:
        if isinstance(hint, PlainValidator):
            return getattr(hint.func, "unit", None)
        if (unit := _unit_among(typing.get_args(hint))) is not None:
            return unit
    return None
