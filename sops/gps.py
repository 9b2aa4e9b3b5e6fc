"""The GPS SOP."""

from compool import Compool
from iloads import ILoads
from sops.kernels.gps import latch_solutions
from sops.samples import RawSamples


def gps_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Keep each receiver's latest valid solution, and the IMU sample just before its time tag.

    STS 83-0006 §4.2.2.2 asks this much of it. A solution arrives late, so a few samples are kept.
    """
    sop = pool.receivers
    latch_solutions(
        raw.gps,
        iloads.gps_fom_limit,
        sop.rcvr_imu_history,
        pool.imu.t_imus,
        pool.imu.sel_v_m50_cg,
        sop.rcvr_time,
        sop.rcvr_r_ecef,
        sop.rcvr_v_ecef,
        sop.rcvr_good,
        sop.rcvr_fom,
        sop.rcvr_fail_fom,
        sop.rcvr_t_imu,
        sop.rcvr_v_imu,
    )
