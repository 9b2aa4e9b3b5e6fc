"""Find a scenario, apply what it extends and what the user overrides, and validate it."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scenarios.formats.gravity import gravity_field, read_gravity
from scenarios.loading.catalogue import find_scenario, path_inside
from scenarios.schema.gravity import Gravity
from scenarios.schema.scenario import FORMAT, Scenario
from scenarios.text.errors import (
    MOST_ERRORS,
    InputError,
    InputErrors,
    Mistakes,
    excerpt,
)
from scenarios.text.yaml_document import Document, load_yaml
from sops.simulation.earth import GravityField

StrPath = str | os.PathLike[str]
KeyPath = Sequence[str | int]

MOST_ANCESTORS = 20
_UNQUOTED = ("int_type", "bool_type")
_OPTION_KEYS = {"target": "target.file", "orbiter": "orbiter.file", "iloads": "iload_file"}


@dataclass(frozen=True)
class Source:
    """A scenario's text, for saying where a mistake is."""

    document: Document
    overrides: Sequence[str] = ()
    """What the user changed, each as KEY=VALUE, for a report to show."""

    def error(self, key: KeyPath, cause: str) -> InputError:
        prefix = ".".join(map(str, key)) + ": " if key else ""
        return InputError(prefix + cause, self.document.locate(key))

    @contextmanager
    def blame(self, *key: str | int) -> Iterator[None]:
        """Turn a ValueError into an InputError at a key."""
        try:
            yield
        except InputError:
            raise
        except ValueError as fault:
            raise self.error(key, str(fault)) from None

    def path(self, key: KeyPath, written: str) -> Path:
        """A file that a key names: beside the scenario, or as typed on the command line."""
        location = self.document.locate(key)
        folder = Path() if location.line is None else Path(location.file).parent
        return path_inside(folder, written)

    def gravity(self, key: str, given: Gravity | None) -> GravityField | None:
        if given is None:
            return None
        constants = given.degree, given.gm, given.radius
        if given.file is None:
            return gravity_field(given.terms or (), *constants)
        return read_gravity(self.path([key, "file"], given.file), *constants)


def load_scenario(
    scenario: StrPath,
    settings: Sequence[str] = (),
    values: Mapping[str, tuple[object, str]] | None = None,
) -> tuple[Scenario, Source]:
    """Read a bundled scenario or a file.

    `settings` are KEY=VALUE texts. `values` maps a dotted key to a value and the name of the
    option that gave it.
    """
    return overridden(read_scenario(scenario), settings, values or {})


def read_scenario(scenario: StrPath, mistakes: Mistakes | None = None) -> Document:
    """Its keys laid over those of what it extends, not yet validated."""
    return _read(find_scenario(os.fspath(scenario)), (), mistakes)


def user_overrides(
    overrides: Mapping[str, object] | Sequence[str] = (), **options: object
) -> tuple[Sequence[str], dict[str, tuple[object, str]]]:
    """The `settings` and `values` for dotted keys, or KEY=VALUE texts, and for command options."""
    values: dict[str, tuple[object, str]] = {}
    if isinstance(overrides, Mapping):
        values, overrides = {key: (_native(value), key) for key, value in overrides.items()}, ()
    for option, value in options.items():
        if value is not None:
            values[_OPTION_KEYS.get(option, option)] = _native(value), f"--{option}"
    return [overrides] if isinstance(overrides, str) else overrides, values


def as_settings(overrides: Mapping[str, object] | Sequence[str]) -> list[str]:
    """The same changes as KEY=VALUE texts, which a command line can repeat."""
    settings, values = user_overrides(overrides)
    texts = (f"{key}={json.dumps(value, default=str)}" for key, (value, _) in values.items())
    return [*settings, *texts]


def _native(value: object) -> object:
    """numpy's numbers and arrays, and paths, as the types that YAML would have given."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {_native(key): _native(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_native(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def overridden(
    document: Document, settings: Sequence[str], values: Mapping[str, tuple[object, str]]
) -> tuple[Scenario, Source]:
    for setting in settings:
        document = document.with_setting(setting)
    for key, (value, option) in values.items():
        document = document.with_value(key, value, option)
    scenario, _ = validated(document)
    given = {key: value for key, (value, option) in values.items() if option != "--seed"}
    return scenario, Source(document, (*settings, *as_settings(given)))


def validated(document: Document) -> tuple[Scenario, Source]:
    source = Source(document)
    try:
        return Scenario.model_validate(document.data), source
    except ValidationError as refusal:
        errors = [explain(source, details) for details in refusal.errors()[:MOST_ERRORS]]
        raise errors[0] if len(errors) == 1 else InputErrors(errors) from None


def check_format(document: Document) -> None:
    """Refuse a file from a later release before its keys are mistaken for slips."""
    version = document.data.get("format", FORMAT)
    if version != FORMAT or isinstance(version, bool):
        cause = f"this release reads format {FORMAT}, not {excerpt(version)}{_unquote(version)}"
        raise InputError(cause, document.locate(["format"]))


def _unquote(value: object) -> str:
    words = ("true", "false", "on", "off", "yes", "no")
    is_quoted = isinstance(value, str) and (value.isdigit() or value.lower() in words)
    return "; write it without quotes" if is_quoted else ""


def _read(path: Path, children: tuple[str, ...], mistakes: Mistakes | None) -> Document:
    document = load_yaml(path, mistakes).undotted("dispersions")
    check_format(document)
    if "name" not in document.data:
        document = document.with_value("name", path.stem, str(path))
    if (parent := document.data.get("extends")) is None:
        return document

    source, lineage = Source(document), (*children, os.path.realpath(path))
    try:
        parent_path = find_scenario(str(parent), path.parent)
    except InputError as missing:
        raise source.error(["extends"], missing.cause) from None
    if not os.path.exists(parent_path):
        raise source.error(["extends"], f"there is no file {parent_path}")
    if len(lineage) > MOST_ANCESTORS:
        raise source.error(["extends"], f"the chain is over the limit of {MOST_ANCESTORS} files")
    if os.path.realpath(parent_path) in lineage:
        raise source.error(["extends"], f"{parent} leads back to this scenario")
    return document.over(_read(parent_path, lineage, mistakes))


def explain(source: Source, details: ErrorDetails) -> InputError:
    key = [part for part in details["loc"] if part != "[key]"]
    match details["type"]:
        case "extra_forbidden":
            cause = f"unknown key{details['input']}"
        case "missing":
            cause = "this key is required"
        case "too_long":
            most, given = details["ctx"]["max_length"], len(details["input"])
            cause = f"there may be at most {most} of these, not {given}"
        case "value_error":
            cause = str(details["ctx"]["error"])
        case _:
            wanted = details["msg"].replace("Input should be", "expected")
            cause = f"{wanted.replace('a valid ', 'a ')}, not {excerpt(details['input'])}"
            cause += _unquote(details["input"]) if details["type"] in _UNQUOTED else ""
    return source.error(key, cause.replace("a integer", "a whole number"))
