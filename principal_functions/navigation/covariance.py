"""Carry the covariance and the unmodelled acceleration forward to the current cycle."""

from compool import Compool
from iloads import ILoads
from principal_functions.force_model import for_kernels
from principal_functions.navigation.covariance_init import (
    select_unmodelled_acceleration,
    u_a_bias_and_covinit,
)
from principal_functions.navigation.kernels.covariance import carry_forward
from principal_functions.navigation.kernels.states import filtered_state


def rend_bias_and_cov_prop(pool: Compool, iloads: ILoads) -> None:
    """The filter's time update (STS 83-0006 §4.2.5)."""
    cov = pool.cov
    if cov.cov_pwrd_flt != cov.cov_pwrd_flt_last:
        # What was learnt of the acceleration while coasting says nothing of a burn, or vice versa.
        cov.e[6:9, :] = cov.e[:, 6:9] = 0.0
        select_unmodelled_acceleration(pool, iloads)
        u_a_bias_and_covinit(pool, *filtered_state(pool))
        cov.cov_pwrd_flt_last = cov.cov_pwrd_flt
    carry_forward(pool.record, *for_kernels(iloads))
