"""The states, and the line of sight between them, at the time of a mark."""

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import Vec, along, norm, put, rotate_back, scale, sub, vec


@subroutine
def onorbit_sv_interp(
    model: ForceModel,
    flags: Flags,
    r_one: Array,
    v_one: Array,
    r_two: Array,
    v_two: Array,
    v_imu_dif: Vec,
    dt_cov: float,
    t_current_filt: float,
    deltat_go: float,
    eps_time: float,
    r_resid: Array,
    v_resid: Array,
    a_resid: Array,
) -> None:
    """Go back `deltat_go` from state two, along the mean conic (STS 83-0006 §4.2.8.1.1.1)."""
    m, r, v, t_resid = model[0], vec(r_two), vec(v_two), t_current_filt
    if abs(deltat_go) > eps_time:
        sma, c1 = mean_conic(m, vec(r_one), vec(v_one), r, v)
        r, v = end_of(f_and_g(m, sma, -deltat_go, c1, r, v, 0.0, 0.0), r, v)
        t_resid -= deltat_go
    put(r_resid, r)
    put(v_resid, v)
    modelled = accel_onorbit(m, flags, r, v, t_resid)
    put(a_resid, along(modelled, divide(1.0, dt_cov), v_imu_dif))


@subroutine
def line_of_sight(
    r_resid: Array,
    v_resid: Array,
    r_tv_resid: Array,
    v_tv_resid: Array,
    r_offset_body: Vec,
    q_m50_body: Array,
    sensor_eps: float,
    sensor_delta: float,
    r_rho: Array,
    v_rho: Array,
    i_rho: Array,
) -> float:
    """Steps 4 to 7 of STS 83-0006 §4.2.8.1.1. Returns the range."""
    r_offset_m50 = rotate_back(quat_to_mat(q_m50_body), r_offset_body)
    rho = sub(sub(vec(r_tv_resid), vec(r_resid)), r_offset_m50)
    put(r_rho, rho)
    put(v_rho, sub(vec(v_tv_resid), vec(v_resid)))
    r_rho_mag = norm(rho)
    if r_rho_mag < sensor_eps:
        put(i_rho, (sensor_delta, sensor_delta, sensor_delta))
        return sensor_eps
    put(i_rho, scale(1.0 / r_rho_mag, rho))
    return r_rho_mag
