"""Carry the covariance and the unmodelled acceleration forward to the current cycle."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.force_model import ForceModel, model_of
from principal_functions.navigation.covariance_init import (
    display_count_init,
    select_unmodelled_acceleration,
    u_a_bias_and_covinit,
)
from principal_functions.navigation.kalman import phi_e_phi_transpose, pwrd_flt_noise
from principal_functions.navigation.states import filtered_state
from principal_functions.navigation.transition import (
    mean_conic_partial_transition_matrix_6x6,
)
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import ZERO, along, copy_into, put, scale, vec


def rend_bias_and_cov_prop(pool: Compool, iloads: ILoads) -> None:
    """The filter's time update (STS 83-0006 §4.2.5)."""
    cov = pool.cov
    if cov.cov_pwrd_flt != cov.cov_pwrd_flt_last:
        # What was learnt of the acceleration while coasting says nothing of a burn, or vice versa.
        cov.e[6:9, :] = cov.e[:, 6:9] = 0.0
        select_unmodelled_acceleration(pool, iloads)
        u_a_bias_and_covinit(pool, *filtered_state(pool))
        cov.cov_pwrd_flt_last = cov.cov_pwrd_flt

    _propagate(pool, iloads, model_of(iloads))

    if cov.noisy_nav_meas:
        cov.noisy_nav_meas = False
        display_count_init(pool)
    else:
        cov.nav_meas = True


@kernel
def _propagate(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """The matrix arithmetic (STS 83-0006 §4.2.5, steps 2 to 10d)."""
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

    # The corrections that marks make are summed over each covariance cycle.
    put(pool.stats.r_meas, ZERO)
    put(pool.stats.v_meas, ZERO)
