"""Follow COMPOOL variables through a flight. It is no part of the flight's state."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compool import Compool
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.navigation_downlist import DIAGONAL_ONLY, NAVIGATION_DOWNLIST
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.scheduler import SECOND, microseconds
from scenarios.text.errors import InputError, suggestion

DOWNLIST = "DOWNLIST"
Samples = tuple[NDArray[np.float64], dict[str, NDArray[Any]]]
"""Their times, and a column for each element, named as in `R_FILT[0]`."""


def to_trace(names: Iterable[str], pool: Compool) -> dict[str, bool]:
    """The variables that are named, each with whether only its diagonal is wanted."""
    wanted: dict[str, bool] = {}
    for name in (part.strip() for text in names for part in text.split(",")):
        if (key := name.upper()) == DOWNLIST:
            wanted |= {n: n in DIAGONAL_ONLY for n in NAVIGATION_DOWNLIST if n not in wanted}
        elif key not in pool:
            hint = suggestion(key, [*pool, DOWNLIST])
            raise InputError(f"COMPOOL has no variable named {name}{hint}")
        elif isinstance(pool[key], list):
            raise InputError(f"{key} has no fixed length, so it cannot be traced")
        else:
            wanted[key] = False
    return wanted


class Trace:
    """A sample is the variable as the sensor cycle that begins at the sample's time leaves it.

    So it has that instant's sensor readings, and that instant's navigation cycle.
    """

    def __init__(self, flight: Flight, name: str, every: float, is_diagonal: bool) -> None:
        self.name, self._is_diagonal = name, is_diagonal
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
            self._values.append(self._read())

    def columns(self, last_navigation: int) -> Samples:
        """The sensor cycle under way has a sample if it is over, or has had its navigation."""
        present, now = self._flight.next_free_instant, np.asarray(self._read())
        count = bisect_left(self._times, present - SENSOR_CYCLE)
        times, values = self._times[:count], self._values[:count]
        begun = (present - 1) // SENSOR_CYCLE * SENSOR_CYCLE
        if self._is_due(begun) and begun in (last_navigation, present - SENSOR_CYCLE):
            times, values = [*times, begun], [*values, now]
        kind = object if now.dtype.kind == "U" else float
        rows = np.array(values, kind).reshape(len(times), now.size)
        places = (at * 2 if self._is_diagonal else at for at in np.ndindex(now.shape))
        names = [self.name + (str(list(at)) if at else "") for at in places]
        return np.array(times) / SECOND, dict(zip(names, rows.T, strict=True))

    def _read(self) -> Any:
        value = self._flight.pool[self.name]
        return np.diagonal(value).copy() if self._is_diagonal else value

    def _is_due(self, time: int) -> bool:
        return time >= 0 and time % self._every < SENSOR_CYCLE


class Traces:
    def __init__(self, flight: Flight) -> None:
        self._flight = flight
        self._traces: dict[str, Trace] = {}
        self._periods: set[int] = set()
        self._last_step = -1

    def add(self, wanted: Mapping[str, bool], every: float | None = None) -> None:
        """Each takes the place of any earlier trace of its variable. `to_trace` gives `wanted`."""
        flight = self._flight
        every = flight.setup.iloads.dt_nav_state_prop if every is None else every
        added = {name: Trace(flight, name, every, diagonal) for name, diagonal in wanted.items()}
        if flight.clock.in_run:
            raise InputError("trace cannot be called from inside the flight")
        if added and not self._traces:
            self._step_world, flight.world.task = flight.world.task, self._sample
        self._traces |= added
        self._periods.add(microseconds(every))

    def columns(self, cycles: NDArray[np.float64]) -> list[Samples]:
        """`cycles` are the times of navigation so far."""
        last = microseconds(float(cycles[-1])) if len(cycles) else -1
        return [trace.columns(last) for trace in self._traces.values()]

    def _sample(self) -> None:
        time = self._flight.clock.now - SENSOR_CYCLE
        # Most steps have no sample to take or to drop, and a downlist has many traces to ask.
        if time <= self._last_step or any(time % each < SENSOR_CYCLE for each in self._periods):
            for trace in self._traces.values():
                trace.sample()
        self._last_step = time
        self._step_world()
