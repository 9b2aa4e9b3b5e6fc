"""Carry the covariance and the unmodelled acceleration forward, and begin a covariance cycle."""

import math

from principal_functions.kernels.model import ForceModel
from principal_functions.kernels.records import ILoadsRecord, PoolRecord
from principal_functions.navigation.kernels.kalman import phi_e_phi_transpose, pwrd_flt_noise
from principal_functions.navigation.kernels.states import filtered_state
from principal_functions.navigation.kernels.transition import (
    mean_conic_partial_transition_matrix_6x6,
)
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.protected import divide, square_root
from principal_functions.numerics.vectors import (
    ZERO,
    add,
    along,
    copy_into,
    copy_state,
    put,
    scale,
    vec,
)


@kernel
def count_cycle(pool: PoolRecord, iloads: ILoadsRecord) -> bool:
    """Add a navigation cycle to the covariance's, and say whether that is now complete."""
    nav, cov = pool.nav, pool.cov
    if nav.cov_use_imu_data:
        put(cov.dv_cov, add(vec(cov.dv_cov), vec(nav.dv_filt)))
        cov.cov_pwrd_flt = True
    if nav.cont_acc > iloads.meas_threshold:
        cov.noisy_nav_meas = True
    cov.i_cycle += 1
    if cov.i_cycle < iloads.n_cycle_sub:
        return False
    cov.i_cycle = 0
    return True


@kernel
def carry_forward(pool: PoolRecord, iloads: ILoadsRecord, model: ForceModel) -> None:
    """The arithmetic of the filter's time update."""
    nav, cov = pool.nav, pool.cov
    r, v = filtered_state(pool)
    cov.dt_cov = dt = pool.snap.t_current_filt - cov.t_cov_last
    put(cov.tot_acc, along(vec(nav.g_new), divide(1.0, dt), vec(cov.dv_cov)))
    if pool.rel_nav.shuttle_filter_flag:
        r_last, v_last, g_last, g = cov.r_last, cov.v_last, cov.tot_acc_last, cov.tot_acc
    else:
        r_last, v_last, g_last, g = cov.r_tv_last, cov.v_tv_last, cov.g_tv_last, nav.g_tv
    mean_conic_partial_transition_matrix_6x6(model, r_last, v_last, g_last, r, v, g, dt, cov.phi)
    copy_into(g_last, g)

    decay = math.exp(-dt / iloads.tau_unmod_acc_state)
    put(cov.unmod_acc_bias, scale(decay, vec(cov.unmod_acc_bias)))
    phi_e_phi_transpose(
        cov.e,
        cov.phi,
        r,
        v,
        dt,
        cov.tau_unmod_acc_cov,
        cov.var_unmod_acc,
        cov.tau_sens,
        cov.var_sens,
    )
    if cov.cov_pwrd_flt:
        cov.cov_pwrd_flt = False
        pwrd_flt_noise(cov.e, cov.dv_cov, dt, iloads.var_imu_align)

    if cov.noisy_nav_meas:
        cov.noisy_nav_meas = False
        display_count_init(pool)
    else:
        cov.nav_meas = True
    put(pool.stats.r_meas, ZERO)
    put(pool.stats.v_meas, ZERO)


@subroutine
def display_count_init(pool: PoolRecord) -> None:
    """Zero the counts of accepted and rejected marks (STS 83-0006 §4.1.2.2.1.2)."""
    stats = pool.stats
    for k in range(4):
        stats.n_accept[k] = stats.n_reject[k] = stats.seq_accept[k] = stats.seq_reject[k] = 0


@kernel
def cov_last_reset(pool: PoolRecord) -> None:
    """Keep the states from which the next covariance cycle starts (STS 83-0006 §4.1.2.2.1.3)."""
    nav, cov = pool.nav, pool.cov
    copy_state(cov.r_last, cov.v_last, nav.r_filt, nav.v_filt)
    copy_state(cov.r_tv_last, cov.v_tv_last, nav.r_tv, nav.v_tv)
    put(cov.dv_cov, ZERO)
    cov.t_cov_last = nav.t_last_filt
    e = cov.e
    cov.cov_pos_sig = square_root(e[0, 0] + e[1, 1] + e[2, 2])
    cov.cov_vel_sig = square_root(e[3, 3] + e[4, 4] + e[5, 5])
