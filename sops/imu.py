"""The IMU SOP."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.numerics.vectors import copy_into, put, scale, vec
from sops.samples import RawSamples


@fusable
def imu_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the accumulated counts to velocity, and pass on the attitude."""
    imu, sample = pool.imu, raw.imu
    imu.t_imus = sample[0]
    put(imu.sel_v_m50_cg, scale(iloads.imu_count, vec(sample[1:])))
    copy_into(imu.q_fifty_body, sample[4:])
