"""Three GPS receivers, each with its own errors."""

import bisect
import math
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool.sensors import Commands
from compool.units import FOOT
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Array, IntegerArray, Record, record_dtype
from principal_functions.numerics.vectors import Vec, along, copy_into, mat, norm, rotate, sub, vec
from sops.samples import CHANNELS, SENSOR_PERIOD, RawSamples
from sops.sensors import GPS_CHANNELS
from sops.simulation.forces import EARTH_SPIN
from sops.simulation.layout import EnvironmentRecord, StateRecord
from sops.simulation.noise import BLOCK, draw_block
from sops.simulation.sensor_model import SensorModel

_STAGGER = 2
"""Steps between one receiver's solution and the next's."""
_CYCLE = _STAGGER * len(GPS_CHANNELS)
SOLUTION_PERIOD = _CYCLE * SENSOR_PERIOD
_FOM_METRES = (25, 50, 75, 100, 200, 500, 1000, 5000)
"""The greatest expected position error of each figure of merit, from 1."""
_GOOD, _COUNT = CHANNELS["gps1"].index("good"), len(GPS_CHANNELS)

_NOISE = record_dtype(*((name, float, (BLOCK, 6)) for name in GPS_CHANNELS))
_RECEIVERS = record_dtype(
    *(("errors", float, (_COUNT, 6)), ("solution", float, 6), ("fom", int), ("next_step", int)),
    # The share of its search for satellites that each has done.
    ("searched", float, _COUNT),
    *(("block", int), ("noise", float, (_COUNT, BLOCK, 6))),
)
_ReceiversRecord: TypeAlias = Annotated[NDArray[Any], _RECEIVERS, 1]


class Receivers(SensorModel):
    def __post_init__(self) -> None:
        record = np.zeros(1, _RECEIVERS)
        self._now = record[0]
        expected_error = math.sqrt(3) * self.environment[0].gps_position_error * FOOT
        self._now.fom = 1 + bisect.bisect_left(_FOM_METRES, expected_error)
        self._now.block = self._now.next_step = -1
        records = self.environment, self.state, self.steps, self.commands, self.raw
        self.step = Call(_step, record, *records).then(self._draw_noise)

    def _draw_noise(self) -> None:
        self._now.block = block = self.steps.item() // _CYCLE // BLOCK
        draw_block(self.seed, block, self._now.noise.reshape(-1).view(_NOISE))
        self.step()

    def snapshot(self) -> dict[str, Any]:
        return {name: self._now[name].tolist() for name in ("errors", "searched", "next_step")}

    def restore(self, saved: dict[str, Any]) -> None:
        self._now.errors, self._now.searched = saved["errors"], saved["searched"]
        self._now.next_step = int(saved["next_step"])


@fusable
def _step(
    record: _ReceiversRecord,
    environment: EnvironmentRecord,
    world: StateRecord,
    count: IntegerArray,
    cmd: Commands,
    raw: RawSamples,
) -> bool:
    """Deliver the solution that is due now. True, with nothing done, if it lacks the noise."""
    receivers, env, steps = record[0], environment[0], count[0]
    if not cmd.gps_power:
        return False
    if steps // _CYCLE // BLOCK != receivers.block:
        return True
    if steps != receivers.next_step:  # The power has been off.
        for i in range(_COUNT):
            receivers.searched[i] = raw.gps[i, _GOOD] = 0.0
    receivers.next_step = steps + 1
    if steps % _STAGGER:
        return False

    i, solution = steps // _STAGGER % _COUNT, receivers.solution
    elapsed = SOLUTION_PERIOD if receivers.searched[i] else math.inf
    noise = receivers.noise[i, steps // _CYCLE % BLOCK]
    _solve(env, world[0], elapsed, noise, receivers.errors[i], solution)
    time = env.epoch + steps * SENSOR_PERIOD
    if receivers.searched[i] < 1.0:
        receivers.searched[i] += SOLUTION_PERIOD / _search_time(env, cmd, time, vec(solution))
    else:
        raw.gps[i, 0], raw.gps[i, _GOOD], raw.gps[i, _GOOD + 1] = time, 1.0, receivers.fom
        copy_into(raw.gps[i, 1:_GOOD], solution)
    return False


@subroutine
def _search_time(env: Record, cmd: Commands, time: float, position: Vec) -> float:
    """A receiver that is told roughly where it is knows which satellites to listen for."""
    told = along(vec(cmd.r_gps_ref), time - cmd.t_gps_ref, vec(cmd.v_gps_ref))
    is_aided = cmd.gps_ref_valid and norm(sub(told, position)) < env.gps_aiding_limit
    return float(env.gps_aided_acquisition if is_aided else env.gps_cold_acquisition)


@subroutine
def _solve(
    env: Record, state: Record, elapsed: float, noise: Array, error: Array, solution: Array
) -> None:
    """Let a receiver's Gauss-Markov `error` wander, and add it to the Earth-fixed truth."""
    turned = EARTH_SPIN * (state.t - env.epoch)
    cos, sin, to_earth = math.cos(turned), math.sin(turned), mat(env.m50_to_earth)
    r, v = rotate(to_earth, vec(state.r[0])), rotate(to_earth, vec(state.v[0]))
    x, y = cos * r[0] + sin * r[1], cos * r[1] - sin * r[0]
    vx, vy = cos * v[0] + sin * v[1] + EARTH_SPIN * y, cos * v[1] - sin * v[0] - EARTH_SPIN * x

    for i, true in enumerate((x, y, r[2], vx, vy, v[2])):
        sigma = env.gps_position_error if i < 3 else env.gps_velocity_error
        kept = math.exp(-elapsed / (env.gps_position_time if i < 3 else env.gps_velocity_time))
        error[i] = kept * error[i] + sigma * math.sqrt(1.0 - kept * kept) * noise[i]
        solution[i] = true + error[i]
