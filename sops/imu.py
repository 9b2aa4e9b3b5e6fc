"""The IMU SOP."""

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_imu
from sops.samples import RawSamples


def imu_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the accumulated counts to velocity, and pass on the attitude."""
    imu = pool.imu
    imu.t_imus = decode_imu(raw.imu, iloads.imu_count, imu.sel_v_m50_cg, imu.q_fifty_body)
