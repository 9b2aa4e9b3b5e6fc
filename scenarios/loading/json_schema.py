"""The scenario's schema as JSON Schema, from which an editor completes and explains the keys."""

from typing import Any

import numpy as np

from iloads import Definition, definitions
from scenarios.loading.catalogue import bundled_scenarios
from scenarios.schema.scenario import Scenario

Schema = dict[str, Any]

_FLAG_WORDS = [form(w) for w in ("on", "off", "yes", "no") for form in (str, str.title, str.upper)]
_FLAG = {"anyOf": [{"type": "boolean"}, {"enum": _FLAG_WORDS}]}


def scenario_schema() -> Schema:
    """It knows keys and kinds of value. Units, ranges and expressions are for `gpc check`."""
    schema = Scenario.model_json_schema()
    required = [key for key in schema["required"] if key != "name"]
    keys = schema["properties"]
    keys["extends"]["examples"] = list(bundled_scenarios())
    keys["iloads"] |= {
        "properties": {name: _iload(definition) for name, definition in definitions().items()},
        "patternProperties": {"[a-z]": {}},  # A name may be written in lower case.
        "additionalProperties": False,
    }
    keys["target_sets"]["propertyNames"] = {"pattern": "^[0-9]+$"}
    _loosen(schema)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "gpc-exec scenario",
        **schema,
        "if": {"required": ["extends"]},
        "else": {"required": required},
    }


def _iload(definition: Definition) -> Schema:
    unit = definition.unit if isinstance(definition.unit, str) else ", ".join(definition.unit)
    about = {"description": definition.meaning + (f" ({unit})" if unit else "")}
    if isinstance(definition.value, bool):
        return about | {"anyOf": [{"type": "boolean"}, {"enum": [0, 1]}]}
    return about | {"type": ["array" if np.shape(definition.value) else "number", "string"]}


def _loosen(schema: Schema) -> None:
    """Describe what may be written, which is more than what is left once files are merged."""
    for key in ("title", "required"):
        schema.pop(key, None)
    if "default" in schema:
        _write_default(schema)
    schema.pop("unit", None)
    if schema.get("type") == "boolean":
        del schema["type"]
        schema |= _FLAG
        return
    members = [*schema.get("properties", {}).values(), schema.get("additionalProperties")]
    inner = [*schema.get("$defs", {}).values(), *schema.get("anyOf", ()), schema.get("items")]
    for part in members + inner:
        if isinstance(part, dict):
            _loosen(part)
    for member in members:
        if isinstance(member, dict):
            _allow_null(member)


def _write_default(schema: Schema) -> None:
    """An editor offers the default as text to insert, so it needs its unit."""
    default, unit = schema["default"], schema.get("unit")
    if default is None or isinstance(default, dict):
        del schema["default"]
    elif unit:
        schema["default"] = f"{', '.join(f'{n:.12g}' for n in np.ravel(default))} {unit}"


def _allow_null(schema: Schema) -> None:
    """Null removes a key of the scenario that is extended."""
    notes = {k: schema.pop(k) for k in ("description", "default", "examples") if k in schema}
    choices = schema["anyOf"] if list(schema) == ["anyOf"] else [dict(schema)]
    schema.clear()
    schema |= notes | {"anyOf": [c for c in choices if c != {"type": "null"}] + [{"type": "null"}]}
