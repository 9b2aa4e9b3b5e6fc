"""The IMU SOP."""

from compool import Compool
from iloads import ILoads
from sops.samples import RawSamples


def imu_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the accumulated counts to velocity, and pass on the attitude."""
    imu, count = pool.imu, iloads.imu_count
    v, q = imu.sel_v_m50_cg, imu.q_fifty_body
    imu.t_imus, x, y, z, q[0], q[1], q[2], q[3] = raw.imu.tolist()
    v[0], v[1], v[2] = count * x, count * y, count * z
