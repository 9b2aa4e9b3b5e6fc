"""IMU samples at the GPC's own rate, from a log at any rate, or from none."""

from collections import Counter

import numpy as np

from gpc_exec.surroundings.tracking.queue import USED
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.tracking.readings import Samples
from sops.samples import SENSOR_PERIOD

_BLOCK = 3000
_COASTING = Samples(np.zeros(1), np.array([[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]]), 0)


class InertialFeed:
    """Velocity and attitude are interpolated between samples, and held beyond the ends."""

    def __init__(self, samples: Samples | None, gmt: float, count: float) -> None:
        self.has_data, self._gmt, self._count = samples is not None, gmt, count
        self._seconds, values, _ = samples or _COASTING
        velocity, q = values[:, :3] - values[0, :3], values[:, 3:]
        # A quaternion and its negative are one attitude, but half way between them is none.
        signs = np.cumprod(np.where(np.sum(q[1:] * q[:-1], axis=1) < 0, -1.0, 1.0))
        self._columns = np.vstack([velocity.T, q.T * np.append(1.0, signs)])
        self._first, self._block = 0, np.empty((0, 8))

    def sample(self, cycle: int) -> Array:
        if not 0 <= cycle - self._first < len(self._block):
            seconds = np.round((cycle + np.arange(_BLOCK)) * SENSOR_PERIOD, 6)
            rows = self._at(seconds)
            rows[:, :3] = np.rint(rows[:, :3] / self._count)
            self._first, self._block = cycle, np.column_stack([self._gmt + seconds, rows])
        sample: Array = self._block[cycle - self._first]
        return sample

    def attitude(self, time: float) -> Array:
        return self._at(np.array([time]))[0, 3:]

    def fates(self, now: float) -> Counter[str]:
        """A sample is used if a sensor cycle falls between its neighbours."""
        cycles = np.floor(self._seconds / SENSOR_PERIOD + 1e-6)
        is_used = np.ones(len(cycles), bool)
        is_used[1:-1] = cycles[2:] > cycles[:-2]
        reached = self._seconds <= now
        used, due = int(is_used[reached].sum()), int(reached.sum())
        return Counter({USED: used, "superseded": due - used, "not_reached": len(cycles) - due})

    def _at(self, seconds: Array) -> Matrix:
        rows = np.column_stack([np.interp(seconds, self._seconds, c) for c in self._columns])
        rows[:, 3:] /= np.linalg.norm(rows[:, 3:], axis=1, keepdims=True)
        return rows
