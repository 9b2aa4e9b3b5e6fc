"""How a small change in one state moves another, along the same orbit."""

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.conic import f_and_g, mean_conic
from principal_functions.dynamics.force_model import ForceModel
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.protected import divide
from principal_functions.numerics.vectors import combine, dot, norm, vec


@subroutine
def mean_conic_partial_transition_matrix_6x6(
    model: ForceModel,
    r_one: Array,
    v_one: Array,
    g_one: Array,
    r_two: Array,
    v_two: Array,
    g_two: Array,
    deltim: float,
    phi_mc: Matrix,
) -> None:
    """∂(state two)/∂(state one), in closed form on their mean conic (STS 83-0006 §4.2.5.2)."""
    m = model[0]
    r0, v0, r, v = vec(r_one), vec(v_one), vec(r_two), vec(v_two)
    r0_inv, r_inv = divide(1.0, norm(r0)), divide(1.0, norm(r))
    sma, c1 = mean_conic(m, r0, v0, r, v)
    arc = f_and_g(m, sma, deltim, c1, r0, v0, r_inv, dot(r, v))

    fm1, gdm1, c2, s1 = arc.f - 1.0, arc.gdot - 1.0, c1 * c1, c1 * arc.s1
    const = c2 * (m.earth_mu * c2 * (3.0 * arc.s3 * c1 - s1 * arc.s2) + arc.g * arc.s2)
    s2 = c2 * arc.s2
    a1 = (arc.fdot * s1 + fm1 * r0_inv) * r0_inv
    a2 = arc.fdot * s2
    a3 = fm1 * s1 * r0_inv
    a4 = fm1 * s2
    a5 = gdm1 * s2
    a6 = arc.g * s2
    a7 = arc.fdot * (arc.s0 * r0_inv * r_inv + r0_inv * r0_inv + r_inv * r_inv)
    a8 = (arc.fdot * s1 + gdm1 * r_inv) * r_inv
    a9 = gdm1 * s1 * r_inv

    # Each 3×3 block is a multiple of the identity, plus outer products with r0, v0 and g0.
    p1, p2, p3 = combine(a3, v, -a1, r), combine(a4, v, -a2, r), combine(a6, v, -a5, r)
    q1, q2, q3 = combine(a1, v, -a7, r), combine(a2, v, -a8, r), combine(a5, v, -a9, r)
    for i in range(3):
        for j in range(3):
            phi_mc[i, j] = p1[i] * r0[j] + p2[i] * v0[j] + const * v[i] * g_one[j]
            phi_mc[i, j + 3] = p2[i] * r0[j] + (p3[i] - const * v[i]) * v0[j]
            phi_mc[i + 3, j] = q1[i] * r0[j] + q2[i] * v0[j] + const * g_two[i] * g_one[j]
            phi_mc[i + 3, j + 3] = q2[i] * r0[j] + (q3[i] - const * g_two[i]) * v0[j]
        phi_mc[i, i] += arc.f
        phi_mc[i, i + 3] += arc.g
        phi_mc[i + 3, i] += arc.fdot
        phi_mc[i + 3, i + 3] += arc.gdot
