"""Gather what goes into the GPC and what comes out, and pass it on in batches."""

import io
import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from gpc_exec.computer.computer import Computer
from gpc_exec.flight.downlists import unused_channels
from gpc_exec.flight.table import Layout, Table
from gpc_exec.flight.telemetry import reader_of
from gpc_exec.scheduler import SECOND, microseconds
from principal_functions.numerics.arrays import Matrix
from sops.samples import CHANNELS, SENSOR_PERIOD, SPANS

SENSORS, SOP_OUTPUTS = "/sensors/", "/flight/sops"
SENSOR_CYCLE = microseconds(SENSOR_PERIOD)

# Navigation uses few of these readings. With them all, a changed sample shows in its own cycle.
_SOP_VARIABLES = (
    "RR_RANGE",
    "RR_RANGE_RATE",
    "RR_ROLL",
    "RR_PITCH",
    "ST_HORIZONTAL",
    "ST_VERTICAL",
)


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
    def take(self, batch: Batch) -> None: ...

    def mark(self) -> Any:
        """Something that says how much it has taken."""

    def rewind(self, mark: Any) -> None:
        """Forget all that it took after a mark."""


class _Rows:
    """A row of numbers for each sensor cycle. Its memory is used again, as fresh pages are slow."""

    def __init__(self, width: int) -> None:
        self._buffer = io.BytesIO()
        self.append = self._buffer.write
        self.last = np.zeros((1, width), np.int64)
        """The bits of the last row that was taken."""

    def take(self) -> tuple[Matrix, NDArray[np.bool_]]:
        """The rows so far; and, a line for each column, whether it differs from the row before."""
        bits = np.frombuffer(self._buffer.getvalue(), np.int64, self._buffer.tell() // 8)
        bits = bits.reshape(-1, self.last.size)
        differs = np.concatenate([bits[:1] != self.last, bits[1:] != bits[:-1]])
        self.start_after(bits[-1:].copy() if len(bits) else self.last)
        return bits.view(float), differs.T.copy()

    def start_after(self, last: NDArray[np.int64]) -> None:
        self.last = last
        self._buffer.seek(0)


class Recorder:
    """Sensor samples and SOP outputs are kept only when they change."""

    def __init__(
        self, computer: Computer, tables: Mapping[str, Table], steps: Callable[[], int]
    ) -> None:
        self.sinks: list[Sink] = []
        unused = unused_channels(computer.iloads)
        self._channels = [name for name in CHANNELS if name not in unused]
        self._pool = computer.pool
        self._frame = computer.raw.frame[: SPANS[self._channels[-1]].stop]
        self._tables, self._steps = tables, steps
        self._frames, self._sop_values = _Rows(len(self._frame)), _Rows(len(_SOP_VARIABLES))
        self._frames.append(self._frame.data)
        self._actions: list[tuple[int, dict[str, Any]]] = []
        self._rows_sent = dict.fromkeys(tables, 0)

    def recording(self, step: Callable[[], None]) -> Callable[[], None]:
        """A world's step that also keeps the new samples, and what the SOPs made of the old."""
        pool, read_sops, frame = self._pool, reader_of(_SOP_VARIABLES), self._frame.data
        keep_frame, keep_sops = self._frames.append, self._sop_values.append
        pack = struct.Struct(f"{len(_SOP_VARIABLES)}d").pack

        def recorded_step() -> None:
            try:
                step()
            finally:
                keep_frame(frame)
                keep_sops(pack(*read_sops(pool)))

        return recorded_step

    def note(self, time: int, action: dict[str, Any]) -> None:
        self._actions.append((time, action))

    def flush(self) -> None:
        series, latest = {}, self._steps()
        frames, differs = self._frames.take()
        for name in self._channels:
            span = SPANS[name]
            series[SENSORS + name] = _changes(
                CHANNELS[name], frames[:, span], differs[span], latest
            )
        series[SOP_OUTPUTS] = _changes(_SOP_VARIABLES, *self._sop_values.take(), latest - 1)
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
        return self._frames.last, self._sop_values.last, dict(self._rows_sent), sinks

    def rewind(self, mark: Any) -> None:
        last_frame, last_sop_values, rows_sent, sinks = mark
        self._frames.start_after(last_frame)
        self._sop_values.start_after(last_sop_values)
        self._rows_sent, self._actions = dict(rows_sent), []
        for sink, its_mark in zip(self.sinks, sinks, strict=True):
            sink.rewind(its_mark)


def _changes(
    names: tuple[str, ...], rows: Matrix, differs: NDArray[np.bool_], latest: int
) -> Series:
    """Of a row for each sensor cycle up to `latest`, those unlike the one before."""
    changed = np.flatnonzero(differs.any(axis=0))
    times = (changed + (latest + 1 - len(rows))) * SENSOR_CYCLE
    return Series(dict.fromkeys(names, 0), times, rows[changed])
