"""One sensor cycle of the whole world."""

import math

from principal_functions.numerics.arrays import Array, IntegerArray, Matrix
from principal_functions.numerics.jit import kernel, subroutine
from principal_functions.numerics.quaternions import put_quat, quat
from sops.simulation.kernels.layout import EnvironmentRecord, StateRecord
from sops.simulation.kernels.motion import move
from sops.simulation.kernels.sensors import (
    read_imu,
    read_radar,
    read_radar_test_target,
    read_star_tracker,
)


@kernel
def step(
    environment: EnvironmentRecord,
    world: StateRecord,
    steps: IntegerArray,
    h: float,
    noise_block: Matrix,
    attitude_commanded: bool,
    q_cmd: Array,
    t_fire: float,
    rcs_on_time: Array,
    oms_on_time: float,
    oms_engines: int,
    radar_on: bool,
    radar_testing: bool,
    st_select: int,
    st_break_tracks: int,
    imu: Array,
    radar: Array,
    tracker: Array,
) -> None:
    """Advance by `h` under the old commands, then take up the new ones.

    The radar and the tracker deliver what they saw at the start of the step, a cycle late.
    `steps` holds the number made so far, which gives the time and the row of noise.
    """
    env, state, noise = environment[0], world[0], noise_block[steps[0] % len(noise_block)]
    if radar_testing:
        read_radar_test_target(env, state, radar)
    else:
        read_radar(env, state, radar_on, noise, h, radar)
    read_star_tracker(env, state, noise, h, tracker)
    gained = move(env, state, noise, h)
    steps[0] += 1
    state.t = env.epoch + steps[0] * h
    read_imu(env, state, gained, h, imu)

    # A user's task can command anything, and the vehicle does only what it can.
    q0, q1, q2, q3 = quat(q_cmd)
    turning = attitude_commanded and 0.0 < q0 * q0 + q1 * q1 + q2 * q2 + q3 * q3 < math.inf
    put_quat(state.q_cmd, quat(q_cmd) if turning else quat(state.q_m50_body))
    for axis in range(3):
        state.rcs_on_time[axis] = _or_zero(rcs_on_time[axis])
    state.t_fire = t_fire if math.isfinite(t_fire) else math.inf
    state.oms_on_time = max(_or_zero(oms_on_time), 0.0)
    state.oms_engines = min(max(oms_engines, 0), 2)
    if not 1 <= st_select <= 2:
        st_select = 0
    if st_select != state.st_select or st_break_tracks != state.st_break_tracks:
        state.st_select, state.st_break_tracks, state.st_in_view = st_select, st_break_tracks, 0.0
        state.st_star[:] = 0.0


@subroutine
def _or_zero(seconds: float) -> float:
    return seconds if math.isfinite(seconds) else 0.0
