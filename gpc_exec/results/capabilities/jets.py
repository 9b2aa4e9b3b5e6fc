"""What flying on jets adds to a flight's debrief and report, and to a campaign."""

from collections.abc import Iterator

from gpc_exec.results.capabilities.capability import Capability
from gpc_exec.results.capabilities.jets_report import phase_plane, propellant_by_tank
from gpc_exec.results.pages.parts import Fact, Json
from scenarios.text.measures import amount, number


def _by_tank(jets: Json) -> str:
    forward, left, right = (
        number(jets[f"{tank}_lb"], "lb") for tank in ("forward", "left", "right")
    )
    return f"{forward} forward, {left} left and {right} right"


def _debrief(jets: Json) -> Iterator[str]:
    used = f"{amount(jets['propellant_lb'], 'lb')} of propellant"
    yield f"The jets fired {jets['firings']:,} times, on {used}: {_by_tank(jets)}."


def _facts(jets: Json) -> Iterator[Fact]:
    yield Fact("Jets' propellant", amount(jets["propellant_lb"], "lb"), _by_tank(jets))


JETS = Capability(
    "jets",
    _debrief,
    _facts,
    (phase_plane, propellant_by_tank),
    propellant="propellant_lb",
)
