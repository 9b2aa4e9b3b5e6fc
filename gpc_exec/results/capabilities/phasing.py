"""What the ground's phasing plan adds to a flight's debrief and report."""

from collections.abc import Iterator

from gpc_exec.results.capabilities.capability import Capability
from gpc_exec.results.capabilities.phasing_report import chase
from gpc_exec.results.pages.parts import Fact, Json
from gpc_exec.results.wording import speed_of
from scenarios.text.formatting import counted


def _debrief(phasing: Json) -> Iterator[str]:
    burns = counted(len(phasing["planned"]), "burn")
    yield f"The ground had planned {speed_of(phasing['planned_dv_fps'])} through Ti, in {burns}."


def _facts(phasing: Json) -> Iterator[Fact]:
    burns = counted(len(phasing["planned"]), "burn")
    yield Fact("Planned through Ti", speed_of(phasing["planned_dv_fps"]), f"in {burns}")


def _warnings(phasing: Json) -> list[str]:
    return list(phasing.get("warnings", ()))  # An older log has none.


PHASING = Capability(
    "phasing",
    _debrief,
    _facts,
    sections=(chase,),
    unmeasured=("planned", "warnings"),
    warnings=_warnings,
)
