"""One navigation cycle, from the snap of its inputs to the states handed to users."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.dynamics.force_model import model_of
from principal_functions.fcos import Fcos
from principal_functions.gps.receiver_states import gps_rcvr_state_proc
from principal_functions.navigation.covariance import count_cycle, rend_bias_and_cov_prop
from principal_functions.navigation.covariance_init import cov_last_reset
from principal_functions.navigation.gps_update import gps_data_snap, gps_update
from principal_functions.navigation.marks import take_marks
from principal_functions.navigation.propagation import onorbit_rend_r_v_state_prop
from principal_functions.navigation.snaps import snap_inputs
from principal_functions.navigation.states import rendezvous_resets, shuttle_reset
from principal_functions.navigation.updates import (
    onorbit_rend_auto_inflight_update,
    rel_nav_display_updates,
)
from principal_functions.rnp import rnp_mat_comp


def nav_onorbit_rendezvous(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Navigation control (STS 83-0006 §4.2.1)."""
    snap_inputs(pool, iloads)
    if pool.gps.gps_running:
        gps_data_snap(pool)
    if pool.base.rnp_time_ul:
        rnp_mat_comp(pool, iloads)
        pool.base.rnp_time_ul = False

    if pool.rel_nav.doing_rend_nav:
        _rendezvous_cycle(pool, iloads, fcos)
    else:
        _onorbit_cycle(pool, iloads, fcos)
    pool.reset.filt_update = True

    # Protected arithmetic lets nothing halt navigation, so a ruined state would go unnoticed.
    if not math.isfinite(pool.nav.r_filt.item(0) + pool.nav.r_tv.item(0) + pool.cov.cov_pos_sig):
        fcos.annunciate("NAV STATE INVALID: a navigated state is no longer a finite number")


def _rendezvous_cycle(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    model = model_of(iloads)
    onorbit_rend_auto_inflight_update(pool, iloads, fcos)
    rel_nav_display_updates(pool, iloads)
    gps_update(pool, iloads)
    onorbit_rend_r_v_state_prop(pool, iloads, model)

    if count_cycle(pool, iloads):
        rend_bias_and_cov_prop(pool, iloads)
        take_marks(pool, iloads, model)
        cov_last_reset(pool)

    if pool.gps.gps_running:
        gps_rcvr_state_proc(pool, iloads, fcos)
    rendezvous_resets(pool)


def _onorbit_cycle(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    nav, rel_nav = pool.nav, pool.rel_nav
    gps_update(pool, iloads)
    onorbit_rend_auto_inflight_update(pool, iloads, fcos)
    onorbit_rend_r_v_state_prop(pool, iloads, model_of(iloads))
    if pool.gps.gps_running:
        gps_rcvr_state_proc(pool, iloads, fcos)
    shuttle_reset(pool)

    # This gives a payload its first state, at the moment of its release.
    rel_nav.did_orb_to_tgt = pool.snap.nav_do_orb_to_tgt
    if pool.snap.nav_do_orb_to_tgt:
        nav.r_tv[:], nav.v_tv[:], nav.t_tv = nav.r_filt, nav.v_filt, nav.t_last_filt
        rel_nav.do_orb_to_tgt = False
