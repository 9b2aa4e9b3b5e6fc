"""Gather the I-loads that a scenario changes, from its file, its keys and its target sets."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from iloads import Definition, ILoadError, ILoads, check_consistency, definitions, make_iloads
from scenarios.loading.loader import KeyPath, Source, check_format
from scenarios.quantities.units import quantities, quantity
from scenarios.schema.gravity import gravity_iloads
from scenarios.schema.scenario import Scenario
from scenarios.text.errors import InputError, Mistakes, excerpt, suggestion
from scenarios.text.yaml_document import load_yaml


class Overrides:
    """The user's I-loads, in their own units, and where each was written."""

    def __init__(
        self, scenario: Scenario, source: Source, base: dict[str, Any] | None = None
    ) -> None:
        """`base` has the target sets to edit, if they are not the defaults."""
        self.values: dict[str, Any] = {}
        self._places: dict[str, tuple[Source, KeyPath]] = {}
        with Mistakes() as mistakes:
            with mistakes.noted():
                if field := source.gravity("flight_gravity", scenario.flight_gravity):
                    self.values |= gravity_iloads(field)
            if scenario.iload_file is not None:
                with mistakes.noted():
                    self._add_file(source.path(["iload_file"], scenario.iload_file), mistakes)
            for name, value in scenario.iloads.items():
                with mistakes.noted():
                    self._add(source, ["iloads", name], value)
        self._add_target_sets(scenario, base or {})

    def applied_to(self, mission: dict[str, Any]) -> ILoads:
        """The whole set: the defaults, then the mission's own values, then the user's."""
        try:
            iloads = make_iloads(mission | self.values)
            check_consistency(iloads)
        except ILoadError as fault:
            for name in fault.names:
                if name in self._places:
                    source, key = self._places[name]
                    raise InputError(str(fault), source.document.locate(key)) from None
            raise InputError(
                f"the scenario gives an I-load that cannot be flown: {fault}"
            ) from None
        return iloads

    def _add_file(self, path: Path, mistakes: Mistakes) -> None:
        document = load_yaml(path, mistakes)
        check_format(document)
        for name, value in document.data.items():
            if value is None:
                mistakes.add(Source(document).error([name], "the value is missing"))
            elif name != "format":
                with mistakes.noted():
                    self._add(Source(document), [name], value)

    def _add(self, source: Source, key: KeyPath, value: object) -> None:
        name = str(key[-1]).upper()
        if name not in definitions():
            raise source.error(key, f"unknown I-load{suggestion(name, definitions())}")
        earlier, earlier_key = self._places.get(name, (None, key))
        if (
            earlier
            and earlier.document.locate(earlier_key).file == source.document.locate(key).file
        ):
            raise source.error(key, f"this I-load is also given as {earlier_key[-1]}")
        if value is not None:
            definition = definitions()[name]
            with source.blame(*key):
                self.values[name] = definition.checked(in_own_unit(definition, value))
            self._places[name] = source, key

    def _add_target_sets(self, scenario: Scenario, base: dict[str, Any]) -> None:
        for number, edit in scenario.target_sets.items():
            elevation = None if edit.elevation is None else math.radians(edit.elevation % 360)
            values = edit.t1, edit.dt, elevation, *(edit.offset or (None, None, None))
            for column, value in zip(
                ("T1", "DT", "EL", "XOFF", "YOFF", "ZOFF"), values, strict=True
            ):
                if value is not None:
                    name = f"{column}_ILOAD_ARRAY"
                    default = np.array(base.get(name, definitions()[name].value))
                    self.values.setdefault(name, default)[number - 1] = value


def in_own_unit(definition: Definition, value: object) -> object:
    """Convert whatever carries a unit. A bare number is in the I-load's own unit already."""
    if isinstance(definition.value, bool):
        return value
    shape = np.shape(definition.value)
    if isinstance(value, str) and len(shape) == 1:
        value = _split(value, definition.unit)
    written = np.array(value, object)
    if written.shape != shape:
        return value  # The definition will say what shape it takes.
    units = np.broadcast_to(np.array(definition.unit), written.size)
    numbers = [_number(item, str(unit)) for item, unit in zip(written.flat, units, strict=True)]
    return np.reshape(numbers, shape)


def _split(text: str, unit: str | list[str]) -> list[float] | list[str]:
    items = text.strip("[] ").split(",")
    shares_last_unit = isinstance(unit, str) and not _is_bare(items[-1])
    return quantities(text, str(unit)) if shares_last_unit else items


def _number(item: object, unit: str) -> float:
    if isinstance(item, dict | list):
        raise ValueError(f"expected a number, not {excerpt(item)}")
    return quantity(item, "" if _is_bare(item) else unit)


def _is_bare(item: object) -> bool:
    try:
        float(str(item))
    except ValueError:
        return False
    return True
