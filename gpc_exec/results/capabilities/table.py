"""The table of capabilities. A new one is a module beside this, and a row here."""

from collections.abc import Mapping
from typing import Any

from gpc_exec.results.capabilities.approach import APPROACH
from gpc_exec.results.capabilities.capability import Capability
from gpc_exec.results.capabilities.computers import COMPUTERS
from gpc_exec.results.capabilities.imus import IMUS
from gpc_exec.results.capabilities.jets import JETS
from gpc_exec.results.capabilities.phasing import PHASING
from gpc_exec.results.capabilities.video_docking import DOCKING
from gpc_exec.results.result import Result
from scenarios.schema.scenario import Scenario

CAPABILITIES = (COMPUTERS, IMUS, APPROACH, PHASING, DOCKING, JETS)
_FEWEST_CYCLES = 10


def capabilities_of(scenario: Scenario) -> list[Capability]:
    return [each for each in CAPABILITIES if getattr(scenario, each.section or each.key)]


def warnings_in(summary: Mapping[str, Any]) -> list[str]:
    return [text for each, figures in reported_in(summary) for text in each.warnings(figures)]


def has_rendezvous(result: Result) -> bool:
    """False if navigation ran only to hand its state over to a capability."""
    is_relieved = any(each.takes_over for each in capabilities_of(result.scenario))
    return not is_relieved or result.history.in_rendezvous.sum() >= _FEWEST_CYCLES


def cause_in(summary: Mapping[str, Any]) -> str | None:
    """Why a capability ended the flight in failure, such as the limit that a docking broke."""
    return next(filter(None, (figures.get("cause") for _, figures in reported_in(summary))), None)


def reported_in(summary: Mapping[str, Any]) -> list[tuple[Capability, Any]]:
    """Those that have figures in a flight's summary, each with its figures."""
    present = [(each, summary[each.key]) for each in CAPABILITIES if each.key in summary]
    return [(each, figures) for each, figures in present if each.owns(figures)]
