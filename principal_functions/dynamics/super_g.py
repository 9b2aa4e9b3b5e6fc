"""The integrator of navigation and of GPS processing."""

from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import Vec, add, along, put, sub, vec


@subroutine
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
