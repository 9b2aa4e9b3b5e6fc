"""The table of what optional capabilities add to a flight's setup."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario
from scenarios.setup.approach import check_approach
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.jets import check_jets, jet_loads
from scenarios.setup.phasing import check_phasing
from scenarios.setup.video_docking import check_docking, docking_loads


class CapabilitySetup(NamedTuple):
    """Both are called for every scenario, whether or not it uses the capability."""

    check: Callable[[Scenario, Source, Overrides], None]
    """Raises InputError if the rest of the scenario contradicts it."""
    loads: Callable[[Scenario], dict[str, Any]]
    """The I-loads that it sets."""


CAPABILITY_SETUPS = (
    CapabilitySetup(check_docking, docking_loads),
    CapabilitySetup(check_jets, jet_loads),
    CapabilitySetup(check_phasing, lambda _: {}),
    CapabilitySetup(check_approach, lambda _: {}),
)
