"""Take apart the samples that arrive every sensor cycle. sops.samples has their layouts."""

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.quaternions import put_quat, quat
from principal_functions.numerics.vectors import put, scale, vec


@kernel
def decode_imu(sample: Array, count: float, velocity: Array, attitude: Array) -> float:
    """Returns the sample's time."""
    put(velocity, scale(count, vec(sample[1:])))
    put_quat(attitude, quat(sample[4:]))
    time: float = sample[0]
    return time


@kernel
def decode_radar(
    sample: Array, range_count: float, rate_count: float, angle_count: float, attitude: Array
) -> tuple[float, float, float, float, float, bool, bool, bool, bool]:
    """Returns the sample's time, its four readings and its four flags."""
    put_quat(attitude, quat(sample[9:]))
    return (
        sample[0],
        sample[1] * range_count,
        sample[2] * rate_count,
        sample[3] * angle_count,
        sample[4] * angle_count,
        sample[5] > 0.0,
        sample[6] > 0.0,
        sample[7] > 0.0,
        sample[8] > 0.0,
    )
