"""Three GPS receivers, each with its own errors."""

import bisect
import math
from typing import Any

import numpy as np

from compool.sensors import Commands
from compool.units import FOOT
from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import mat, rotate, vec
from sops.samples import GPS, GPS_CHANNELS, SENSOR_PERIOD, RawSamples
from sops.simulation.forces import EARTH_SPIN
from sops.simulation.layout import EnvironmentRecord, StateRecord
from sops.simulation.noise import BLOCK, noise_block

_STAGGER = 2
"""Steps between one receiver's solution and the next's."""
_CYCLE = _STAGGER * len(GPS_CHANNELS)
SOLUTION_PERIOD = _CYCLE * SENSOR_PERIOD
_FOM_METRES = (25, 50, 75, 100, 200, 500, 1000, 5000)
"""The greatest expected position error of each figure of merit, from 1."""
_STREAMS = dict.fromkeys(GPS_CHANNELS, 6)
_GOOD = GPS.index("good")


class Receivers:
    """Call `step` for each step of the world in which they have power."""

    def __init__(
        self,
        environment: EnvironmentRecord,
        state: StateRecord,
        seed: int,
        commands: Commands,
        raw: RawSamples,
    ) -> None:
        self._environment, self._state, self._seed = environment, state, seed
        self._commands, self._samples = commands, raw.gps
        self._epoch = float(environment[0].epoch)
        self._block, self._noise = -1, np.empty((0, 0, 0))
        self._solution = np.zeros(6)
        self._errors = np.zeros((len(GPS_CHANNELS), 6))
        self._searched = [0.0] * len(GPS_CHANNELS)
        """The share of its search for satellites that each has done."""
        self._next_step = -1
        expected_error = math.sqrt(3) * environment[0].gps_position_error * FOOT
        self._fom = 1 + bisect.bisect_left(_FOM_METRES, expected_error)

    def step(self, steps: int) -> None:
        """Deliver the solution that is due, for the instant at which the world stands."""
        if steps != self._next_step:  # The power has been off.
            self._searched = [0.0] * len(GPS_CHANNELS)
            self._samples[:, _GOOD] = 0.0
        self._next_step = steps + 1
        if steps % _STAGGER:
            return

        cycle, receiver = divmod(steps // _STAGGER, len(GPS_CHANNELS))
        block, row = divmod(cycle, BLOCK)
        if block != self._block:
            self._block = block
            self._noise = noise_block(self._seed, _STREAMS, block).reshape(BLOCK, -1, 6)
        searched, solution = self._searched[receiver], self._solution
        noise, error = self._noise[row, receiver], self._errors[receiver]
        elapsed = SOLUTION_PERIOD if searched else math.inf
        solve(self._environment, self._state, elapsed, noise, error, solution)

        time = self._epoch + steps * SENSOR_PERIOD
        if searched < 1.0:
            self._searched[receiver] += SOLUTION_PERIOD / self._search_time(time)
        else:
            self._samples[receiver] = time, *solution.tolist(), 1.0, self._fom

    def _search_time(self, time: float) -> float:
        """A receiver that is told roughly where it is knows which satellites to listen for."""
        cmd, env = self._commands, self._environment[0]
        told = cmd.r_gps_ref + (time - cmd.t_gps_ref) * cmd.v_gps_ref
        is_aided = cmd.gps_ref_valid and math.dist(told, self._solution[:3]) < env.gps_aiding_limit
        return float(env.gps_aided_acquisition if is_aided else env.gps_cold_acquisition)

    def snapshot(self) -> dict[str, Any]:
        errors, searched = self._errors.tolist(), list(self._searched)
        return {"errors": errors, "searched": searched, "next_step": self._next_step}

    def restore(self, saved: dict[str, Any]) -> None:
        self._errors[:], self._searched[:] = saved["errors"], saved["searched"]
        self._next_step = int(saved["next_step"])


@kernel
def solve(
    environment: EnvironmentRecord,
    world: StateRecord,
    elapsed: float,
    noise: Array,
    error: Array,
    solution: Array,
) -> None:
    """Let a receiver's Gauss-Markov `error` wander, and add it to the Earth-fixed truth."""
    env, state = environment[0], world[0]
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
