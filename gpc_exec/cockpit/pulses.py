"""What one press of the translational hand controller gives. Jets fire for whole cycles."""

from functools import cache

from compool.autopilot import ALL_JETS, CYCLE, JET_COUNT, TRAN_PULSE
from gpc_exec.flight.flight import Flight
from principal_functions.autopilot.selection import select_primaries
from principal_functions.numerics.vectors import IDENTITY, ZERO, scale


def pulse_sizes(flight: Flight) -> dict[str, float]:
    """In ft/s, for each direction that has jets, such as THC +X."""
    pool, iloads, sizes = flight.pool, flight.setup.iloads, {}
    lost = int(pool.panel.jets_deselected | pool.panel.jets_closed)
    for control, axis, jets in _translating_jets(bool(pool.panel.dap_low_z), lost):
        if acceleration := abs(iloads.dap_jet_effects[jets, axis].sum()) / pool.base.curr_orb_mass:
            seconds = max(round(_size_asked(flight) / acceleration / CYCLE), 1) * CYCLE
            sizes[control] = float(acceleration * (seconds - iloads.dap_start_loss[0]))
    return sizes


def as_presses(control: str, flight: Flight) -> str:
    """The pilot's count of pulses is fired as one, but each of a user's takes a cycle at least."""
    direction, _, count = control.rpartition(" ")
    if not count.isdigit() or not (size := pulse_sizes(flight).get(direction)):
        return control
    presses = round(int(count) * min(_size_asked(flight) / size, 1.0))
    return f"{direction} {presses}" if presses > 1 else direction


def _size_asked(flight: Flight) -> float:
    return float(flight.pool.dap.dap_config[flight.pool.panel.dap_select, TRAN_PULSE])


@cache
def _translating_jets(low_z: bool, lost: int) -> list[tuple[str, int, list[int]]]:
    """For each of the six directions, its axis and the jets that push that way."""
    usable, directions = (1 << JET_COUNT) - 1 & ~lost, []
    for axis, unit in enumerate(IDENTITY):
        for mark, sign in (("+", 1.0), ("-", -1.0)):
            jets = select_primaries(scale(sign, unit), ZERO, ALL_JETS, ALL_JETS, low_z, usable)
            numbers = [jet for jet in range(JET_COUNT) if jets >> jet & 1]
            directions.append((f"THC {mark}{'XYZ'[axis]}", axis, numbers))
    return directions
