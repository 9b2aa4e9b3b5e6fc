"""Pines's variation of parameters, integrated by Runge-Kutta-Gill (STS 83-0006 §4.3.1, §4.3.2).

The seven variables XN are the initial position, velocity and time of the conic that the vehicle
is on at the moment. Only the perturbations change them, so steps can be minutes long.
"""

import numpy as np

from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.acceleration import accel_onorbit, g_central
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import Vec, along, combine, dot, norm, sub


@kernel
def pines_method(
    model: ForceModel, flags: Flags, xn: Array, t_cur: float, t_in: float, deriv: Array
) -> tuple[Vec, Vec]:
    """The state `t_cur` after GMT `t_in`, and the rates of XN there (STS 83-0006 §4.3.2)."""
    m = model[0]
    r_in, v_in = (xn[0], xn[1], xn[2]), (xn[3], xn[4], xn[5])
    r_in_mag, d_in = norm(r_in), dot(r_in, v_in)
    r_in_inv = divide(1.0, r_in_mag)
    sma, c1 = mean_conic(m, r_in, v_in, r_in, v_in)
    arc = f_and_g(m, sma, t_cur - xn[6], c1, r_in, v_in, 0.0, 0.0)
    r, v = end_of(arc, r_in, v_in)

    p = sub(accel_onorbit(m, flags, r, v, t_in + t_cur), g_central(m, r))
    d_tau, d_aux = dot(r, p), dot(v, p)
    c2 = c1 * c1
    c3 = divide(1.0, c2)
    s1, s2 = c1 * arc.s1, c2 * arc.s2
    s3 = sma * s2
    s4 = 2.0 * s3 * d_aux
    c4 = c2 * d_aux
    c5_r_fin = divide(c4 * s1, arc.r_fin_inv)
    dd = s1 * c3 * r_in_mag * (sma * r_in_inv - 1.0) + arc.s0 * d_in
    s6 = 2.0 * s2 * c4 * dd + s2 * d_tau
    r_in_aux = r_in_inv * (s4 - c2 * s1 * d_aux * dd - s1 * d_tau)

    f_tau = (s3 * c3 * r_in_aux - s4) * r_in_inv
    g_tau = c5_r_fin - s6
    fd_tau = arc.fdot * (c4 - r_in_aux)
    gd_tau = -s4 * arc.r_fin_inv
    deriv[0], deriv[1], deriv[2] = along(combine(gd_tau, r, -g_tau, v), -arc.g, p)
    deriv[3], deriv[4], deriv[5] = along(combine(-fd_tau, r, f_tau, v), arc.f, p)
    deriv[6] = s6 - 3.0 * c4 * sma * (c1 * arc.theta - s1) - c5_r_fin
    return r, v


@kernel
def rk_gill(
    model: ForceModel, flags: Flags, xn: Array, dt_step: float, t_cur: float, t_in: float
) -> float:
    """Advance XN by one step, and return the new `t_cur` (STS 83-0006 §4.3.1)."""
    m = model[0]
    deriv, q = np.empty(7), np.zeros(7)
    t_stor = t_cur
    for j in range(4):
        t_cur = t_stor + m.aa[0] * m.bb[j] * dt_step
        pines_method(model, flags, xn, t_cur, t_in, deriv)
        for k in range(7):
            p = dt_step * deriv[k]
            xn[k] += m.aa[j] * (p - m.bb[j] * q[k])
            q[k] = m.cc[j] * p + m.dd[j] * q[k]
    return t_cur
