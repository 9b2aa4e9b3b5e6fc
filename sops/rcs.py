"""The SOP of the reaction control system (RCS): chamber pressures and tank gauges."""

from compool import Compool
from iloads import ILoads
from principal_functions.autopilot.redundancy import note_empty_tanks, note_miscompares
from principal_functions.compiler.jit import fusable
from principal_functions.fcos import Fcos
from principal_functions.numerics.vectors import put
from sops.samples import RawSamples


@fusable
def rcs_sop(pool: Compool, raw: RawSamples) -> bool:
    """True if a new sample shows a tank that is empty, or a jet that disobeys."""
    panel = pool.panel
    pool.cmd.jets_isolated = panel.jets_closed
    time, commanded, burning, forward, left, right = raw.rcs
    if time == panel.t_rcs:
        return False
    panel.t_rcs, pool.base.rcs_prop_left = time, forward + left + right
    put(panel.rcs_quantity, (forward, left, right))
    return bool(forward <= 0.0 or left <= 0.0 or right <= 0.0 or commanded != burning)


def rcs_trouble(pool: Compool, iloads: ILoads, raw: RawSamples, fcos: Fcos) -> None:
    note_empty_tanks(pool, fcos)
    _, commanded, burning, *_ = raw.rcs.tolist()
    note_miscompares(pool, iloads, fcos, int(commanded), int(burning))
    pool.cmd.jets_isolated = pool.panel.jets_closed
