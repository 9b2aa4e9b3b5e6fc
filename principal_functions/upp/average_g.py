"""The integrator of user parameter processing, which guidance borrows."""

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import Flags
from principal_functions.numerics.arrays import Array, Record
from principal_functions.numerics.vectors import Vec, add, along, put, vec


@subroutine
def average_g_integrator(
    m: Record, flags: Flags, r_av: Array, v_av: Array, ac: Vec, t_state: float, t_imu: float
) -> Vec:
    """Advance a state under sensed acceleration `ac`; return GR1 (STS 83-0006 §4.5.1.1)."""
    dtime, v = t_imu - t_state, vec(v_av)
    gr = accel_onorbit(m, flags, vec(r_av), v, t_state)
    r = along(vec(r_av), dtime, along(v, 0.5 * dtime, add(ac, gr)))
    gr1 = accel_onorbit(m, flags, r, v, t_imu)
    put(r_av, r)
    put(v_av, along(v, dtime, along(ac, 0.5, add(gr, gr1))))
    return gr1
