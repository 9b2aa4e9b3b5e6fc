"""A fault may name only a computer that the flight has."""

from scenarios.loading.loader import Source
from scenarios.schema.gpc_faults import is_gpc_fault, parse_gpc_fault
from scenarios.schema.scenario import Scenario, every_step
from scenarios.setup.iload_overrides import Overrides
from scenarios.text.errors import Mistakes
from scenarios.text.formatting import counted


def computer_refusal(scenario: Scenario, kind: str, text: str) -> str | None:
    count = scenario.computers.count
    if kind == "fault" and is_gpc_fault(text) and (gpc := parse_gpc_fault(text).gpc or 1) > count:
        return f"there is no GPC {gpc}: `computers.count` gives {counted(count, 'computer')}"
    return None


def check_computers(scenario: Scenario, source: Source, overrides: Overrides) -> None:
    with Mistakes() as mistakes:
        for key, step in every_step(scenario):
            if cause := computer_refusal(scenario, "fault", step.fault or ""):
                mistakes.add(source.error((*key, "fault"), cause))
