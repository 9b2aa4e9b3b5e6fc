"""The SOP of the reaction control system (RCS): chamber pressures and tank gauges."""

from compool import Compool
from iloads import ILoads
from principal_functions.autopilot.redundancy import note_empty_tanks, note_miscompares
from principal_functions.fcos import Fcos
from sops.samples import RawSamples


def rcs_sop(pool: Compool, iloads: ILoads, raw: RawSamples, fcos: Fcos) -> None:
    panel = pool.panel
    if raw.rcs.item(0) != panel.t_rcs:
        panel.t_rcs, commanded, burning, *quantities = raw.rcs.tolist()
        panel.rcs_quantity[...] = quantities
        pool.base.rcs_prop_left = sum(quantities)
        if min(quantities) <= 0.0:
            note_empty_tanks(pool, fcos)
        if commanded != burning:
            note_miscompares(pool, iloads, fcos, int(commanded), int(burning))
    pool.cmd.jets_isolated = panel.jets_closed
