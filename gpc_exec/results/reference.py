"""Two ephemerides of the user's, taken as the truth against which an estimate is scored."""

import math
import os
from typing import NamedTuple

import numpy as np

from gpc_exec.flight.flight import Flight
from gpc_exec.flight.telemetry import TRUE_ORBITS
from gpc_exec.results.history import Track
from gpc_exec.scheduler import SECOND
from principal_functions.numerics.arrays import Array, Matrix
from scenarios.formats.ephemerides import Ephemeris, read_ephemeris
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location

_STEP = 20.0
_OVERHANG = 65.0
"""Seconds that it may lack at either end. A replay begins a minute before its first sample."""


class Reference(NamedTuple):
    orbiter: Ephemeris
    target: Ephemeris

    def track(self, epoch: Epoch, start: float, end: float) -> Track:
        first = max(start, *(each.start - epoch for each in self))
        last = min(end, *(each.stop - epoch for each in self))
        for each in self:
            lacks = max(each.start - epoch - start, end - (each.stop - epoch))
            if lacks > _OVERHANG or last <= first:
                cause = (
                    f"the reference runs from {each.start} to {each.stop} UTC, and must cover "
                    f"{epoch + start} to {epoch + end}"
                )
                raise InputError(cause, Location(each.file))
        times = np.linspace(first, last, math.ceil((last - first) / _STEP) + 1)
        return Track(times, *(states_at(each, epoch, times) for each in self))

    def score(self, flight: Flight) -> None:
        """Make it the truth in a replay's results."""
        time, orbiter, target = self.track(flight.setup.epoch, 0, flight.surroundings.end / SECOND)
        r, v = (np.hstack([orbiter[:, part], target[:, part]]) for part in (slice(3), slice(3, 6)))
        flight.surroundings.reference = {TRUE_ORBITS: {"time": time, "r": r, "v": v}}


def states_at(ephemeris: Ephemeris, epoch: Epoch, times: Array) -> Matrix:
    states = (ephemeris.state_at(epoch + time) for time in times.tolist())
    return np.array([np.concatenate([state.r, state.v]) for state in states])


def read_reference(
    orbiter: str | os.PathLike[str] | None, target: str | os.PathLike[str] | None
) -> Reference | None:
    if orbiter is None and target is None:
        return None
    if orbiter is None or target is None:
        raise InputError("a reference needs both --true-orbiter and --true-target")
    return Reference(read_ephemeris(orbiter), read_ephemeris(target))
