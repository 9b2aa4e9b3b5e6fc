"""Reset navigation from GPS without disturbing the relative state (STS 83-0006 §4.2.10)."""

from compool import Compool
from compool.codes import GPS_AUTO, GPS_FORCE
from iloads import ILoads
from principal_functions.navigation.covariance_init import covariance_from_uvw
from principal_functions.navigation.states import filtered_state


def gps_update(pool: Compool, iloads: ILoads) -> None:
    """Adopt last cycle's selected GPS state, if it is due or forced (STS 83-0006 §4.2.10.1)."""
    snap, gps, rel_nav = pool.snap, pool.gps, pool.rel_nav
    if snap.gps_to_nav_force_rcvd:
        rel_nav.gps_to_nav_force, gps.gps_to_nav_aif = False, GPS_FORCE
    else:
        gps.gps_to_nav_aif = snap.gps_to_nav_rcvd
    if not gps.gps_sv_sel_avail:
        return

    automatic = gps.gps_to_nav_aif == GPS_AUTO
    rel_nav.gps_nav_aif_exec = automatic and snap.nav_mm_code == 202
    if rel_nav.gps_nav_aif_exec:
        return
    due = snap.t_current_filt - pool.base.t_gps_last_update >= iloads.t_gps_cycle
    if gps.gps_to_nav_aif == GPS_FORCE or (automatic and due and not gps.gps_ratio_flag):
        if rel_nav.doing_rend_nav:
            gps_resynch(pool, iloads)
        pool.nav.r_filt[:], pool.nav.v_filt[:] = gps.r_gps_sel, gps.v_gps_sel
        gps.nav_reset = True
        pool.base.t_gps_last_update = snap.t_current_filt


def gps_resynch(pool: Compool, iloads: ILoads) -> None:
    """Move the other states as far as GPS is about to move the Orbiter (STS 83-0006 §4.2.10.2)."""
    nav, gps = pool.nav, pool.gps
    for r, v in ((nav.r_tv, nav.v_tv), (nav.r_prop, nav.v_prop)):
        r[:] = gps.r_gps_sel + (r - nav.r_filt)
        v[:] = gps.v_gps_sel + (v - nav.v_filt)
    if iloads.sig_diag_gps[0] > 0.0:
        r, v = filtered_state(pool)
        pool.cov.e[:6, :6] += covariance_from_uvw(iloads.sig_diag_gps, iloads.corr_coeff_gps, r, v)
