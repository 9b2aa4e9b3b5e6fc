"""The table of what optional capabilities add to a flight's setup."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario
from scenarios.setup.approach import approach_scenery, check_approach
from scenarios.setup.computers import check_computers, computer_refusal
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.imus import check_imus, imu_loads, imu_refusal
from scenarios.setup.jets import check_jets, jet_loads, jet_refusal, jet_scenery
from scenarios.setup.phasing import check_phasing
from scenarios.setup.video_docking import check_docking, docking_loads, docking_scenery


class CapabilitySetup(NamedTuple):
    """All are called for every scenario, whether or not it uses the capability."""

    check: Callable[[Scenario, Source, Overrides], None]
    """Raises InputError if the rest of the scenario contradicts it."""
    loads: Callable[[Scenario], dict[str, Any]] = lambda scenario: {}
    """The I-loads that it sets."""
    scenery: Callable[[Scenario], dict[str, Any]] = lambda scenario: {}
    """What it changes in the views of the vehicles; gpc_exec.flight.scenery has the keys."""
    refusal: Callable[[Scenario, str, str], str | None] = lambda scenario, kind, text: None
    """Why a "fault", or some "controls", cannot be had in a flight that lacks it."""


CAPABILITY_SETUPS = (
    CapabilitySetup(check_docking, docking_loads, docking_scenery),
    CapabilitySetup(check_jets, jet_loads, jet_scenery, jet_refusal),
    CapabilitySetup(check_computers, refusal=computer_refusal),
    CapabilitySetup(check_phasing),
    CapabilitySetup(check_imus, imu_loads, refusal=imu_refusal),
    CapabilitySetup(check_approach, scenery=approach_scenery),
)


def check_possible(scenario: Scenario, kind: str, text: str) -> None:
    """Raises ValueError if a user's action needs a capability that the flight lacks."""
    for capability in CAPABILITY_SETUPS:
        if cause := capability.refusal(scenario, kind, text):
            raise ValueError(cause)
