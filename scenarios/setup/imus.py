"""What `imus` tells the GPC, and the faults that it allows."""

from typing import Any

from scenarios.loading.loader import Source
from scenarios.schema.gpc_faults import is_gpc_fault, parse_gpc_fault
from scenarios.schema.scenario import Scenario, every_step
from scenarios.setup.iload_overrides import Overrides
from scenarios.text.errors import Mistakes
from scenarios.text.formatting import counted
from sops.sensors import IMU_CHANNELS


def imu_loads(scenario: Scenario) -> dict[str, Any]:
    return {"IMU_UNITS": scenario.imus}


def imu_refusal(scenario: Scenario, kind: str, text: str) -> str | None:
    if kind != "fault":
        return None
    sensor, is_input = text.lower().partition(" ")[0], is_gpc_fault(text)
    if is_input:
        sensor = parse_gpc_fault(text).name or ""
    if sensor in IMU_CHANNELS[scenario.imus :]:
        return f"there is no {sensor}: `imus` gives {counted(scenario.imus, 'IMU')}"
    channels = IMU_CHANNELS[: scenario.imus] if scenario.has_several_imus else ["imu"]
    if is_input and sensor in ("imu", *IMU_CHANNELS) and sensor not in channels:
        return f"a computer of this flight reads {', '.join(channels)}, and not {sensor}"
    return None


def check_imus(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    with Mistakes() as mistakes:
        if overrides.values.get("IMU_UNITS", scenario.imus) != scenario.imus:
            mistakes.add(source.error(["iloads", "IMU_UNITS"], "the scenario's `imus` sets this"))
        for key, step in every_step(scenario):
            if cause := imu_refusal(scenario, "fault", step.fault or ""):
                mistakes.add(source.error((*key, "fault"), cause))
