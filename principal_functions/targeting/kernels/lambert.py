"""The conic that joins two points in a given time."""

import math

from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import ZERO, Vec, combine, cross, dot, norm, sub

TOO_FAST, ZERO_ANGLE, LAMBERT_LIMIT = 1, 2, 5


@kernel
def lambert(
    r0: Vec,
    r1: Vec,
    un: Vec,
    del_t_tran: float,
    earth_mu: float,
    du: float,
    ep_transfer: float,
    eps_u: float,
    n_max: int,
) -> tuple[Vec, int]:
    """The velocity at `r0`, and an alarm code or zero (JSC-14393 §4.20).

    The transfer is an ellipse of under one revolution, turning about the unit normal `un`.
    """
    r0_mag, r1_mag = norm(r0), norm(r1)
    z = r0_mag * r1_mag - dot(r0, r1)
    if not z > ep_transfer * r0_mag * r1_mag:
        return ZERO, ZERO_ANGLE
    r_parabola = 0.5 * (r0_mag + r1_mag + norm(sub(r1, r0)))
    v_parabola = math.sqrt(2.0 * earth_mu / r_parabola)
    cot_half_angle = dot(cross(r0, r1), un) / z
    vh = math.sqrt(r0_mag * r1_mag / (1.0 + cot_half_angle * cot_half_angle))
    lam = vh / r_parabola * cot_half_angle
    lam3 = lam * lam * lam

    t_desired = v_parabola / r_parabola * del_t_tran
    if not t_desired > 2.0 / 3.0 * (1.0 - lam3) + 0.4 * (1.0 - lam3 * lam * lam) * du:
        return ZERO, TOO_FAST

    # Transfer time falls as U goes from −1 to 1, a parabola. The first guess is a circle.
    u_min, u_max = -1.0, 1.0 - 0.5 * du
    u = lam / math.sqrt(1.0 + lam * lam)
    for _ in range(n_max):
        w = math.sqrt(1.0 - u * u)
        x = lam * w
        y = math.sqrt(1.0 - x * x)
        f, g = w * y - u * x, u * y + w * x
        t_tilda = (math.atan2(f, g) - (u * w - x * y)) / (w * w * w)
        t_error = t_desired - t_tilda
        if abs(t_error) < t_desired * eps_u:
            coef = v_parabola / (y - lam * u) / r0_mag
            vr = r_parabola / r0_mag * lam - g
            return combine(coef * vr, r0, coef * vh / r0_mag, cross(un, r0)), 0

        u_step = t_error * w * w / (3.0 * u * t_tilda - 2.0 * (1.0 - u / y * lam3))
        if u_step > 0.0:
            u_min = u
        else:
            u_max = u
        u += u_step
        if not u_min < u < u_max:
            u = 0.5 * (u_min + u_max)
    return ZERO, LAMBERT_LIMIT
