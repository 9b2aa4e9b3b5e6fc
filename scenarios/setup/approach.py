"""What the manual phase needs of a scenario."""

from typing import Any

from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario, every_step
from scenarios.setup.iload_overrides import Overrides
from sops.simulation.approach.station import station_attitude


def check_approach(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    if scenario.approach is not None and scenario.jets is None:
        raise source.error(["approach"], "the manual phase is flown on jets; add `jets: {}`")
    for key, step in every_step(scenario):
        if step.pilot and scenario.approach is None:
            cause = "this flight has no pilot; give its scenario an `approach` section"
            raise source.error((*key, "pilot"), cause)


def approach_scenery(scenario: Scenario) -> dict[str, Any]:
    if scenario.approach is None:
        return {}
    station = scenario.approach.station
    return {"station": station, "attitude": station_attitude(station, scenario.seed)}
