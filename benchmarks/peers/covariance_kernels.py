"""Navigation's two calls in a filter cycle, cut down to the part that filterpy does too."""

from compool import Compool
from principal_functions.compiler.jit import kernel
from principal_functions.navigation.kalman import (
    phi_e_phi_transpose,
    predicted_variance,
    rend_state_and_cov_update,
)
from principal_functions.numerics.arrays import Matrix


@kernel
def time_update(pool: Compool) -> None:
    cov, r, v = pool.cov, pool.nav.r_filt, pool.nav.v_filt
    noise = cov.tau_unmod_acc_cov, cov.var_unmod_acc, cov.tau_sens, cov.var_sens
    phi_e_phi_transpose(cov.e, cov.phi, r, v, cov.dt_cov, *noise)


@kernel
def mark_updates(pool: Compool, partials: Matrix, variance: float, residual: float) -> None:
    nav, cov, eb, stats = pool.nav, pool.cov, pool.mark.eb_copy, pool.stats
    states = nav.r_filt, nav.v_filt, cov.unmod_acc_bias, cov.sensor_bias
    for i in range(len(partials)):
        ms_delq = predicted_variance(cov.e, partials[i], eb)[0] + variance
        rend_state_and_cov_update(
            cov.e, eb, ms_delq, residual, *states, True, stats.r_meas, stats.v_meas
        )
