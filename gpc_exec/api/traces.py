"""Follow COMPOOL variables through a flight. It is no part of the flight's state."""

import math
from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compool import variables
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.scheduler import SECOND, microseconds
from scenarios.text.errors import InputError, suggestion


class Trace:
    """A sample is the variable as the sensor cycle that begins at the sample's time leaves it.

    So it has that instant's sensor readings, and that instant's navigation cycle.
    """

    def __init__(self, flight: Flight, name: str, every: float) -> None:
        self.name = name.upper()
        if self.name not in variables():
            hint = suggestion(self.name, variables())
            raise InputError(f"COMPOOL has no variable named {name}{hint}")
        if isinstance(flight.pool[name], list):
            raise InputError(f"{self.name} has no fixed length, so it cannot be traced")
        if not SENSOR_CYCLE / SECOND <= every < math.inf:
            least = SENSOR_CYCLE / SECOND
            raise InputError(f"trace samples at most every {least:g} s, not every {every:g} s")
        self._flight, self._every = flight, microseconds(every)
        self._times: list[int] = []
        self._values: list[Any] = []

    def sample(self) -> None:
        """Call just before each step of the world."""
        time = self._flight.executive.now - SENSOR_CYCLE
        if self._times and self._times[-1] >= time:  # The flight has gone back.
            kept = bisect_left(self._times, time)
            del self._times[kept:], self._values[kept:]
        if time % self._every < SENSOR_CYCLE:
            self._times.append(time)
            self._values.append(self._flight.pool[self.name])

    def columns(self) -> tuple[NDArray[np.float64], dict[str, NDArray[Any]]]:
        """The samples' times, and a column for each element, named as in `R_FILT[0]`."""
        count = bisect_left(self._times, self._flight.next_free_instant - SENSOR_CYCLE)
        now = np.asarray(self._flight.pool[self.name])
        kind = object if now.dtype.kind == "U" else float
        rows = np.array(self._values[:count], kind).reshape(count, now.size)
        names = [self.name + (str(list(at)) if at else "") for at in np.ndindex(now.shape)]
        return np.array(self._times[:count]) / SECOND, dict(zip(names, rows.T, strict=True))


class Traces:
    def __init__(self, flight: Flight) -> None:
        self.flight = flight
        self._traces: dict[str, Trace] = {}

    def add(self, name: str, every: float) -> None:
        """It takes the place of any earlier trace of that variable."""
        trace = Trace(self.flight, name, every)
        if self.flight.executive.in_run:
            raise InputError("trace cannot be called from inside the flight")
        if not self._traces:
            world = self.flight.executive.processes["WORLD"]
            self._step_world, world.task = world.task, self._sample
        self._traces[trace.name] = trace

    def columns(self) -> list[tuple[NDArray[np.float64], dict[str, NDArray[Any]]]]:
        return [trace.columns() for trace in self._traces.values()]

    def _sample(self) -> None:
        for trace in self._traces.values():
            trace.sample()
        self._step_world()
