"""Navigation's integrator, and the small sums around it."""

from principal_functions.kernels.acceleration import accel_onorbit, solar_ephem
from principal_functions.kernels.model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import Vec, add, along, put, sub, vec


@kernel
def super_g(
    model: ForceModel,
    flags: Flags,
    r: Array,
    v: Array,
    t_in: float,
    t_fin: float,
    dt_filt: float,
    dv_in: Vec,
    g_out: Array,
) -> None:
    """Advance a state in place, adding sensed velocity `dv_in` (STS 83-0006 §4.2.4.1).

    At 3.84 s it falls about 440 ft behind per orbit. Both vehicles fall behind together.
    """
    m, r_in, v_in = model[0], vec(r), vec(v)
    g_int = accel_onorbit(m, flags, r_in, v_in, t_in)
    r_fin = along(r_in, dt_filt, along(v_in, 0.5, along(dv_in, dt_filt, g_int)))
    g_fin = accel_onorbit(m, flags, r_fin, v_in, t_fin)
    put(v, along(add(v_in, dv_in), 0.5 * dt_filt, add(g_int, g_fin)))
    put(r, along(r_fin, dt_filt * dt_filt / 6.0, sub(g_fin, g_int)))
    put(g_out, g_fin)


@kernel
def modelled_forces(model: ForceModel, vent: Array, drag: Array) -> float:
    """Copy out what the latest evaluation found, and return its altitude."""
    m = model[0]
    put(vent, vec(m.vent))
    put(drag, vec(m.d))
    altitude: float = m.alt
    return altitude


@kernel
def in_kilofeet(feet: Array, kilofeet: Array) -> None:
    for i in range(3):
        kilofeet[i] = feet[i] / 1000.0


@kernel
def sun_direction(model: ForceModel, t: float, ur_sun: Array) -> None:
    sdec, cdec1, cos_sol_ra, sin_sol_ra = solar_ephem(model[0], t)
    put(ur_sun, (cos_sol_ra * cdec1, sin_sol_ra * cdec1, sdec))
