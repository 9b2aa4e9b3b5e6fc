"""The setup of a what-if: the log's own, with the user's changes to its I-loads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from gpc_exec.flight.setup import Setup
from scenarios.loading.loader import overridden
from scenarios.setup.iload_overrides import Overrides
from scenarios.text.errors import InputError, Location
from scenarios.text.yaml_document import Document

_CHANGEABLE = ("iloads", "iload_file", "target_sets", "flight_gravity")


def what_if_setup(
    setup: Setup, file: str, settings: Sequence[str], values: Mapping[str, tuple[object, str]]
) -> Setup | None:
    """None if nothing is to be changed."""
    if not check_only_iloads(settings, values):
        return None
    logged = setup.data()["iloads"]
    scenario, source = overridden(
        Document.of(setup.document | {"iloads": {}}, file), settings, values
    )
    iloads = Overrides(scenario, source, logged).applied_to(logged)
    return replace(setup, iloads=iloads, overrides=(*setup.overrides, *source.overrides))


def check_only_iloads(settings: Sequence[str], values: Mapping[str, tuple[object, str]]) -> bool:
    """Refuse a change to anything else. Returns whether there is any change."""
    keys = {text.partition("=")[0]: f"--set {text}" for text in settings}
    keys |= {key: option for key, (_, option) in values.items()}
    for key, option in keys.items():
        if key.strip().partition(".")[0] not in _CHANGEABLE:
            cause = "the world and the crew are as recorded; only iloads and target_sets can change"
            raise InputError(cause, Location(option))
    return bool(keys)
