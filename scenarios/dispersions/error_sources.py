"""The groups of errors that an error budget switches off, one at a time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scenarios.schema.faults import fault_text


@dataclass(frozen=True)
class ErrorSource:
    name: str
    perfect: Mapping[str, str]
    """Scenario keys, each with the value at which it makes no error."""
    faults: tuple[str, ...] = ()
    """How the scripted faults that belong to it begin."""
    undispersed: tuple[str, ...] = ()
    """Keys whose dispersion is an error, because the GPC is not told the drawn value."""
    section: str = "world"
    """Only a scenario with this section has these errors."""


def _zero(section: str, **units: str) -> dict[str, str]:
    return {f"{section}.{key}": f"0 {unit}".strip() for key, unit in units.items()}


ERROR_SOURCES = (
    ErrorSource(
        "ground vectors",
        {
            f"ground_error.{whose}_{what}": f"0, 0, 0 {unit}"
            for whose in ("relative", "common")
            for what, unit in (("position", "ft"), ("velocity", "ft/s"))
        },
    ),
    ErrorSource(
        "radar",
        _zero("world.radar", range_noise="ft", range_noise_slope="", range_bias="ft")
        | _zero("world.radar", rate_noise="ft/s", angle_noise="deg", angle_bias="deg"),
        faults=("radar",),
    ),
    ErrorSource(
        "star tracker", _zero("world.star_tracker", noise="deg", bias="deg"), faults=("tracker",)
    ),
    ErrorSource(
        "IMU",
        _zero("world.imu", bias="ft/s^2", scale_error="", misalignment="deg"),
        faults=("imu",),
    ),
    ErrorSource(
        "engines", _zero("world.vehicle", thrust_error="", oms_misalignment="deg"), faults=("jet",)
    ),
    ErrorSource(
        "environment",
        {
            "world.environment.disturbance": "0 ft/s^2",
            "world.environment.density_scale": "1",
            "world.vent.force": "0, 0, 0 lbf",
        },
        undispersed=("target.drag_coefficient", "iloads.TARGET_KFACTOR"),
    ),
    ErrorSource(
        "crew's instruments",
        _zero("approach.laser", range_noise="ft", range_noise_slope="", rate_noise="ft/s")
        | _zero("approach.laser", angle_noise="deg", angle_bias="deg", survey_error="ft")
        | _zero("approach.lidar", range_noise="ft", range_noise_slope="", range_bias="ft")
        | _zero("approach.lidar", rate_noise="ft/s")
        | _zero("approach.camera", angle_noise="deg", angle_bias="deg", alignment_noise="deg")
        | _zero("approach.camera", offset_noise="ft", ruler_noise="ft"),
        section="approach",
    ),
)


def settings_without(
    sources: Sequence[ErrorSource], drawn: Mapping[str, str], scenario: Mapping[str, Any]
) -> dict[str, str]:
    """What --set must say to fly a case's `drawn` values with these sources switched off."""
    undispersed = {key.lower() for source in sources for key in source.undispersed}
    settings = {key: text for key, text in drawn.items() if key.lower() not in undispersed}
    for source in sources:
        # Later settings win, and a drawn value may be a whole section.
        settings = {k: text for k, text in settings.items() if k not in source.perfect}
        settings |= source.perfect
    faults = tuple(start for source in sources for start in source.faults)
    return settings | dict(_lists_without(faults, scenario))


def _lists_without(
    faults: tuple[str, ...], scenario: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    """Each checklist and procedure that has such a fault, with the step kept but emptied of it."""

    def mended(step: dict[str, Any]) -> dict[str, Any]:
        is_ours = step.get("fault") and fault_text(step["fault"]).lower().startswith(faults)
        return step | {"fault": None} if is_ours else step

    for section in ("crew", "procedures"):
        for name, steps in (scenario.get(section) or {}).items():
            if steps and (kept := [mended(step) for step in steps]) != steps:
                yield f"{section}.{name}", json.dumps(kept, ensure_ascii=False)
