"""Decide which marks to take, and give a newly chosen sensor its bias states."""

from compool import Compool
from compool.codes import FORCE, INHIBIT, NO_MARK, RADAR, RANGE, SHAFT, STAR_TRACKER
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array


@subroutine
def rend_sensor_select(pool: Compool) -> None:
    """Turn the crew's AUTO, INHIBIT and FORCE into the filter's flags (STS 83-0006 §4.2.6)."""
    snap, rel_nav, select = pool.snap, pool.rel_nav, pool.select
    rel_nav.range_aif_display = snap.nav_range_aif
    rel_nav.rdot_aif_display = snap.nav_rdot_aif
    rel_nav.angles_aif_display = snap.nav_angles_aif
    rel_nav.doing_meas_enable = snap.nav_meas_enable
    for slot in range(4):
        pool.stats.sensor_edit[slot] = NO_MARK

    meas_stat = snap.nav_mm_code == 202 and not snap.nav_meas_enable
    select.range_stat, select.range_edit_override = _handling(snap.nav_range_aif, meas_stat)
    select.rdot_stat, select.rdot_edit_override = _handling(snap.nav_rdot_aif, meas_stat)

    radar = select.do_rr_angles_nav = snap.nav_st_rr_coas == RADAR
    tracker = select.do_st_angles_nav = snap.nav_st_rr_coas == STAR_TRACKER
    coas = select.do_coas_angles_nav = not (radar or tracker)
    angles, unused = _handling(snap.nav_angles_aif, meas_stat), (False, False)
    select.rr_angles_stat, select.rr_angles_edit_override = angles if radar else unused
    select.st_angles_stat, select.st_angles_edit_override = angles if tracker else unused
    select.coas_angles_stat, select.coas_angles_edit_override = angles if coas else unused

    # FORCE lasts one cycle, and then the switch springs back.
    if snap.nav_range_aif == FORCE:
        rel_nav.range_aif = select.range_aif_last
    else:
        select.range_aif_last = rel_nav.range_aif
    if snap.nav_rdot_aif == FORCE:
        rel_nav.rdot_aif = select.rdot_aif_last
    else:
        select.rdot_aif_last = rel_nav.rdot_aif
    if snap.nav_angles_aif == FORCE:
        rel_nav.angles_aif = select.angles_aif_last
    else:
        select.angles_aif_last = rel_nav.angles_aif


@subroutine
def _handling(aif: int, meas_stat: bool) -> tuple[bool, bool]:
    """Whether a mark is for display only, and whether it is forced (STS 83-0006 §4.2.6)."""
    display_only = aif == INHIBIT or meas_stat
    return display_only, aif == FORCE and not display_only


@subroutine
def rend_nav_sensor_init(pool: Compool, iloads: ILoads) -> None:
    """Set up the biases of any sensor that was not in use last cycle (STS 83-0006 §4.2.7)."""
    select, rel_nav, i = pool.select, pool.rel_nav, iloads
    if not select.do_rrdot_nav_last:
        setup(pool, RANGE, i.tau_rrdot, i.bias_var_rrdot, i.var_rrdot, i.rrdot_bias_init)

    if select.do_rr_angles_nav and not select.do_rr_angles_nav_last:
        variances = i.bias_var_rr_angles, i.var_rr_angles
        setup(pool, SHAFT, i.tau_rr_angles, *variances, i.rr_angles_bias_init)
        rel_nav.angles_enable_display = 2
    elif select.do_st_angles_nav and not select.do_st_angles_nav_last:
        variances = i.bias_var_st_angles, i.var_st_angles
        setup(pool, SHAFT, i.tau_st_angles, *variances, i.st_angles_bias_init)
        rel_nav.angles_enable_display = pool.mark.n_edit = 0
    elif select.do_coas_angles_nav and not select.do_coas_angles_nav_last:
        variances = i.bias_var_coas_angles, i.var_coas_angles
        setup(pool, SHAFT, i.tau_coas_angles, *variances, i.coas_angles_bias_init)
        rel_nav.angles_enable_display = 1

    select.do_rrdot_nav_last = True
    select.do_rr_angles_nav_last = select.do_rr_angles_nav
    select.do_st_angles_nav_last = select.do_st_angles_nav
    select.do_coas_angles_nav_last = select.do_coas_angles_nav


@subroutine
def setup(
    pool: Compool, first: int, tau: Array, bias_var: Array, bias_cov_var: Array, bias_init: Array
) -> None:
    """Restart the pair of bias states that begins at slot `first` (STS 83-0006 §4.2.7.1)."""
    cov, stats = pool.cov, pool.stats
    for j in range(2):
        k = first + j
        cov.tau_sens[k], cov.sensor_bias[k], cov.var_sens[k] = tau[j], bias_init[j], bias_var[j]
        for i in range(len(cov.e)):
            cov.e[9 + k, i] = cov.e[i, 9 + k] = 0.0
        cov.e[9 + k, 9 + k] = bias_cov_var[j]
        stats.n_accept[k] = stats.n_reject[k] = stats.seq_accept[k] = stats.seq_reject[k] = 0
        stats.nav_sig[k] = 0.0
