"""Two-body motion by the f and g functions (STS 83-0006 §4.2.5.2.1)."""

import math
from typing import NamedTuple

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.protected import divide, square_root
from principal_functions.numerics.vectors import Vec, combine, dot, norm

_ROUNDING = 4e-16


class Conic(NamedTuple):
    """An arc of an ellipse. THETA is its change in eccentric anomaly."""

    f: float
    g: float
    fdot: float
    gdot: float
    s0: float
    s1: float
    s2: float
    s3: float
    r_fin_inv: float
    theta: float


@subroutine
def mean_conic(m: Record, r_one: Vec, v_one: Vec, r_two: Vec, v_two: Vec) -> tuple[float, float]:
    """SMA and C1 = √(SMA/μ) at the mean energy of two states (STS 83-0006 §4.2.5.2)."""
    energy = (dot(v_one, v_one) + dot(v_two, v_two)) / (2.0 * m.earth_mu)
    sma = divide(1.0, divide(1.0, norm(r_one)) + divide(1.0, norm(r_two)) - energy)
    return sma, square_root(sma / m.earth_mu)


@subroutine
def f_and_g(
    m: Record,
    sma: float,
    deltat: float,
    c1: float,
    r_in: Vec,
    v_in: Vec,
    r_fin_inv: float,
    d_fin: float,
) -> Conic:
    """The arc that starts at a state and lasts `deltat` (STS 83-0006 §4.2.5.2.1).

    Give the final 1/|r| and r·v if they are known. If `r_fin_inv` is zero, Kepler's equation is
    solved by a few Newton steps, which suits eccentricities up to about 0.5.
    """
    r_in_mag, d_in = norm(r_in), dot(r_in, v_in)
    r_in_inv, sma_inv = divide(1.0, r_in_mag), divide(1.0, sma)
    if r_fin_inv != 0.0:
        theta = (c1 * (d_fin - d_in) + divide(deltat, c1)) * sma_inv
        s0, s1 = math.cos(theta), math.sin(theta)
    else:
        e_cos, e_sin = (sma - r_in_mag) * sma_inv, d_in * c1 * sma_inv
        theta = d_mn_an = divide(deltat, c1 * sma)
        s0, s1 = math.cos(theta), math.sin(theta)
        for _ in range(1, m.num_kep_iter):
            err = d_mn_an - theta - e_sin * (1.0 - s0) + e_cos * s1
            if abs(err) <= _ROUNDING * abs(theta):
                break
            theta += divide(err, 1.0 + e_sin * s1 - e_cos * s0)
            s0, s1 = math.cos(theta), math.sin(theta)

    s2, s3 = 1.0 - s0, theta - s1
    f = 1.0 - sma * s2 * r_in_inv
    g = deltat - c1 * sma * s3
    if r_fin_inv == 0.0:
        r_fin_inv = divide(1.0, norm(combine(f, r_in, g, v_in)))
    fdot = -m.earth_mu * c1 * s1 * r_in_inv * r_fin_inv
    gdot = 1.0 - sma * s2 * r_fin_inv
    return Conic(f, g, fdot, gdot, s0, s1, s2, s3, r_fin_inv, theta)


@subroutine
def end_of(arc: Conic, r_in: Vec, v_in: Vec) -> tuple[Vec, Vec]:
    return combine(arc.f, r_in, arc.g, v_in), combine(arc.fdot, r_in, arc.gdot, v_in)
