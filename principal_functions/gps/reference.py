"""The state that tells the receivers where to look for satellites."""

from compool import Compool
from iloads import ILoads
from principal_functions.dynamics.force_model import force_model
from principal_functions.gps.states import reference_state


def gps_ref_state_proc(pool: Compool, iloads: ILoads) -> None:
    """Bring navigation's state up to the latest IMU sample, and send it in Earth-fixed axes.

    A pre-mission state is withheld, as STS 83-0006 §4.1.2 requires.
    """
    cmd, reset, imu = pool.cmd, pool.reset, pool.imu
    cmd.gps_ref_valid = pool.base.gps_ref_init_valid
    if cmd.gps_ref_valid:
        cmd.t_gps_ref = imu.t_imus
        reference_state(
            force_model(pool, iloads),
            reset.t_gps_init,
            reset.r_gps_init,
            reset.v_gps_init,
            reset.g_gps_init,
            reset.v_imu_gps_init,
            imu.t_imus,
            imu.sel_v_m50_cg,
            cmd.r_gps_ref,
            cmd.v_gps_ref,
        )
