"""One sensor cycle of the whole world."""

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.quaternions import put_quat, quat
from principal_functions.numerics.vectors import put, vec
from sops.simulation.kernels.layout import EnvironmentRecord, StateRecord
from sops.simulation.kernels.motion import move
from sops.simulation.kernels.sensors import read_imu, read_radar, read_star_tracker


@kernel
def step(
    environment: EnvironmentRecord,
    world: StateRecord,
    t: float,
    h: float,
    noise_block: Matrix,
    noise_row: int,
    attitude_commanded: bool,
    q_cmd: Array,
    t_fire: float,
    rcs_on_time: Array,
    oms_on_time: float,
    oms_engines: int,
    radar_on: bool,
    st_select: int,
    st_break_tracks: int,
    imu: Array,
    radar: Array,
    tracker: Array,
) -> None:
    """Advance by `h` to GMT `t` under the old commands, then take up the new ones.

    The radar and the tracker deliver what they saw at the start of the step, a cycle late.
    """
    env, state, noise = environment[0], world[0], noise_block[noise_row]
    read_radar(env, state, radar_on, noise, h, radar)
    read_star_tracker(env, state, noise, h, tracker)
    gained = move(env, state, noise, h)
    state.t = t
    read_imu(env, state, gained, h, imu)

    put_quat(state.q_cmd, quat(q_cmd) if attitude_commanded else quat(state.q_m50_body))
    put(state.rcs_on_time, vec(rcs_on_time))
    state.t_fire, state.oms_on_time, state.oms_engines = t_fire, oms_on_time, oms_engines
    if st_select != state.st_select or st_break_tracks != state.st_break_tracks:
        state.st_select, state.st_break_tracks, state.st_in_view = st_select, st_break_tracks, 0.0
