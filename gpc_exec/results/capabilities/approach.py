"""What the manual phase adds to a flight's verdict, debrief and report, and to a campaign."""

from collections.abc import Iterator

from gpc_exec.results.capabilities.approach_contacts import contacts
from gpc_exec.results.capabilities.approach_report import closing_rate, corridor
from gpc_exec.results.capabilities.capability import Capability, Ranking
from gpc_exec.results.pages.parts import Fact, Json
from scenarios.schema.approach import MANUAL_SYSTEM
from scenarios.text.formatting import counted, fixed
from scenarios.text.measures import amount


def _off_centre(inches: float) -> str:
    return f"{amount(inches, 'in', 2)} off centre"


def _debrief(docking: Json) -> Iterator[str]:
    backed = f", and backed out {counted(n, 'time')}" if (n := docking["back_outs"]) else ""
    minutes, used = docking["time_s"] / 60, amount(docking["propellant_lb"], "lb")
    yield f"The manual phase took {minutes:.0f} min and {used} of propellant{backed}."
    if docking["closing_fps"] is not None:
        closing = amount(docking["closing_fps"], "ft/s", 3)
        yield (
            f"Contact at {closing}, {_off_centre(docking['offset_in'])} "
            f"and {docking['misalignment_deg']:.2f}° out of line."
        )


def _facts(docking: Json) -> Iterator[Fact]:
    if docking["closing_fps"] is not None:
        offset, angle = _off_centre(docking["offset_in"]), fixed(docking["misalignment_deg"], 2)
        closing = amount(docking["closing_fps"], "ft/s", 3)
        yield Fact("Contact", closing, f"{offset}, {angle}° out of line")
    minutes, used = fixed(docking["time_s"] / 60), amount(docking["propellant_lb"], "lb")
    yield Fact("Manual phase", f"{minutes} min", f"on {used} of propellant")


APPROACH = Capability(
    "docking",
    _debrief,
    _facts,
    sections=(corridor, closing_rate),
    ranking=Ranking("offset_in", _off_centre),
    propellant="propellant_lb",
    docks=True,
    section="approach",
    owns=lambda docking: docking["system"] == MANUAL_SYSTEM,
    campaign_sections=(contacts,),
)
