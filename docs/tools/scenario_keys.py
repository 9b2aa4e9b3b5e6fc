"""The keys of a scenario, from the same declarations as `gpc schema`."""

import typing
from collections.abc import Iterator

from pydantic import BaseModel

from scenarios.schema.scenario import Scenario

PLACEHOLDERS = {
    "procedures": "STEP",
    "target_sets": "target_sets.NUMBER",
    "computers.tasks": "computers.tasks.TASK",
    "phasing.burns": "phasing.burns.N",
}
"""How to write a member of each section that holds many alike."""


def models_in(annotation) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type(BaseModel)):
        yield annotation
    for part in typing.get_args(annotation):
        yield from models_in(part)


def key_rows(
    model: type[BaseModel] = Scenario, prefix: str = "", listed: dict[type, str] | None = None
) -> Iterator[tuple[str, str]]:
    """A section that appears twice is spelt out only the first time."""
    listed = {} if listed is None else listed
    for name, field in model.model_fields.items():
        key, meaning = prefix + (field.alias or name), field.description or ""
        inner = next(models_in(field.annotation), None)
        if inner in listed:
            meaning = f"{meaning.rstrip('.')}. Its keys are those of `{listed[inner]}`."
        yield f"`{key}`", meaning.lstrip(". ")
        if inner and inner not in listed:
            listed[inner] = PLACEHOLDERS.get(key, key)
            yield from key_rows(inner, f"{listed[inner]}.", listed)
