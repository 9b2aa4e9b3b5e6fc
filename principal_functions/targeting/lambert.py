"""The conic that joins two points in a given time (JSC-14393 §4.20).

Its steps are subroutines, so that lambert_vectorised.py can take many cases through each together.
"""

import math

from principal_functions.compiler.jit import kernel, subroutine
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
    """The velocity at `r0`, and an alarm code or zero (JSC-14393 §4.20; 79-FM-17 §5).

    The transfer is an ellipse of under one revolution, turning about the unit normal `un`.
    """
    if no_angle(r0, r1, ep_transfer):
        return ZERO, ZERO_ANGLE
    lam, t_desired, scales = normalised(r0, r1, un, del_t_tran, earth_mu)
    if too_fast(lam, t_desired, du):
        return ZERO, TOO_FAST

    u, u_min, u_max = first_guess(lam, du)
    for _ in range(n_max):
        w, y, f, g = half_angles(lam, u)
        t_tilda = transfer_time(lam, u, w, y, math.atan2(f, g))
        if abs(t_desired - t_tilda) < t_desired * eps_u:
            return velocity(r0, un, scales, lam, u, y, g), 0
        u, u_min, u_max = newton_step(lam, u, u_min, u_max, w, y, t_tilda, t_desired)
    return ZERO, LAMBERT_LIMIT


@subroutine
def no_angle(r0: Vec, r1: Vec, ep_transfer: float) -> bool:
    product = norm(r0) * norm(r1)
    return not product - dot(r0, r1) > ep_transfer * product


@subroutine
def normalised(
    r0: Vec, r1: Vec, un: Vec, del_t_tran: float, earth_mu: float
) -> tuple[float, float, Vec]:
    """LAMBDA, T_TILDA_DESIRED, and V_PARABOLA, R_PARABOLA and VH over the first radius."""
    r0_mag, r1_mag = norm(r0), norm(r1)
    r_parabola = 0.5 * (r0_mag + r1_mag + norm(sub(r1, r0)))
    v_parabola = math.sqrt(2.0 * earth_mu / r_parabola)
    cot_half_angle = dot(cross(r0, r1), un) / (r0_mag * r1_mag - dot(r0, r1))
    vh = math.sqrt(r0_mag * r1_mag / (1.0 + cot_half_angle * cot_half_angle))
    scales = v_parabola / r0_mag, r_parabola / r0_mag, vh / r0_mag
    return vh / r_parabola * cot_half_angle, v_parabola / r_parabola * del_t_tran, scales


@subroutine
def too_fast(lam: float, t_desired: float, du: float) -> bool:
    lam3 = lam * lam * lam
    return not t_desired > 2.0 / 3.0 * (1.0 - lam3) + 0.4 * (1.0 - lam3 * lam * lam) * du


@subroutine
def first_guess(lam: float, du: float) -> tuple[float, float, float]:
    """U for a circle, and its limits. Transfer time falls as U goes from −1 to 1, a parabola."""
    return lam / math.sqrt(1.0 + lam * lam), -1.0, 1.0 - 0.5 * du


@subroutine
def half_angles(lam: float, u: float) -> tuple[float, float, float, float]:
    """W, Y, F and G: sin α/2, cos β/2, and the sine and cosine of (α − β)/2."""
    w = math.sqrt(1.0 - u * u)
    x = lam * w
    y = math.sqrt(1.0 - x * x)
    return w, y, w * y - u * x, u * y + w * x


@subroutine
def transfer_time(lam: float, u: float, w: float, y: float, angle: float) -> float:
    return (angle - (u * w - lam * w * y)) / (w * w * w)


@subroutine
def newton_step(
    lam: float,
    u: float,
    u_min: float,
    u_max: float,
    w: float,
    y: float,
    t_tilda: float,
    t_desired: float,
) -> tuple[float, float, float]:
    """The next U and its limits. A step that would leave them is replaced by their middle."""
    slope = 3.0 * u * t_tilda * y - 2.0 * (y - u * lam * lam * lam)  # S_TILDA, times W² Y
    u_step = (t_desired - t_tilda) * w * w * y / slope
    u_min, u_max = (u, u_max) if u_step > 0.0 else (u_min, u)
    u += u_step
    return u if (u_min < u) & (u < u_max) else 0.5 * (u_min + u_max), u_min, u_max


@subroutine
def velocity(r0: Vec, un: Vec, scales: Vec, lam: float, u: float, y: float, g: float) -> Vec:
    v_parabola, r_parabola, vh = scales
    coef = v_parabola / (y - lam * u)
    return combine(coef * (r_parabola * lam - g), r0, coef * vh, cross(un, r0))
