"""Drop a scenario's invalid values, so that one check can report every error."""

from collections.abc import Collection
from copy import deepcopy
from dataclasses import replace
from functools import reduce
from operator import getitem
from typing import Any

from pydantic import ValidationError

from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.loading.loader import Source, explain, read_scenario
from scenarios.schema.scenario import Scenario
from scenarios.text.errors import Mistakes
from scenarios.text.yaml_document import Document

_Path = tuple[str | int, ...]

_REQUIRED = ("name", "duration", "target", "orbiter")
_PLACES_THE_TARGET = (("epoch",), ("target", "state"), ("target", "file"))


def without_invalid_values(document: Document, mistakes: Mistakes) -> tuple[Scenario, Source]:
    """Note each schema error, and return the scenario without the values that are at fault."""
    source, data, is_first = Source(document), deepcopy(document.data), True
    unread = {error.location for error in mistakes.errors}
    while True:
        try:
            return Scenario.model_validate(data), Source(replace(document, data=data))
        except ValidationError as refusal:
            faults = refusal.errors()
        # What is found later comes of the pruning, and is not the user's mistake.
        for error in (explain(source, fault) for fault in faults if is_first):
            if error.location not in unread:
                mistakes.add(error)
        for path in [_written_part(data, fault["loc"]) for fault in faults]:
            if path == _written_part(data, path):
                _prune(data, path)
        is_first = False


def _written_part(data: Any, path: _Path) -> _Path:
    """As much of a path as leads somewhere, and at least its first key."""
    for depth, key in enumerate(path):
        if key not in (range(len(data)) if isinstance(data, list) else _keys(data)):
            return path[: max(depth, 1)]
        data = data[key]
    return path


def _keys(value: object) -> Collection[object]:
    return value if isinstance(value, dict) else ()


def _prune(data: dict[str, Any], path: _Path) -> None:
    if any(path[: len(key)] == key for key in _PLACES_THE_TARGET):
        path = ("target",)  # Or a default would take the place of what was meant.
    match path:
        case ():
            data.clear()
        case (str(key),) if key in _REQUIRED:
            data[key] = read_scenario(DEFAULT_SCENARIO).data[key]
            if key == "target":
                data.pop("epoch", None)
        case "times" | "procedures" as section, name:  # Other keys may use the name.
            data[section][name] = "0 s" if section == "times" else []
        case "crew" | "procedures" as section, name, index:  # Later steps keep their numbers.
            data[section][name][index] = {}
        case *parents, last:
            holder: Any = reduce(getitem, parents, data)  # type: ignore[arg-type]
            if isinstance(holder, list):
                _prune(data, tuple(parents))
            else:
                holder.pop(last, None)
