"""How the flight ended, beside the same flight as the scripted crew fly it."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from gpc_exec.cockpit.session import Session
from gpc_exec.flight.flight import Flight
from scenarios.text.formatting import clock, fixed
from sops.simulation.approach.settings import Limits

_HEADLINES = {
    "docked": "Capture confirmed",
    "hard_contact": "Hard contact",
    "no_capture": "The latches did not catch",
    "broke_out": "Broke out",
    "timeout": "Out of time",
    "stopped": "The log ends here",
}
_GOOD = ("docked", "arrived", "completed")


class _Row(NamedTuple):
    label: str
    figure: str
    decimals: int
    limit: Callable[[Limits], str] = lambda _: ""


_ROWS = (
    _Row("Closing rate, ft/s", "closing_fps", 3, lambda it: f"{it.slowest:g} to {it.fastest:g}"),
    _Row("Off centre, in", "offset_in", 1, lambda it: f"{12 * it.offset:.3g}"),
    _Row(
        "Out of line, °", "misalignment_deg", 1, lambda it: f"{math.degrees(it.misalignment):.3g}"
    ),
    _Row("Sliding, ft/s", "sideways_fps", 3),
    _Row("Miss, ft", "miss_ft", 0),
    _Row("Burns, ft/s", "burns_fps", 1),
    _Row("Jets' propellant, lb", "jets_lb", 1),
)


def debrief(session: Session) -> object:
    flight, scripted = session.flight, session.scripted and session.scripted.flight
    if not flight.finished:
        return None
    columns = {"You" if session.user_has_flown else "Scripted crew": flight}
    if session.user_has_flown and scripted and scripted.finished:
        columns["Scripted crew"] = scripted
    figures, approach = [*map(_figures, columns.values())], flight.setup.scenario.approach
    rows = [
        ["Outcome", *(each.outcome.replace("_", " ") for each in columns.values()), ""],
        ["Time", *(clock(each.time) for each in columns.values()), ""],
    ]
    for row in _ROWS:
        values = [each.get(row.figure) for each in figures]
        if any(value is not None for value in values):
            cells = ["—" if value is None else fixed(value, row.decimals) for value in values]
            rows.append([row.label, *cells, row.limit(approach.limits) if approach else ""])
    fault = flight.user_code.fault
    return {
        "headline": _HEADLINES.get(flight.outcome, flight.outcome.replace("_", " ").capitalize()),
        "is_good": flight.outcome in _GOOD,
        "cause": str(fault) if fault else figures[0].get("cause"),
        "heads": ["", *columns, "Limit" if approach else ""],
        "rows": rows,
        "is_comparing": session.user_has_flown and session.can_compare and len(columns) == 1,
    }


def _figures(flight: Flight) -> dict[str, Any]:
    telemetry, ending = flight.telemetry, flight.ending
    figures = dict(ending.findings.get("docking", {})) if ending else {}
    figures["jets_lb"] = flight.surroundings.totals().get("jets", {}).get("propellant_lb")
    if telemetry.burns:
        figures["burns_fps"] = sum(math.hypot(*burn.dv_lvlh) for burn in telemetry.burns)
    if ending and ending.is_arrival:
        figures["miss_ft"] = math.dist(
            telemetry.waypoints[-1].position, telemetry.waypoints[-1].aim
        )
    return figures
