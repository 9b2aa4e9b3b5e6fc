"""Follow COMPOOL variables through a flight. It is no part of the flight's state."""

import math
from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpc_exec.flight.flight import Flight
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.scheduler import SECOND, microseconds
from scenarios.text.errors import InputError, suggestion

Samples = tuple[NDArray[np.float64], dict[str, NDArray[Any]]]
"""Their times, and a column for each element, named as in `R_FILT[0]`."""


class Trace:
    """A sample is the variable as the sensor cycle that begins at the sample's time leaves it.

    So it has that instant's sensor readings, and that instant's navigation cycle.
    """

    def __init__(self, flight: Flight, name: str, every: float) -> None:
        self.name = name.upper()
        if self.name not in flight.pool:
            hint = suggestion(self.name, flight.pool)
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
        time = self._flight.clock.now - SENSOR_CYCLE
        if self._times and self._times[-1] >= time:  # The flight has gone back.
            kept = bisect_left(self._times, time)
            del self._times[kept:], self._values[kept:]
        if self._is_due(time):
            self._times.append(time)
            self._values.append(self._flight.pool[self.name])

    def columns(self, last_navigation: int) -> Samples:
        """The sensor cycle under way has a sample if it is over, or has had its navigation."""
        present, now = self._flight.next_free_instant, np.asarray(self._flight.pool[self.name])
        count = bisect_left(self._times, present - SENSOR_CYCLE)
        times, values = self._times[:count], self._values[:count]
        begun = (present - 1) // SENSOR_CYCLE * SENSOR_CYCLE
        if self._is_due(begun) and begun in (last_navigation, present - SENSOR_CYCLE):
            times, values = [*times, begun], [*values, now]
        kind = object if now.dtype.kind == "U" else float
        rows = np.array(values, kind).reshape(len(times), now.size)
        names = [self.name + (str(list(at)) if at else "") for at in np.ndindex(now.shape)]
        return np.array(times) / SECOND, dict(zip(names, rows.T, strict=True))

    def _is_due(self, time: int) -> bool:
        return time >= 0 and time % self._every < SENSOR_CYCLE


class Traces:
    def __init__(self, flight: Flight) -> None:
        self.flight = flight
        self._traces: dict[str, Trace] = {}

    def add(self, name: str, every: float) -> None:
        """It takes the place of any earlier trace of that variable."""
        trace = Trace(self.flight, name, every)
        if self.flight.clock.in_run:
            raise InputError("trace cannot be called from inside the flight")
        if not self._traces:
            world = self.flight.world
            self._step_world, world.task = world.task, self._sample
        self._traces[trace.name] = trace

    def columns(self, last_navigation: int) -> list[Samples]:
        return [trace.columns(last_navigation) for trace in self._traces.values()]

    def _sample(self) -> None:
        for trace in self._traces.values():
            trace.sample()
        self._step_world()
