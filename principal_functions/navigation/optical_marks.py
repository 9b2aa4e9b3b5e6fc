"""Angle marks from a star tracker, or from the crew's optical alignment sight (COAS)."""

from compool import Compool
from compool.codes import HORIZONTAL, REJECTED, VERTICAL
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.force_model import ForceModel
from principal_functions.navigation.filter import rend_nav_filter, rend_nav_interp
from principal_functions.navigation.partials import horizontal_partials, vertical_partials
from principal_functions.numerics.vectors import mat, product, put_block


@subroutine
def star_tracker_nav(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Take in a new star tracker mark, and watch for a false target (STS 83-0006 §4.2.8.3)."""
    snap, mark, select = pool.snap, pool.mark, pool.select
    if not (snap.st_data_good and snap.trg_trk_mode):
        return
    put_block(mark.m_m50_to_sensor, 0, 0, mat(snap.m_m50_to_st))
    mark.deltat_go = snap.t_current_filt - snap.t_star_tracker
    if snap.t_star_tracker - mark.t_st_last <= iloads.deltat_st_min:
        return

    angles = iloads.var_st_horiz, snap.q_st_horiz, iloads.var_st_vert, snap.q_st_vert
    angle_nav(pool, iloads, model, *angles, select.st_angles_edit_override, select.st_angles_stat)
    mark.t_st_last = snap.t_star_tracker

    edits = pool.stats.sensor_edit
    mark.n_edit = mark.n_edit + 1 if REJECTED in (edits[HORIZONTAL], edits[VERTICAL]) else 0
    if mark.n_edit >= iloads.n_max_edit:
        mark.false_targ, mark.n_edit = True, 0
    mark.nav_false_targ = mark.false_targ


@subroutine
def coas_nav(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Take in a COAS mark that is both new and fresh (STS 83-0006 §4.2.8.4)."""
    snap, mark, select = pool.snap, pool.mark, pool.select
    if not snap.coas_data_good:
        return
    mark.deltat_go = snap.t_current_filt - snap.t_coas
    is_new = snap.t_coas - mark.t_coas_last > iloads.deltat_coas_min
    if not (is_new and mark.deltat_go < iloads.deltat_coas_max):
        return

    body_to_coas = mat(iloads.m_body_to_coas[0 if snap.coas_id == 1 else 1])
    put_block(mark.m_m50_to_sensor, 0, 0, product(body_to_coas, mat(snap.m_m50_to_body_coas)))
    angles = iloads.var_coas_horiz, snap.q_coas_horiz, iloads.var_coas_vert, snap.q_coas_vert
    angle_nav(
        pool, iloads, model, *angles, select.coas_angles_edit_override, select.coas_angles_stat
    )
    if not select.coas_angles_stat:
        mark.t_coas_last = snap.t_coas


@subroutine
def angle_nav(
    pool: Compool,
    iloads: ILoads,
    model: ForceModel,
    var_horiz: float,
    q_horiz: float,
    var_vert: float,
    q_vert: float,
    manual_edit_override: bool,
    stat_flag: bool,
) -> None:
    """Take in the vertical angle, then the horizontal (STS 83-0006 §4.2.8.3.1)."""
    mark, bias, nav_sig = pool.mark, pool.cov.sensor_bias, pool.stats.nav_sig
    geometry = mark.phi_patch, mark.m_m50_to_sensor, mark.r_rho, mark.i_rho, mark.b
    controls = max(nav_sig[HORIZONTAL], nav_sig[VERTICAL]), manual_edit_override, stat_flag

    rend_nav_interp(pool, iloads, model, r_offset_calc=False)
    delq = q_vert - (vertical_partials(*geometry) + bias[VERTICAL])
    rend_nav_filter(pool, iloads, VERTICAL, delq, var_vert, *controls)

    rend_nav_interp(pool, iloads, model, r_offset_calc=False)
    delq = q_horiz - (horizontal_partials(*geometry) + bias[HORIZONTAL])
    rend_nav_filter(pool, iloads, HORIZONTAL, delq, var_horiz, *controls)
