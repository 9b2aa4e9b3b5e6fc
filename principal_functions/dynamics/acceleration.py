"""The force model: gravity, vents and drag (STS 83-0006 §4.2.4.1.1).

Throughout, `m` is the record that principal_functions.dynamics.force_model lays out.
"""

import math

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.coordinates import earth_fixed_to_m50_coord
from principal_functions.dynamics.force_model import Flags
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.protected import divide, square_root
from principal_functions.numerics.vectors import (
    ZERO,
    Vec,
    add,
    along,
    cross,
    dot,
    mat,
    norm,
    put,
    rotate,
    rotate_back,
    scale,
    unit,
    vec,
)


@subroutine
def accel_onorbit(m: Record, flags: Flags, r: Vec, v: Vec, t: float) -> Vec:
    """Total modelled acceleration in M50 (STS 83-0006 §4.2.4.1.1)."""
    gmd, gmo, dm, vm, atm = flags
    g = accel_earth_grav(m, gmd, gmo, r, t) if gmd >= 2 else ZERO
    vent = accel_onorbit_vent_and_thrust(m, atm, t) if vm == 1 else ZERO
    d = accel_onorbit_drag(m, atm, r, v, t) if dm == 1 else ZERO
    put(m.vent, vent)
    put(m.d, d)
    return add(g_central(m, r), add(g, add(d, vent)))


@subroutine
def g_central(m: Record, r: Vec) -> Vec:
    r_inv = divide(1.0, norm(r))
    return scale(-m.earth_mu * r_inv * r_inv * r_inv, r)


@subroutine
def accel_earth_grav(m: Record, gmd: int, gmo: int, r: Vec, t: float) -> Vec:
    """Gravity beyond the point mass, in Pines's form, which has no singularity at the poles.

    Degrees up to `gmo` have all their tesserals, and those above have none.
    """
    fifty = earth_fixed_to_m50_coord(m, t)
    r_inv = divide(1.0, norm(r))
    ur = scale(r_inv, rotate_back(fifty, r))
    a, zeta_real, zeta_imag, c, s = m.a, m.zeta_real, m.zeta_imag, m.c, m.s

    # The powers of x + iy carry all the dependence on longitude.
    zeta_real[1], zeta_imag[1] = 1.0, 0.0
    for i in range(1, gmo + 1):
        zeta_real[i + 1] = ur[0] * zeta_real[i] - ur[1] * zeta_imag[i]
        zeta_imag[i + 1] = ur[0] * zeta_imag[i] + ur[1] * zeta_real[i]

    ro_zero = m.earth_radius_grav * r_inv
    ro_n = ro_zero * m.earth_mu * r_inv * r_inv
    a[1, 2], a[2, 2] = 3.0 * ur[2], 3.0
    g, auxiliary, terms = ZERO, 0.0, 0
    for n in range(2, gmd + 1):
        # A_1 and A_2 are the derived Legendre functions of degrees n and n + 1. Each order follows
        # from the one above, so the sums are taken on the way down, and only A_2 need be kept.
        above_1, above_2 = 0.0, (2.0 * n + 1.0) * a[n, 2]
        a[n + 1, 2] = above_2
        f1 = f2 = f3 = f4 = 0.0
        for n1 in range(n, 0, -1):
            a_1 = a[n1, 2]
            a_2 = a[n1, 2] = (ur[2] * above_2 - above_1) * (1.0 / (n - n1 + 1))
            if n <= gmo:
                c_nm, s_nm = c[terms + n1 - 1], s[terms + n1 - 1]
                f1 += n1 * a_1 * (c_nm * zeta_real[n1] + s_nm * zeta_imag[n1])
                f2 += n1 * a_1 * (s_nm * zeta_real[n1] - c_nm * zeta_imag[n1])
                dnm = c_nm * zeta_real[n1 + 1] + s_nm * zeta_imag[n1 + 1]
                f3 += dnm * above_1
                f4 += dnm * above_2
            above_1, above_2 = a_1, a_2
        f3 -= above_1 * m.zonal[n - 1]
        f4 -= above_2 * m.zonal[n - 1]
        terms += n
        ro_n *= ro_zero
        g = along(g, ro_n, (f1, f2, f3))
        auxiliary += ro_n * f4
    return rotate(fifty, along(g, -auxiliary, ur))


