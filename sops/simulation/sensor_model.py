"""What the true world gives to a sensor's model, and needs of it."""

from dataclasses import dataclass, field
from typing import Any

from compool.sensors import Commands
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import IntegerArray
from sops.samples import RawSamples
from sops.simulation.layout import EnvironmentRecord, StateRecord
from sops.simulation.settings import Settings


@dataclass(eq=False)
class SensorModel:
    settings: Settings
    environment: EnvironmentRecord
    state: StateRecord
    steps: IntegerArray
    seed: int
    commands: Commands
    raw: RawSamples
    step: Call = field(init=False)

    def __post_init__(self) -> None:
        """Set `step`, which is to write the sensor's channel before each step of the world."""

    def snapshot(self) -> dict[str, Any]:
        return {}

    def restore(self, saved: dict[str, Any]) -> None:
        """A model that remembers anything from step to step overrides both of these."""
