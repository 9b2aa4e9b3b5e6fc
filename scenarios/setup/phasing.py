"""What the ground's phasing plan needs of the rest of a scenario."""

from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario
from scenarios.setup.iload_overrides import Overrides
from scenarios.text.errors import suggestion


def check_phasing(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    if (phasing := scenario.phasing) is None:
        return
    if not scenario.crew.get(name := phasing.burn_checklist):
        cause = f"the crew has no checklist named {name}{suggestion(name, scenario.crew)}"
        raise source.error(["phasing", "burn_checklist"], cause)
    if "onboard_checklists" not in phasing.model_fields_set:
        return  # Any of the usual ones may have been taken out, as by crew.marks=null.
    for name in phasing.onboard_checklists:
        if name not in scenario.crew:
            cause = f"the crew has no checklist named {name}{suggestion(name, scenario.crew)}"
            raise source.error(["phasing", "onboard_checklists"], cause)
