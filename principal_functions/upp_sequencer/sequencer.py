"""Start and stop user parameter and GPS processing as the OPS changes."""

from compool import Compool
from principal_functions.fcos import UPP, Fcos
from principal_functions.gps.power import start_gps, stop_gps


def onorbit_rend_upp_seq(pool: Compool, fcos: Fcos) -> None:
    """Run UPP from when navigation has a state until the OPS ends (STS 83-0006 §4.4)."""
    msc = pool.msc
    gps_wanted = pool.cmd.gps_power and pool.seq.ops_2_or_8_initialize_complete
    if gps_wanted != pool.gps.gps_running:
        (start_gps if gps_wanted else stop_gps)(pool, fcos)
    if not msc.any_event:
        return
    entering = msc.event_60 or msc.event_e1 or msc.event_84 or msc.event_60a or msc.event_60b
    if msc.event_60h or msc.event_83 or msc.event_85:
        fcos.cancel(UPP)
    elif entering and pool.seq.ops_2_or_8_initialize_complete:
        fcos.schedule(UPP)
