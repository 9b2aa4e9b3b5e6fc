"""Keep the states fresh between navigation cycles, for guidance, targeting and displays."""

from compool import Compool
from iloads import ILoads
from principal_functions.force_model import force_model
from principal_functions.upp.kernels.user_parameters import user_parameters


def onorbit_upp(pool: Compool, iloads: ILoads) -> None:
    user_parameters(
        force_model(pool, iloads),
        (iloads.gm_deg_low, iloads.gm_ord_low, iloads.dfl_avg, iloads.vfl_tv_pred, iloads.atfl_ov),
        pool.upp.record,
        pool.reset.record,
        pool.imu.record,
        pool.rel_nav.doing_rend_nav,
        pool.rel_nav.pwrd_flt_nav,
        pool.base.imu_nav_accel_thresh * iloads.go * 1e-6,
    )
