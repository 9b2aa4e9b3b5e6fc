"""The world as the mission sees it: something to step, and to ask for the truth."""

import math
from collections.abc import Iterable
from pkgutil import resolve_name
from typing import Any

import numpy as np

from compool.sensors import Commands
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Array, IntegerArray, Matrix
from principal_functions.numerics.quaternions import from_matrix, put_quat
from principal_functions.numerics.vectors import ZERO, cross, unit, vec
from sops.samples import SENSOR_PERIOD, RawSamples
from sops.sensors import SENSORS
from sops.simulation.layout import NOISE, STATE, EnvironmentRecord
from sops.simulation.motion import coast
from sops.simulation.noise import BLOCK, draw_block, stream
from sops.simulation.sensors import read_coas, read_imu
from sops.simulation.settings import Settings
from sops.simulation.step import step

STEP = SENSOR_PERIOD
_COAST_STEP = 5.0
_MODELS = {row.channel: resolve_name(row.model) for row in SENSORS if row.model}


class World:
    """Every 0.16 s it reads the commands, moves, and refreshes the raw samples."""

    def __init__(
        self,
        environment: EnvironmentRecord,
        orbiter: Array,
        target: Array,
        mass: float,
        seed: int,
        commands: Commands,
        raw: RawSamples,
        settings: Settings,
    ) -> None:
        self.environment, self.state = environment, np.zeros(1, STATE)
        self.step_count, self._coas_marks = np.zeros(1, np.int64), np.zeros(1, np.int64)
        self._seed, self._commands, self._raw = seed, commands, raw
        self._noise, self._noise_block = np.zeros(1, NOISE), -1
        self._draw_noise()

        env, state = environment[0], self.state[0]
        self._epoch = float(env.epoch)
        self.r: Matrix = state.r
        """Positions: the Orbiter's, then the target's."""
        self.v: Matrix = state.v
        self.r[:], self.v[:] = (orbiter[:3], target[:3]), (orbiter[3:], target[3:])
        state.t, state.mass = self._epoch, mass
        state.disturbance = stream(seed, "first disturbance").normal(0.0, env.disturbance, 3)
        for r, v, g in zip(self.r, self.v, state.gravity, strict=True):
            coast(environment, r, v, g, 0.0, self._epoch, 0.0, 0)

        # The flight begins with the overhead windows facing along the orbit.
        y, x = unit(cross(vec(self.v[0]), vec(self.r[0]))), unit(vec(-self.r[0]))
        put_quat(state.q_m50_body, from_matrix((x, y, cross(x, y))))
        state.q_cmd = state.q_m50_body
        read_imu(env, state, ZERO, 0.0, raw.imu)
        shared = settings, environment, self.state, self.step_count, seed, commands, raw
        self._models = {name: model(*shared) for name, model in _MODELS.items()}

    @property
    def steps(self) -> int:
        return self.step_count.item()

    @property
    def gmt(self) -> float:
        return self._epoch + self.steps * STEP

    def step_calls(self, once_moved: Iterable[Call] = ()) -> list[Call]:
        """One step. `once_moved` may put the vehicles elsewhere before the crew looks at them."""
        records = (
            self.environment,
            self.state,
            self.step_count,
            self._noise,
            self._commands,
            self._raw,
        )
        return [
            *(model.step for model in self._models.values()),
            Call(step, *records).then(self._draw_noise),
            *once_moved,
            Call(_has_new_mark, self._commands, self._coas_marks).then(self._take_mark),
        ]

    def _draw_noise(self) -> None:
        if (block := self.steps // BLOCK) != self._noise_block:
            self._noise_block = block
            draw_block(self._seed, block, self._noise)

    def _take_mark(self) -> None:
        cmd, noise = self._commands, stream(self._seed, "coas", self.steps).standard_normal(2)
        self._coas_marks[0] = cmd.coas_marks
        read_coas(self.environment, self.state, cmd.coas_select, noise, self._raw.coas)

    def snapshot(self) -> dict[str, Any]:
        """All that changes. The noise needs nothing but the count of steps."""
        fields = {name: self.state[name][0].tolist() for name in STATE.names or ()}
        saved = {"steps": self.steps, "coas_marks": self._coas_marks.item(), "state": fields}
        return saved | {name: model.snapshot() for name, model in self._models.items()}

    def restore(self, saved: dict[str, Any]) -> None:
        self.step_count[0] = int(saved["steps"])
        self._coas_marks[0] = int(saved.get("coas_marks", 0))
        self._draw_noise()
        for name, model in self._models.items():
            model.restore(saved[name])
        for name, value in saved["state"].items():
            self.state[name][0] = value


@fusable
def _has_new_mark(cmd: Commands, taken: IntegerArray) -> bool:
    return bool(cmd.coas_marks != taken[0])


def coasted(
    environment: EnvironmentRecord, state: Array, cd_area_per_mass: float, t: float, seconds: float
) -> Array:
    """A position and velocity at GMT `t`, moved forwards or backwards under the true forces."""
    result = np.array(state, float)
    steps = math.ceil(abs(seconds) / _COAST_STEP)
    h = seconds / steps if steps else 0.0
    coast(environment, result[:3], result[3:], np.empty(3), cd_area_per_mass, t, h, steps)
    return result
