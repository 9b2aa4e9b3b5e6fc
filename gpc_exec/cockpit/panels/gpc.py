"""The GPC's display, and the lights of the autopilot's pushbuttons."""

from functools import cache

from compool import Compool
from compool.autopilot import ALL_JETS, CYCLE, JET_COUNT, TANK_NAMES, TRAN_PULSE, jets_in
from gpc_exec.cockpit.session import Session
from iloads import ILoads
from principal_functions.autopilot.controls import lit_buttons
from principal_functions.autopilot.selection import select_primaries
from principal_functions.displays.screens import draw
from principal_functions.numerics.vectors import IDENTITY, ZERO, scale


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
    panel = pool.panel
    return {
        "lit": lit_buttons(pool),
        "configuration": f"{'AB'[panel.dap_select]}{panel.dap_loaded[panel.dap_select]}",
        "pulse_fps": _pulse_sizes(pool, session.flight.setup.iloads),
        "firing": jets_in(panel.jets_on),
        "tanks_lb": dict(zip(TANK_NAMES, panel.rcs_quantity.round().tolist(), strict=True)),
    }


def _pulse_sizes(pool: Compool, iloads: ILoads) -> str:
    """The least and the most that a pulse gives, by direction. Jets fire for whole cycles."""
    panel, sizes = pool.panel, []
    asked = pool.dap.dap_config[panel.dap_select, TRAN_PULSE]
    lost = panel.jets_deselected | panel.jets_closed
    for axis, jets in _translating_jets(bool(panel.dap_low_z), int(lost)):
        if acceleration := abs(iloads.dap_jet_effects[jets, axis].sum()) / pool.base.curr_orb_mass:
            seconds = max(round(asked / acceleration / CYCLE), 1) * CYCLE
            sizes.append(acceleration * (seconds - iloads.dap_start_loss[0]))
    least, most = (f"{pick(sizes, default=0.0):.2f}" for pick in (min, max))
    return least if least == most else f"{least} to {most}"


@cache
def _translating_jets(low_z: bool, lost: int) -> list[tuple[int, list[int]]]:
    """For each of the six directions, its axis and the jets that push that way."""
    usable = (1 << JET_COUNT) - 1 & ~lost
    sets = [
        (axis, select_primaries(scale(sign, unit), ZERO, ALL_JETS, ALL_JETS, low_z, usable))
        for axis, unit in enumerate(IDENTITY)
        for sign in (1.0, -1.0)
    ]
    return [(axis, [jet for jet in range(JET_COUNT) if jets >> jet & 1]) for axis, jets in sets]