@subroutine
def accel_onorbit_vent_and_thrust(m: Record, atm: int, t: float) -> Vec:
    """The Orbiter's vent, and the filter's unmodelled acceleration if this is its state."""
    if atm == 2:
        return ZERO if m.shuttle_filter_flag else vec(m.unmod_acc_bias)
    vent = ZERO
    if m.tfon <= t <= m.tfoff:
        vent = scale(divide(1.0, m.nav_curr_orb_mass), rotate(mat(m.m_bodym50), vec(m.vforce)))
    if m.shuttle_filter_flag and not m.orb_prop_sv:
        vent = add(vent, vec(m.unmod_acc_bias))
    return vent


@subroutine
def accel_onorbit_drag(m: Record, atm: int, r: Vec, v: Vec, t: float) -> Vec:
    v_r = v_rel(m, v, r)
    if atm == 0:
        mass, cd, area = m.nav_curr_orb_mass, orbiter_drag_coefficient(m, v_r), m.ref_orb_area
    elif atm == 1 or atm == 3:
        mass, cd, area = m.pred_orb_mass, m.pred_orb_cd, m.pred_orb_area
    else:
        mass, cd, area = m.target_mass, m.target_cd * m.target_kfactor, m.target_area
    return scale(divide(-0.5 * cd * onorbit_density(m, r, t) * area * norm(v_r), mass), v_r)


@subroutine
def orbiter_drag_coefficient(m: Record, v_r: Vec) -> float:
    """From SA, the squared sine of the angle of attack, and SB, the sine of the sideslip."""
    x, y, z = rotate_back(mat(m.m_bodym50), v_r)
    sa = divide(z * z, x * x + z * z)
    sb = divide(abs(y), norm(v_r))
    s2b = 2.0 * sb * square_root(1.0 - sb * sb)
    in_plane = m.cdf + m.cdn * sa**m.exp_shape_factor
    cd: float = (in_plane * (1.0 - sb) + m.cds * sb + m.cda * s2b * sa) * m.kfactor
    return cd


@subroutine
def onorbit_density(m: Record, r: Vec, t: float) -> float:
    """Babb-Mueller density: a night profile, a bulge that trails the Sun, and a seasonal term."""
    sdec, cdec1, cos_sol_ra, sin_sol_ra = solar_ephem(m, t)
    alt = m.alt = h_ellipsoid(m, r)
    alt_inv = divide(1.0, alt)
    ur = unit(r)
    bulge = (
        cdec1 * (cos_sol_ra * m.cos_lag - sin_sol_ra * m.sin_lag),
        cdec1 * (sin_sol_ra * m.cos_lag + cos_sol_ra * m.sin_lag),
        sdec,
    )
    # Rounding can take the base below zero, opposite the bulge.
    gdi = max(0.0, 0.5 * (1.0 + dot(ur, bulge))) ** m.gdie
    k = 1 if alt > m.alt_l else 0
    afh = m.abm[0, k] + m.abm[1, k] * alt + m.abm[2, k] * alt_inv
    bfh = (m.bm[0] + m.bm[1] * alt + m.bm[2] * alt_inv) * gdi
    above_base = alt - m.c_densea
    cbm1 = m.cbd1 * abs(ur[2]) * ur[2] * above_base * math.exp(m.cbd2 * above_base)
    rho: float = m.rref * math.exp(afh + bfh + cbm1 * m.cbm2)
    return rho


@subroutine
def earth_pole(m: Record) -> Vec:
    return mat(m.m_m50toef_at_epoch)[2]


@subroutine
def h_ellipsoid(m: Record, r: Vec) -> float:
    """Height above the ellipsoid, measured along the radius (STS 83-0006 §4.2.4.1.1.1)."""
    polar = 1.0 - m.ellipt
    sin_latitude = dot(unit(r), earth_pole(m))
    shape = square_root(1.0 + (polar * polar - 1.0) * (1.0 - sin_latitude * sin_latitude))
    return norm(r) - divide(polar * m.earth_radius_equator, shape)


@subroutine
def v_rel(m: Record, v: Vec, r: Vec) -> Vec:
    """Velocity through air that turns with the Earth (STS 83-0006 §4.2.4.1.1.2)."""
    return along(v, -m.earth_rate, cross(earth_pole(m), r))


@subroutine
def solar_ephem(m: Record, t: float) -> tuple[float, float, float, float]:
    """SDEC, CDEC1, COS_SOL_RA and SIN_SOL_RA at a GMT (STS 83-0006 §4.2.4.1.1.3)."""
    los = m.los_zero + t * m.los_r - m.loc * math.sin(t * m.omeg_c + m.phase_c)
    sin_los = math.sin(los)
    sdec = m.losk3 * sin_los
    cdec1 = square_root(1.0 - sdec * sdec)
    return sdec, cdec1, divide(math.cos(los), cdec1), divide(m.losk1 * sin_los, cdec1)
