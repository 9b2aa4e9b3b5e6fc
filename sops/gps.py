"""The GPS SOP."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable, seldom_used, subroutine
from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.vectors import copy_into, put, vec
from sops.samples import RawSamples

WORST_FOM = 9


@seldom_used
@fusable
def gps_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Keep each receiver's latest valid solution, and the IMU sample just before its time tag.

    STS 83-0006 §4.2.2.2 asks this much of it. A solution arrives late, so a few samples are kept.
    """
    sop, samples, history = pool.receivers, raw.gps, pool.receivers.rcvr_imu_history
    for row in range(len(history) - 1, 0, -1):
        copy_into(history[row], history[row - 1])
    history[0, 0] = pool.imu.t_imus
    copy_into(history[0, 1:], pool.imu.sel_v_m50_cg)

    for i in range(len(samples)):
        time, is_good, merit = samples[i, 0], samples[i, 7] > 0.0, samples[i, 8]
        sop.rcvr_good[i] = 1 if is_good else 0
        if is_good and time != sop.rcvr_time[i]:
            sop.rcvr_time[i], before = time, _row_before(history, time)
            put(sop.rcvr_r_ecef[i], vec(samples[i, 1:4]))
            put(sop.rcvr_v_ecef[i], vec(samples[i, 4:7]))
            sop.rcvr_fom[i] = int(merit) if 0.0 <= merit < WORST_FOM else WORST_FOM
            sop.rcvr_fail_fom[i] = 1 if sop.rcvr_fom[i] > iloads.gps_fom_limit else 0
            sop.rcvr_t_imu[i] = history[before, 0]
            put(sop.rcvr_v_imu[i], vec(history[before, 1:]))


@subroutine
def _row_before(imu_history: Matrix, time: float) -> int:
    """That of the latest sample that is not after `time`, or failing that of the oldest."""
    row = 0
    while imu_history[row, 0] > time and row + 1 < len(imu_history) and imu_history[row + 1, 0]:
        row += 1
    return row
