"""Latch the GPS receivers' solutions."""

from principal_functions.numerics.arrays import Array, IntegerArray, Matrix
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.vectors import put, vec
from sops.samples import WORST_FOM


@kernel
def latch_solutions(
    samples: Matrix,
    fom_limit: int,
    imu_history: Matrix,
    t_imus: float,
    v_imus: Array,
    times: Array,
    r_ecef: Matrix,
    v_ecef: Matrix,
    good: IntegerArray,
    fom: IntegerArray,
    fail_fom: IntegerArray,
    t_imu: Array,
    v_imu: Matrix,
) -> None:
    """`samples` and all from `times` on have a row for each receiver."""
    for row in range(len(imu_history) - 1, 0, -1):
        imu_history[row, 0] = imu_history[row - 1, 0]
        put(imu_history[row, 1:], vec(imu_history[row - 1, 1:]))
    imu_history[0, 0] = t_imus
    put(imu_history[0, 1:], vec(v_imus))

    for i in range(len(samples)):
        time, is_good, merit = samples[i, 0], samples[i, 7] > 0.0, samples[i, 8]
        good[i] = 1 if is_good else 0
        if is_good and time != times[i]:
            times[i], before = time, _sample_before(imu_history, time)
            put(r_ecef[i], vec(samples[i, 1:4]))
            put(v_ecef[i], vec(samples[i, 4:7]))
            fom[i] = int(merit) if 0.0 <= merit < WORST_FOM else WORST_FOM
            fail_fom[i] = 1 if fom[i] > fom_limit else 0
            t_imu[i] = before[0]
            put(v_imu[i], vec(before[1:]))


@subroutine
def _sample_before(imu_history: Matrix, time: float) -> Array:
    """The latest sample that is not after `time`, or failing that the oldest."""
    row = 0
    while imu_history[row, 0] > time and row + 1 < len(imu_history) and imu_history[row + 1, 0]:
        row += 1
    sample: Array = imu_history[row]
    return sample
