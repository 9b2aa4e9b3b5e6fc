"""What the manual phase adds to a flight's verdict, debrief and report, and to a campaign."""

from collections.abc import Iterator

from gpc_exec.results.capabilities.approach_contacts import contacts
from gpc_exec.results.capabilities.approach_report import closing_rate, corridor
from gpc_exec.results.capabilities.capability import Capability, Ranking
from gpc_exec.results.pages.parts import Fact, Json
from scenarios.schema.approach import MANUAL_SYSTEM
from scenarios.text.formatting import counted, fixed


def _debrief(docking: Json) -> Iterator[str]:
    backed = f", and backed out {counted(n, 'time')}" if (n := docking["back_outs"]) else ""
    minutes, pounds = docking["time_s"] / 60, docking["propellant_lb"]
    yield f"The manual phase took {minutes:.0f} min and {pounds:,.0f} lb of propellant{backed}."
    if docking["closing_fps"] is not None:
        yield (
            f"Contact at {docking['closing_fps']:.3f} ft/s, {docking['offset_in']:.2f} in off "
            f"centre and {docking['misalignment_deg']:.2f}° out of line."
        )


def _facts(docking: Json) -> Iterator[Fact]:
    if docking["closing_fps"] is not None:
        offset, angle = fixed(docking["offset_in"], 2), fixed(docking["misalignment_deg"], 2)
        closing = fixed(docking["closing_fps"], 3)
        yield Fact("Contact", f"{closing} ft/s", f"{offset} in off centre, {angle}° out of line")
    minutes, pounds = fixed(docking["time_s"] / 60), fixed(docking["propellant_lb"])
    yield Fact("Manual phase", f"{minutes} min", f"on {pounds} lb of propellant")


APPROACH = Capability(
    "docking",
    _debrief,
    _facts,
    sections=(corridor, closing_rate),
    ranking=Ranking("offset_in", lambda inches: f"{fixed(inches, 2)} in off centre"),
    propellant="propellant_lb",
    docks=True,
    section="approach",
    owns=lambda docking: docking["system"] == MANUAL_SYSTEM,
    campaign_sections=(contacts,),
)
