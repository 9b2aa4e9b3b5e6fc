"""The true world's settings, in full, so that a new default cannot change a checkpoint."""

import dataclasses
import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel

_FIRST_RELEASE = Path(__file__).with_name("world_settings_0.1.0.json")
"""That release's checkpoints hold no defaults, so they are kept here."""


def written_settings(section: object) -> dict[str, Any]:
    """Each setting of the simulation in a scenario, or a part of one, as a file would give it."""
    if isinstance(section, BaseModel):
        return {name: inner for name, value in section if (inner := written_settings(value))}
    written: dict[str, Any] = {}
    for field in dataclasses.fields(section) if dataclasses.is_dataclass(section) else ():
        value = getattr(section, field.name)
        if "unit" in field.metadata and value is not None:
            written[field.name] = _with_unit(value, field.metadata["unit"])
        elif inner := written_settings(value):
            written[field.name] = inner
    return written


def first_releases_settings(known: dict[str, Any], document: dict[str, Any]) -> dict[str, Any]:
    """The defaults that a 0.1.0 scenario relied on, among the settings that are `known` today."""
    return _left_to_default(json.loads(_FIRST_RELEASE.read_text("utf-8")), known, document)


def _left_to_default(
    defaults: dict[str, Any], known: dict[str, Any], given: dict[str, Any]
) -> dict[str, Any]:
    left = {}
    for key, default in defaults.items():
        if key in known and isinstance(default, dict):
            left[key] = _left_to_default(default, known[key], given.get(key) or {})
        elif key in known and given.get(key) is None:
            left[key] = default
    return left


def _with_unit(value: Any, unit: str) -> Any:
    if isinstance(value, tuple):
        return [_with_unit(element, unit) for element in value]
    return f"{float(value)!r} {unit}" if unit else value
