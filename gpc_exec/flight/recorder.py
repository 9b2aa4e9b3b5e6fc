"""Gather what goes into the GPC and what comes out, and pass it on in batches."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from gpc_exec.computer.computer import Computer
from gpc_exec.flight.changes import SOP_VARIABLES, keep_changes
from gpc_exec.flight.downlists import unused_channels
from gpc_exec.flight.table import Layout, Table
from gpc_exec.scheduler import SECOND, microseconds
from principal_functions.numerics.arrays import Matrix
from sops.samples import CHANNELS, SENSOR_PERIOD, SPANS

SENSORS, SOP_OUTPUTS = "/sensors/", "/flight/sops"
SENSOR_CYCLE = microseconds(SENSOR_PERIOD)
_USUAL_CYCLES = 4096
"""More than come between two batches, unless nobody asks for one."""


class Series(NamedTuple):
    """Rows of numbers on one topic, each with the executive's time."""

    layout: Layout
    times: NDArray[np.int64]
    rows: Matrix


@dataclass(frozen=True)
class Batch:
    series: dict[str, Series]
    actions: list[tuple[int, dict[str, Any]]]


class Sink(Protocol):
    def take(self, batch: Batch) -> None:
        """Use it now, for its rows will be written over."""

    def mark(self) -> Any:
        """Something that says how much it has taken."""

    def rewind(self, mark: Any) -> None:
        """Forget all that it took after a mark."""


class Recorder:
    """Sensor samples and SOP outputs are kept only when they change."""

    def __init__(
        self, computer: Computer, tables: Mapping[str, Table], steps: Callable[[], int]
    ) -> None:
        self.sinks: list[Sink] = []
        unused = unused_channels(computer.iloads)
        last_used = [name for name in CHANNELS if name not in unused][-1]
        names = [name for name in CHANNELS if SPANS[name].start < SPANS[last_used].stop]
        self._channels = {SENSORS + name: CHANNELS[name] for name in names}
        self._channels[SOP_OUTPUTS] = SOP_VARIABLES
        self._unused = {SENSORS + name for name in unused}
        starts = np.cumsum([0, *map(len, self._channels.values())], dtype=np.int64)
        pool, frame = computer.pool, computer.raw.frame[: SPANS[last_used].stop]
        self._sources = frame, pool, starts, np.zeros(starts[-1])
        self._last, self._counts = np.zeros(starts[-1]), np.zeros(len(starts), np.int64)
        self._kept, self._promised = np.empty((len(self._channels), 0)), 0
        self._make_room(_USUAL_CYCLES)
        self._tables, self._steps = tables, steps
        self._actions: list[tuple[int, dict[str, Any]]] = []
        self._rows_sent = dict.fromkeys(tables, 0)

        self.keeper(1)()  # The samples of the start. No SOP has yet seen them.
        self._counts[-2], self._last[len(frame) :] = 0, 0.0

    def keeper(self, cycles: int) -> Callable[[], None]:
        """What to call after each of so many steps of the world.

        It keeps the new samples, and what the SOPs made of the old.
        """
        self._promised += cycles
        if self._promised > self._room:
            self._make_room(2 * self._promised)
        return self._keep

    def _make_room(self, cycles: int) -> None:
        widest = 1 + max(map(len, self._channels.values()))
        old, self._kept = self._kept, np.empty((len(self._channels), cycles * widest))
        self._kept[:, : old.shape[1]], self._room = old, cycles
        self._keep = partial(keep_changes, *self._sources, self._last, self._kept, self._counts)

    def recording(self, step: Callable[[], None]) -> Callable[[], None]:
        """A world's step that is also recorded."""

        def recorded_step() -> None:
            try:
                step()
            finally:
                self.keeper(1)()

        return recorded_step

    def note(self, time: int, action: dict[str, Any]) -> None:
        self._actions.append((time, action))

    def flush(self) -> None:
        series, (*counts, cycles) = {}, self._counts.tolist()
        first = self._steps() + 1 - cycles
        channels = zip(self._channels.items(), self._kept, counts, strict=True)
        for (topic, names), line, count in channels:
            if count and topic not in self._unused:
                rows = line[: count * (1 + len(names))].reshape(count, -1)
                steps = rows[:, 0].astype(np.int64) + (first - (topic == SOP_OUTPUTS))
                layout = dict.fromkeys(names, 0)
                series[topic] = Series(layout, steps * SENSOR_CYCLE, rows[:, 1:])
        self._counts[:] = self._promised = 0
        for topic, table in self._tables.items():
            rows, self._rows_sent[topic] = table.rows(self._rows_sent[topic]), len(table)
            times = np.rint(rows[:, 0] * SECOND).astype(np.int64)
            series[topic] = Series(table.layout, times, rows)

        batch = Batch({t: s for t, s in series.items() if len(s.times)}, self._actions)
        self._actions = []
        if batch.series or batch.actions:
            for sink in self.sinks:
                sink.take(batch)

    def mark(self) -> Any:
        """Call straight after a flush."""
        sinks = [sink.mark() for sink in self.sinks]
        return self._last.copy(), dict(self._rows_sent), sinks

    def rewind(self, mark: Any) -> None:
        self._last[:], rows_sent, sinks = mark
        self._counts[:] = self._promised = 0
        self._rows_sent, self._actions = dict(rows_sent), []
        for sink, its_mark in zip(self.sinks, sinks, strict=True):
            sink.rewind(its_mark)
