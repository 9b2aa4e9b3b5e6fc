"""What the manual phase needs of a scenario."""

from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario
from scenarios.setup.iload_overrides import Overrides


def check_approach(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    if scenario.approach is not None and scenario.jets is None:
        raise source.error(["approach"], "the manual phase is flown on jets; add `jets: {}`")
