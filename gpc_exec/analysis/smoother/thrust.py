"""The burns that the smoother is told of, by the IMU or by a state file."""

from typing import NamedTuple

import numpy as np

from compool.units import FOOT, MICRO_G
from iloads import ILoads
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.tracking.readings import Samples

_LOOK, _SLICE = 3.84, 0.96
"""Seconds over which thrust is sought in the IMU's samples, and then followed."""
_IMU_SHARE = 5e-4
"""The error of a sensed burn, over its size: the scale factor's and the platform's tilt."""


class Thrust(NamedTuple):
    """One burn. Its acceleration is steady between each of its times and the next."""

    is_targets: bool
    times: Array
    gained: Matrix
    """The velocity gained by each of those times."""
    sigma: float
    """Of the whole velocity change, on each axis."""

    def gained_by(self, times: Array) -> Matrix:
        return np.column_stack([np.interp(times, self.times, axis) for axis in self.gained.T])


def sensed_burns(imu: Samples, iloads: ILoads, start: float, end: float) -> list[Thrust]:
    """As in flight, a gain of a count or two is taken for the accelerometers' bias."""
    start, end = max(start, imu.seconds[0]), min(end, imu.seconds[-1])
    if end <= start:
        return []
    whole = Thrust(False, imu.seconds, imu.values[:, :3] * FOOT, 0.0)
    spacing = float(np.median(np.diff(imu.seconds)))
    looks = np.append(np.arange(start, end - 1e-3, max(_LOOK, spacing)), end)
    gains, spans = np.diff(whole.gained_by(looks), axis=0), np.diff(looks)
    threshold = iloads.imu_nav_accel_thresh * MICRO_G * FOOT
    is_felt = np.linalg.norm(gains, axis=1) > threshold * np.maximum(1, spans / (4 * _LOOK))
    # A burn's first or last moment may fall in the look beside it.
    is_burning = np.convolve(is_felt, np.ones(3))[1:-1] > 0
    bias = gains[~is_burning].sum(axis=0) / max(spans[~is_burning].sum(), _LOOK)
    edges = looks[np.flatnonzero(np.diff(is_burning, prepend=False, append=False))]
    burns = []
    for first, last in edges.reshape(-1, 2):
        times = np.linspace(first, last, max(1, round((last - first) / max(_SLICE, spacing))) + 1)
        gained = whole.gained_by(times) - bias * (times - first)[:, None]
        gained -= gained[0]
        # The threshold is about two counts, and each end of the burn is rounded to one.
        sigma = np.hypot(threshold / 4, _IMU_SHARE * np.linalg.norm(gained[-1]))
        burns.append(Thrust(False, times, gained, float(sigma)))
    return burns
