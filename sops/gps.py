"""The GPS SOP."""

from compool import Compool
from iloads import ILoads
from sops.samples import WORST_FOM, RawSamples


def gps_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Keep each receiver's latest valid solution, and the IMU sample just before its time tag.

    STS 83-0006 §4.2.2.2 asks this much of it. A solution arrives late, so a few samples are kept.
    """
    sop, imu = pool.receivers, pool.imu
    sop.rcvr_imu_row = row = (sop.rcvr_imu_row + 1) % len(sop.rcvr_imu_times)
    sop.rcvr_imu_times[row], sop.rcvr_imu_velocities[row] = imu.t_imus, imu.sel_v_m50_cg

    for i, (sample, latched) in enumerate(zip(raw.gps, sop.rcvr_time.tolist(), strict=True)):
        time, *state, good, fom = sample.tolist()
        sop.rcvr_good[i] = good > 0.0
        if good > 0.0 and time != latched:
            sop.rcvr_time[i], sop.rcvr_r_ecef[i], sop.rcvr_v_ecef[i] = time, state[:3], state[3:]
            sop.rcvr_fom[i] = fom if 0.0 <= fom < WORST_FOM else WORST_FOM
            sop.rcvr_fail_fom[i] = sop.rcvr_fom[i] > iloads.gps_fom_limit
            row = _sample_before(sop.rcvr_imu_times.tolist(), time)
            sop.rcvr_t_imu[i] = sop.rcvr_imu_times[row]
            sop.rcvr_v_imu[i] = sop.rcvr_imu_velocities[row]


def _sample_before(times: list[float], time: float) -> int:
    """The row of the latest sample that is not after `time`, or failing that of the oldest."""
    taken = [t for t in times if t] or times
    return times.index(max([t for t in taken if t <= time], default=min(taken)))
