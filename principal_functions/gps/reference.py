"""The state that tells the receivers where to look for satellites."""

from compool import Compool
from principal_functions.compiler.jit import fusable, seldom_used
from principal_functions.dynamics.acceleration import g_central
from principal_functions.dynamics.coordinates import earth_fixed_to_m50_coord
from principal_functions.dynamics.force_model import ForceModel, load_inputs
from principal_functions.numerics.vectors import add, along, cross, put, rotate_back, sub, vec


@seldom_used
@fusable
def gps_ref_state_proc(pool: Compool, model: ForceModel) -> None:
    """Bring navigation's state up to the latest IMU sample, and send it in Earth-fixed axes.

    That takes one step, in which only the central gravity changes. A pre-mission state is
    withheld, as STS 83-0006 §4.1.2 requires.
    """
    cmd, reset, imu = pool.cmd, pool.reset, pool.imu
    cmd.gps_ref_valid = pool.base.gps_ref_init_valid
    if not cmd.gps_ref_valid:
        return
    load_inputs(pool, model)
    m, r_init, v_init = model[0], vec(reset.r_gps_init), vec(reset.v_gps_init)
    dt, dv = imu.t_imus - reset.t_gps_init, sub(vec(imu.sel_v_m50_cg), vec(reset.v_imu_gps_init))
    gained = along(dv, dt, vec(reset.g_gps_init))
    r = along(r_init, dt, along(v_init, 0.5, gained))
    change = sub(g_central(m, r), g_central(m, r_init))
    r, v = along(r, dt * dt / 6.0, change), along(add(v_init, gained), 0.5 * dt, change)

    fifty, spin = earth_fixed_to_m50_coord(m, imu.t_imus), (0.0, 0.0, m.earth_rate)
    cmd.t_gps_ref = imu.t_imus
    put(cmd.r_gps_ref, rotate_back(fifty, r))
    put(cmd.v_gps_ref, sub(rotate_back(fifty, v), cross(spin, vec(cmd.r_gps_ref))))
