"""Run the GPS tasks only while the receivers have power."""

from compool import Compool
from compool.codes import RCVR_OFF
from compool.declare import clear_block
from principal_functions.fcos import GPS_REFERENCE, GPS_SOP, Fcos


def start_gps(pool: Compool, fcos: Fcos) -> None:
    pool.gps.gps_running, pool.gps.t_gps_off = True, pool.nav.t_last_filt
    fcos.schedule(GPS_SOP)
    fcos.schedule(GPS_REFERENCE)


def stop_gps(pool: Compool, fcos: Fcos) -> None:
    """Forget every solution, so that nothing can be reset from an old one."""
    gps = pool.gps
    fcos.cancel(GPS_SOP)
    fcos.cancel(GPS_REFERENCE)
    clear_block(pool.receivers)
    gps.gps_running = gps.gps_sv_sel_avail = gps.gps_ratio_flag = pool.cmd.gps_ref_valid = False
    gps.gps_dg_sf_prev[:], gps.gps_status[:] = False, RCVR_OFF
