"""What every mark goes through: interpolation to its time, the edit test and the update."""

from compool import Compool
from compool.codes import FORCED, NO_MARK, PROCESSED, REJECTED, STAT
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.force_model import (
    ForceModel,
    load_inputs,
    orbiter_flags,
    target_flags,
)
from principal_functions.navigation.interpolation import line_of_sight, onorbit_sv_interp
from principal_functions.navigation.kalman import (
    predicted_variance,
    rend_state_and_cov_update,
)
from principal_functions.navigation.states import filtered_state
from principal_functions.navigation.transition import (
    mean_conic_partial_transition_matrix_6x6,
)
from principal_functions.numerics.protected import divide, square_root
from principal_functions.numerics.vectors import ZERO, vec


@subroutine
def rend_nav_interp(pool: Compool, iloads: ILoads, model: ForceModel, r_offset_calc: bool) -> None:
    """Find the geometry DELTAT_GO ago, from the antenna if asked (STS 83-0006 §4.2.8.1.1)."""
    nav, cov, mark = pool.nav, pool.cov, pool.mark
    load_inputs(pool, model)
    dt, now, back, eps = cov.dt_cov, pool.snap.t_current_filt, mark.deltat_go, iloads.eps_time
    # fmt: off
    onorbit_sv_interp(
        model, orbiter_flags(pool, iloads), cov.r_last, cov.v_last, nav.r_filt, nav.v_filt,
        vec(cov.dv_cov), dt, now, back, eps, mark.r_resid, mark.v_resid, mark.a_resid,
    )
    onorbit_sv_interp(
        model, target_flags(iloads), cov.r_tv_last, cov.v_tv_last, nav.r_tv, nav.v_tv,
        ZERO, dt, now, back, eps, mark.r_tv_resid, mark.v_tv_resid, mark.a_tv_resid,
    )
    # fmt: on

    if pool.rel_nav.shuttle_filter_flag:
        r, v, g = nav.r_filt, nav.v_filt, cov.tot_acc
        r_then, v_then, g_then = mark.r_resid, mark.v_resid, mark.a_resid
    else:
        r, v, g = nav.r_tv, nav.v_tv, nav.g_tv
        r_then, v_then, g_then = mark.r_tv_resid, mark.v_tv_resid, mark.a_tv_resid
    mean_conic_partial_transition_matrix_6x6(
        model, r, v, g, r_then, v_then, g_then, -back, mark.phi_patch
    )

    mark.r_rho_mag = line_of_sight(
        mark.r_resid,
        mark.v_resid,
        mark.r_tv_resid,
        mark.v_tv_resid,
        vec(iloads.r_offset_body) if r_offset_calc else ZERO,
        pool.snap.q_m50body_rr,
        iloads.sensor_eps,
        iloads.sensor_delta,
        mark.r_rho,
        mark.v_rho,
        mark.i_rho,
    )


@subroutine
def rend_nav_filter(
    pool: Compool,
    iloads: ILoads,
    slot: int,
    delq: float,
    var: float,
    resid_ratio_old: float,
    manual_edit_override: bool,
    stat_flag: bool,
) -> None:
    """Test one residual, and correct the state if it passes (STS 83-0006 §4.2.8.1.2).

    `delq` is the residual and `var` its noise variance. The outcome goes to element `slot` of
    SENSOR_EDIT, NAV_SIG and SENSOR_DELQ.
    """
    cov, mark, stats = pool.cov, pool.mark, pool.stats
    stats.sensor_delq[slot] = delq
    if mark.r_rho_mag < iloads.rng_min:
        stats.sensor_edit[slot] = NO_MARK
        return

    if not pool.rel_nav.shuttle_filter_flag:
        for i in range(6):
            mark.b[i] *= -1.0
    bt_e_b, position_variance = predicted_variance(cov.e, mark.b, mark.eb_copy)
    ms_delq = bt_e_b + var
    if position_variance > iloads.ms_pos_und_wgt:
        # Far from the truth the partials are wrong too, so the mark deserves less weight.
        ms_delq += iloads.k_und_wgt * bt_e_b
    resid_test_ratio = divide(abs(delq), square_root(iloads.k_resid_edit * ms_delq))
    stats.nav_sig[slot] = resid_test_ratio
    if stat_flag:
        stats.sensor_edit[slot] = STAT
        return

    test_value = 1.0
    if manual_edit_override:
        test_value = max(resid_ratio_old + iloads.delta_resid_ratio, 1.0)
    # With no positive variance the protected ratio is zero, which would let any mark in.
    if ms_delq > 0.0 and resid_test_ratio <= test_value:
        r, v = filtered_state(pool)
        rend_state_and_cov_update(
            cov.e,
            mark.eb_copy,
            ms_delq,
            delq,
            r,
            v,
            cov.unmod_acc_bias,
            cov.sensor_bias,
            iloads.unmod_acc_update_flag,
            stats.r_meas,
            stats.v_meas,
        )
        stats.sensor_edit[slot] = FORCED if manual_edit_override else PROCESSED
    else:
        stats.sensor_edit[slot] = REJECTED
