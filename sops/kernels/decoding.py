"""Take apart the samples that arrive every sensor cycle. sops.samples has their layouts."""

from principal_functions.kernels.coordinates import quat_to_mat
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import mat, product, put, put_block, scale, vec


@kernel
def decode_imu(sample: Array, count: float, velocity: Array, attitude: Array) -> float:
    """Returns the sample's time."""
    put(velocity, scale(count, vec(sample[1:])))
    for i in range(4):
        attitude[i] = sample[4 + i]
    time: float = sample[0]
    return time


@kernel
def decode_radar(
    sample: Array, range_count: float, rate_count: float, angle_count: float, attitude: Array
) -> tuple[float, float, float, float, float, bool, bool, bool, bool]:
    """Returns the sample's time, its four readings and its four flags."""
    for i in range(4):
        attitude[i] = sample[9 + i]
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


@kernel
def decode_tracker(
    sample: Array, selected: int, count: float, body_to_tracker: Matrix, m50_to_tracker: Matrix
) -> tuple[float, bool, float, float]:
    """Returns the sample's time, whether the selected tracker is locked, and its angles."""
    is_good = sample[2] > 0.0 and sample[1] == selected
    if is_good:
        put_block(m50_to_tracker, 0, 0, product(mat(body_to_tracker), quat_to_mat(sample[5:])))
    return sample[0], is_good, sample[3] * count, sample[4] * count
