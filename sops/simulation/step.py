"""One sensor cycle of the whole world."""

import math

from compool.sensors import Commands
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.numerics.arrays import IntegerArray
from principal_functions.numerics.quaternions import put_quat, quat
from sops.samples import SENSOR_PERIOD, RawSamples
from sops.simulation.layout import EnvironmentRecord, NoiseRecord, StateRecord
from sops.simulation.motion import move
from sops.simulation.noise import BLOCK
from sops.simulation.sensors import (
    read_imu,
    read_radar,
    read_radar_test_target,
    read_star_tracker,
)


@fusable
def step(
    environment: EnvironmentRecord,
    world: StateRecord,
    steps: IntegerArray,
    noise: NoiseRecord,
    cmd: Commands,
    raw: RawSamples,
) -> bool:
    """Advance under the old commands, then take up the new ones. True if the noise is used up.

    The radar and the tracker deliver what they saw at the start of the step, a cycle late.
    `steps` holds the number made so far, which gives the time and the row of noise.
    """
    env, state, draws, h, row = environment[0], world[0], noise[0], SENSOR_PERIOD, steps[0] % BLOCK
    in_tracker = draws["star tracker -Y"] if state.st_select == 1 else draws["star tracker -Z"]
    if cmd.rr_test_cmd:
        read_radar_test_target(env, state, raw.radar)
    else:
        read_radar(env, state, cmd.ku_ant_ena, draws.radar[row], h, raw.radar)
    read_star_tracker(env, state, in_tracker[row], h, raw.tracker)
    gained = move(env, state, draws.disturbance[row], h)
    steps[0] += 1
    state.t = env.epoch + steps[0] * h
    read_imu(env, state, gained, h, raw.imu)

    # A user's task can command anything, and the vehicle does only what it can.
    q0, q1, q2, q3 = quat(cmd.q_cmd)
    turning = cmd.attitude_commanded and 0.0 < q0 * q0 + q1 * q1 + q2 * q2 + q3 * q3 < math.inf
    put_quat(state.q_cmd, quat(cmd.q_cmd) if turning else quat(state.q_m50_body))
    for axis in range(3):
        state.rcs_on_time[axis] = _or_zero(cmd.rcs_on_time[axis])
    state.t_fire = cmd.t_fire if math.isfinite(cmd.t_fire) else math.inf
    state.oms_on_time = max(_or_zero(cmd.oms_on_time), 0.0)
    state.oms_engines = min(max(cmd.oms_engines, 0), 2)
    st_select = cmd.st_select if 1 <= cmd.st_select <= 2 else 0
    if st_select != state.st_select or cmd.st_break_tracks != state.st_break_tracks:
        state.st_select, state.st_break_tracks = st_select, cmd.st_break_tracks
        state.st_star[:], state.st_in_view = 0.0, 0.0
    return bool(row == BLOCK - 1)


@subroutine
def _or_zero(seconds: float) -> float:
    return seconds if math.isfinite(seconds) else 0.0
