"""The GPC's display, and the lights of the autopilot's pushbuttons."""

from collections.abc import Collection

from compool.autopilot import TANK_NAMES, jets_in
from gpc_exec.cockpit.pulses import pulse_sizes
from gpc_exec.cockpit.session import Session
from principal_functions.autopilot.controls import lit_buttons
from principal_functions.displays.screens import draw
from scenarios.text.measures import plain_number, unit


def screen(session: Session) -> object:
    flight = session.flight
    drawn = draw(flight.pool, flight.setup.iloads, session.spec_shown, in_met=True)
    return {
        "lines": drawn.lines,
        "flashing": sorted(drawn.flashing),
        "spec_shown": session.spec_shown,
    }


def autopilot(session: Session) -> object:
    if not session.flight.setup.iloads.orbit_dap:
        return None
    pool = session.flight.pool
    panel, sizes = pool.panel, pulse_sizes(session.flight).values()
    return {
        "lit": lit_buttons(pool),
        "configuration": f"{'AB'[panel.dap_select]}{panel.dap_loaded[panel.dap_select]}",
        "pulse_fps": _span(sizes, ""),
        "pulse": f"{_span(sizes, 'ft/s')} {unit('ft/s')}",
        "firing": jets_in(panel.jets_on),
        "tanks_lb": dict(zip(TANK_NAMES, panel.rcs_quantity.round().tolist(), strict=True)),
    }


def _span(sizes: Collection[float], given: str) -> str:
    """With no unit given, they are not converted."""
    least, most = (plain_number(pick(sizes, default=0.0), given, 2) for pick in (min, max))
    return least if least == most else f"{least} to {most}"
