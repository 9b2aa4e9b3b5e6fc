"""Choose among the filtered, propagated and GPS states, and hand them to the users."""

from compool import Compool
from compool.codes import GPS_INHIBIT, PROP
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import copy_into, copy_state, norm, sub, vec


@subroutine
def filtered_state(pool: Compool) -> tuple[Array, Array]:
    """The position and velocity that marks correct: the Orbiter's or the target's."""
    nav = pool.nav
    return (nav.r_filt, nav.v_filt) if pool.rel_nav.shuttle_filter_flag else (nav.r_tv, nav.v_tv)


@subroutine
def target_reset(pool: Compool) -> None:
    """Hand the navigated target state to user parameter processing (STS 83-0006 §4.1.2.2.2)."""
    copy_state(pool.reset.r_tv_reset, pool.reset.v_tv_reset, pool.nav.r_tv, pool.nav.v_tv)


@kernel
def shuttle_reset(pool: Compool) -> None:
    """Hand the Orbiter's state to the users and the GPS reference (STS 83-0006 §4.2.1.1)."""
    nav, gps, reset = pool.nav, pool.gps, pool.reset
    gps_wanted = pool.snap.gps_aif_rcvd != GPS_INHIBIT
    if gps_wanted and gps.gps_sv_sel_avail:
        copy_state(reset.r_reset, reset.v_reset, gps.r_gps_sel, gps.v_gps_sel)
    else:
        copy_state(reset.r_reset, reset.v_reset, nav.r_filt, nav.v_filt)
        pool.rel_nav.gps_aif_exec = gps_wanted
    copy_into(reset.v_imu_reset, nav.v_last_filt)
    reset.t_reset = nav.t_last_filt

    copy_state(reset.r_gps_init, reset.v_gps_init, nav.r_filt, nav.v_filt)
    copy_into(reset.g_gps_init, nav.g_new)
    copy_into(reset.v_imu_gps_init, pool.snap.v_current_filt)
    reset.t_gps_init = nav.t_last_filt
    if gps.nav_reset or pool.ground.uplink_nav_reset:
        pool.base.gps_ref_init_valid = True


@subroutine
def state_vector_management(pool: Compool) -> None:
    """Give users the propagated state, if the crew prefers (STS 83-0006 §4.2.1, step 5a(15))."""
    nav, snap, reset, rel_nav = pool.nav, pool.snap, pool.reset, pool.rel_nav
    r, v = filtered_state(pool)
    rel_nav.r_fmp_disp = norm(sub(vec(r), vec(nav.r_prop))) / 1000.0
    rel_nav.v_fmp_disp = norm(sub(vec(v), vec(nav.v_prop)))

    if snap.nav_sv_source_for_upp == PROP:
        if not rel_nav.shuttle_filter_flag:
            copy_state(reset.r_tv_reset, reset.v_tv_reset, nav.r_prop, nav.v_prop)
        elif snap.gps_aif_rcvd == GPS_INHIBIT:
            copy_state(reset.r_reset, reset.v_reset, nav.r_prop, nav.v_prop)
    rel_nav.did_sv_source_for_upp = snap.nav_sv_source_for_upp
