"""The arithmetic of user parameter processing (STS 83-0006 §4.5)."""

from numpy import float32

from principal_functions.kernels.acceleration import accel_onorbit
from principal_functions.kernels.coordinates import earth_fixed_to_m50_coord
from principal_functions.kernels.model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import Vec, add, along, put, rotate_back, sub, vec


@kernel
def average_g_integrator(
    model: ForceModel, flags: Flags, r_av: Array, v_av: Array, ac: Vec, t_state: float, t_imu: float
) -> Vec:
    """Advance a state under sensed acceleration `ac`; return GR1 (STS 83-0006 §4.5.1.1)."""
    m, dtime, v = model[0], t_imu - t_state, vec(v_av)
    gr = accel_onorbit(m, flags, vec(r_av), v, t_state)
    r = along(vec(r_av), dtime, along(v, 0.5 * dtime, add(ac, gr)))
    gr1 = accel_onorbit(m, flags, r, v, t_imu)
    put(r_av, r)
    put(v_av, along(v, dtime, along(ac, 0.5, add(gr, gr1))))
    return gr1


@kernel
def mean_acceleration(v_old: Array, v_new: Array, dt: float) -> Vec:
    x, y, z = sub(vec(v_new), vec(v_old))
    return x / dt, y / dt, z / dt


@kernel
def single_precision(double: Array, single: Array) -> None:
    for i in range(3):
        single[i] = float32(double[i])


@kernel
def relative_state(
    r_from: Array, v_from: Array, r_to: Array, v_to: Array, del_r: Array, del_v: Array
) -> None:
    put(del_r, sub(vec(r_to), vec(r_from)))
    put(del_v, sub(vec(v_to), vec(v_from)))


@kernel
def earth_fixed_state(
    model: ForceModel, r: Array, v: Array, t: float, r_ef: Array, v_rho_ef: Array
) -> None:
    m = model[0]
    fifty = earth_fixed_to_m50_coord(m, t)
    x, y, z = rotate_back(fifty, vec(r))
    put(r_ef, (x, y, z))
    put(v_rho_ef, along(rotate_back(fifty, vec(v)), m.earth_rate, (y, -x, 0.0)))
