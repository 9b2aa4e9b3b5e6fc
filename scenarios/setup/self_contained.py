"""Copy every file that a scenario names into it, so that a log or checkpoint can carry it."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from scenarios.formats.ephemerides import OrbitState
from scenarios.loading.loader import Source
from scenarios.schema.gravity import written_out
from scenarios.schema.scenario import FORMAT, Body
from scenarios.setup.iload_overrides import Overrides
from sops.simulation.earth import GravityField


def self_contained(
    source: Source,
    target: OrbitState,
    overrides: Overrides,
    gravity: GravityField | None = None,
    orbiter: OrbitState | None = None,
) -> dict[str, Any]:
    """Plain data that flies the same flight, to the last bit, on a machine with no other file."""
    folded = ("extends", "iload_file", "target_sets", "flight_gravity", "dispersions")
    data = {key: plain(value) for key, value in source.document.data.items() if key not in folded}
    if gravity is not None:
        data["true_gravity"] = written_out(gravity)
    if orbiter is not None:
        others = {key: value for key, value in data["orbiter"].items() if key != "file"}
        data["orbiter"] = others | {"state": _written_vector(orbiter)}
    in_state = ("file", "state", *Body.model_fields)
    kept = {key: value for key, value in data["target"].items() if key not in in_state}
    state = written_state(target)
    return data | {
        "format": FORMAT,
        "target": {"state": state, **kept},
        "iloads": plain(overrides.values),
    }


def written_state(target: OrbitState) -> dict[str, Any]:
    return {
        "name": target.name,
        **_written_vector(target),
        "mass": f"{target.mass!r} slug",
        "drag_area": f"{target.drag_area!r} ft^2",
        "drag_coefficient": target.drag_coefficient,
    }


def _written_vector(state: OrbitState) -> dict[str, Any]:
    return {
        "epoch": f"{state.epoch.iso('TAI', 9)} TAI",
        "frame": "M50",
        "position": _written(state.r, "ft"),
        "velocity": _written(state.v, "ft/s"),
    }


def plain(value: Any) -> Any:
    """The same value in the types that JSON has."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def _written(vector: Iterable[float], unit: str) -> list[str]:
    return [f"{float(number)!r} {unit}" for number in vector]
