"""Gather what goes into the GPC and what comes out, and pass it on in batches."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from gpc_exec.flight.bus import Bus
from gpc_exec.flight.changes import CHANGES, SOP_VARIABLES, keep_changes
from gpc_exec.flight.table import Layout, Table
from gpc_exec.scheduler import SECOND, microseconds
from iloads import ILoads
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Matrix
from sops.samples import CHANNELS, SENSOR_PERIOD, SPANS
from sops.sensors import fitted_sensors

SENSORS, SOP_OUTPUTS = "/sensors/", "/flight/sops"
SENSOR_CYCLE = microseconds(SENSOR_PERIOD)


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

    def __init__(self, bus: Bus, iloads: ILoads, tables: Mapping[str, Table], cycle: int) -> None:
        self.sinks: list[Sink] = []
        names = [name for sensor in fitted_sensors(iloads) for name in sensor.channels]
        self._channels = {SENSORS + name: CHANNELS[name] for name in names}
        self._channels[SOP_OUTPUTS] = SOP_VARIABLES
        record = np.zeros(1, CHANGES)
        self._changes = changes = record[0]
        changes.channels, changes.cycle = len(names), cycle
        changes.spans[: len(names)] = [(SPANS[name].start, SPANS[name].stop) for name in names]
        self._tables, self._rows_sent = tables, dict.fromkeys(tables, 0)
        self._actions: list[tuple[int, dict[str, Any]]] = []
        self.keep = Call(keep_changes, record, bus.samples, bus.downlist).then(self.flush)
        """To be made after each step of the surroundings."""

        self.keep()  # The samples of the start. No SOP has yet seen them.
        changes.counts[len(names)], changes.last_sops = 0, 0.0

    def note(self, time: int, action: dict[str, Any]) -> None:
        self._actions.append((time, action))

    def flush(self) -> None:
        series, changes = {}, self._changes
        lines = zip(self._channels.items(), changes.kept, changes.counts.tolist(), strict=False)
        for (topic, names), line, count in lines:
            rows = line[: count * (1 + len(names))].reshape(count, 1 + len(names))
            times = rows[:, 0].astype(np.int64) * SENSOR_CYCLE
            series[topic] = Series(dict.fromkeys(names, 0), times, rows[:, 1:])
        changes.counts = changes.cycles_seen = 0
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
        last = {name: self._changes[name].copy() for name in ("cycle", "last_frame", "last_sops")}
        return last, dict(self._rows_sent), [sink.mark() for sink in self.sinks]

    def rewind(self, mark: Any) -> None:
        last, rows_sent, sinks = mark
        for name, value in (last | {"counts": 0, "cycles_seen": 0}).items():
            self._changes[name] = value
        self._rows_sent, self._actions = dict(rows_sent), []
        for sink, its_mark in zip(self.sinks, sinks, strict=True):
            sink.rewind(its_mark)
