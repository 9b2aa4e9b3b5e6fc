"""The IMU SOP."""

from collections.abc import Callable
from functools import partial

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_imu
from sops.samples import RawSamples


def imu_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the accumulated counts to velocity, and pass on the attitude."""
    decode_imu(raw.imu, iloads.imu_count, pool.record)


def steady_imu_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> Callable[[], None]:
    """The same call with its arguments bound, for gpc_exec.flight.sensor_cycles."""
    return partial(decode_imu, raw.imu, iloads.imu_count, pool.record)
