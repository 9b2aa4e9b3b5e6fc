"""The world as the mission sees it: something to step, and to ask for the truth."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from compool.sensors import Commands
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import from_matrix, put_quat
from principal_functions.numerics.vectors import ZERO, cross, unit, vec
from sops.samples import SENSOR_PERIOD, RawSamples
from sops.simulation.gps import Receivers
from sops.simulation.layout import NOISE_STREAMS, STATE, EnvironmentRecord, Noise
from sops.simulation.motion import coast
from sops.simulation.noise import BLOCK, noise_streams, stream
from sops.simulation.sensors import read_coas, read_imu
from sops.simulation.step import step

if TYPE_CHECKING:
    from sops.simulation.rigid.body import RigidBody

STEP = SENSOR_PERIOD
_COAST_STEP = 5.0


class World:
    """Call `step` every 0.16 s. It reads the commands and refreshes the raw samples."""

    def __init__(
        self,
        environment: EnvironmentRecord,
        orbiter: Array,
        target: Array,
        mass: float,
        seed: int,
        commands: Commands,
        raw: RawSamples,
    ) -> None:
        self.environment, self.state = environment, np.zeros(1, STATE)
        self._steps, self._coas_marks = np.zeros(1, np.int64), 0
        self._seed, self._commands, self._raw = seed, commands, raw
        self._first_step = -BLOCK
        """The first step of the block of noise in hand."""
        self._step: Callable[[], None]
        """The kernel, bound to that block."""
        self.body: RigidBody | None = None
        """The active vehicle, if it has jets of its own."""
        self.on_moved: Callable[[], None] | None = None
        """Called in each step, so that another simulator can say where the vehicles went."""
        self._gps = Receivers(environment, self.state, seed, commands, raw)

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

    @property
    def steps(self) -> int:
        return self._steps.item()

    @property
    def gmt(self) -> float:
        return self._epoch + self.steps * STEP

    def step(self) -> None:
        steps, cmd = self._steps.item(), self._commands
        if not 0 <= steps - self._first_step < BLOCK:
            self._draw_noise(steps // BLOCK)
        if cmd.gps_power:
            self._gps.step(steps)
        self._step()
        if self.on_moved is not None:
            self.on_moved()
        if cmd.coas_marks != self._coas_marks:
            self._coas_marks = cmd.coas_marks
            noise = stream(self._seed, "coas", self.steps).standard_normal(2)
            read_coas(self.environment, self.state, cmd.coas_select, noise, self._raw.coas)

    def steady_step(self, count: int) -> tuple[Callable[[], None]] | None:
        """The kernel's call, if that is all there is to the next `count` steps."""
        cmd = self._commands
        if cmd.gps_power or self.on_moved or cmd.coas_marks != self._coas_marks:
            return None
        has_noise = 0 <= self._steps.item() - self._first_step <= BLOCK - count
        return (self._step,) if has_noise else None

    def _draw_noise(self, block: int) -> None:
        raw, noise = self._raw, cast(Noise, noise_streams(self._seed, NOISE_STREAMS, block))
        given = self.environment, self.state, self._steps, STEP, noise, self._commands.record
        self._first_step = block * BLOCK
        self._step = partial(step, *given, raw.imu, raw.radar, raw.tracker)

    def snapshot(self) -> dict[str, Any]:
        """All that changes. The noise needs nothing but the count of steps."""
        fields = {name: self.state[name][0].tolist() for name in STATE.names or ()}
        gps = self._gps.snapshot()
        return {"steps": self.steps, "coas_marks": self._coas_marks, "state": fields, "gps": gps}

    def restore(self, saved: dict[str, Any]) -> None:
        self._steps[0] = int(saved["steps"])
        self._coas_marks = int(saved.get("coas_marks", 0))
        self._gps.restore(saved["gps"])
        for name, value in saved["state"].items():
            self.state[name][0] = value


def coasted(
    environment: EnvironmentRecord, state: Array, cd_area_per_mass: float, t: float, seconds: float
) -> Array:
    """A position and velocity at GMT `t`, moved forwards or backwards under the true forces."""
    result = np.array(state, float)
    steps = math.ceil(abs(seconds) / _COAST_STEP)
    h = seconds / steps if steps else 0.0
    coast(environment, result[:3], result[3:], np.empty(3), cd_area_per_mass, t, h, steps)
    return result
