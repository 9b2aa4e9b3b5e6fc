"""The SOPs' work on the samples of every sensor cycle. sops.samples has the samples' layouts."""

from principal_functions.kernels.coordinates import quat_to_mat
from principal_functions.kernels.records import PoolRecord
from principal_functions.numerics.arrays import Array, Matrices
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import mat, product, put, put_block, scale, vec


@kernel
def decode_imu(sample: Array, count: float, pool: PoolRecord) -> None:
    """Scale the accumulated counts to velocity, and pass on the attitude."""
    imu = pool.imu
    imu.t_imus = sample[0]
    put(imu.sel_v_m50_cg, scale(count, vec(sample[1:])))
    for i in range(4):
        imu.q_fifty_body[i] = sample[4 + i]


@kernel
def decode_radar(
    sample: Array, range_count: float, rate_count: float, angle_count: float, pool: PoolRecord
) -> None:
    """Scale a new sample's counts, and pass on the radar's own word on which are valid."""
    radar = pool.radar
    if sample[0] == radar.rr_time:
        return
    radar.rr_time = sample[0]
    radar.rr_range, radar.rr_range_rate = sample[1] * range_count, sample[2] * rate_count
    radar.rr_roll, radar.rr_pitch = sample[3] * angle_count, sample[4] * angle_count
    radar.rr_range_good, radar.rr_rate_good = sample[5] > 0.0, sample[6] > 0.0
    radar.rr_angles_good, radar.rr_self_test = sample[7] > 0.0, sample[8] > 0.0
    for i in range(4):
        radar.rr_q_m50_body[i] = sample[9 + i]


@kernel
def decode_tracker(
    sample: Array, count: float, body_to_trackers: Matrices, pool: PoolRecord
) -> None:
    """Shake off a false target. If the tracker is locked, scale its angles and find its axes."""
    tracker, selected = pool.tracker, pool.cmd.st_select
    if pool.mark.false_targ and 1 <= selected <= 2:
        pool.mark.false_targ = False
        pool.cmd.st_break_tracks += 1
    tracker.st_target_track = 1 <= selected <= 2
    if not tracker.st_target_track:
        tracker.st_good = False
        return
    tracker.st_time = sample[0]
    tracker.st_good = sample[2] > 0.0 and sample[1] == selected
    if tracker.st_good:
        tracker.st_horizontal, tracker.st_vertical = sample[3] * count, sample[4] * count
        m50_to_sensor = product(mat(body_to_trackers[selected - 1]), quat_to_mat(sample[5:]))
        put_block(tracker.st_m50_to_sensor, 0, 0, m50_to_sensor)
