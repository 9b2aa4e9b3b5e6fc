"""Gather what goes into the GPC and what comes out, and pass it on in batches."""

from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from gpc_exec.computer import Computer
from gpc_exec.recording.table import Layout, Table
from gpc_exec.recording.telemetry import reader_of
from gpc_exec.scheduler import SECOND, microseconds
from principal_functions.numerics.arrays import Matrix
from sops.samples import CHANNELS, SENSOR_PERIOD, SPANS, VIDEO_CHANNELS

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


class Recorder:
    """Sensor samples and SOP outputs are kept only when they change."""

    def __init__(
        self, computer: Computer, tables: Mapping[str, Table], steps: Callable[[], int]
    ) -> None:
        self.sinks: list[Sink] = []
        is_docking = computer.iloads.video_system
        self._channels = [name for name in CHANNELS if is_docking or name not in VIDEO_CHANNELS]
        self._pool = computer.pool
        self._frame = computer.raw.frame[: SPANS[self._channels[-1]].stop]
        self._tables, self._steps = tables, steps
        self._frames = [self._frame.tobytes()]
        self._sop_values = array("d")
        self._actions: list[tuple[int, dict[str, Any]]] = []
        self._last_rows: dict[str, Matrix] = {}
        self._rows_sent = dict.fromkeys(tables, 0)

    def recording(self, step: Callable[[], None]) -> Callable[[], None]:
        """A world's step that also keeps the new samples, and what the SOPs made of the old."""
        pool, read_sops, copy_frame = self._pool, reader_of(_SOP_VARIABLES), self._frame.tobytes
        keep_frame, keep_sops = self._frames.append, self._sop_values.extend

        def recorded_step() -> None:
            try:
                step()
            finally:
                keep_frame(copy_frame())
                keep_sops(read_sops(pool))

        return recorded_step

    def note(self, time: int, action: dict[str, Any]) -> None:
        self._actions.append((time, action))

    def flush(self) -> None:
        series, latest = {}, self._steps()
        frames = np.frombuffer(b"".join(self._frames)).reshape(-1, len(self._frame))
        for name in self._channels:
            topic, samples = SENSORS + name, frames[:, SPANS[name]]
            series[topic] = self._changes(topic, CHANNELS[name], samples, latest)
        values = np.array(self._sop_values).reshape(-1, len(_SOP_VARIABLES))
        series[SOP_OUTPUTS] = self._changes(SOP_OUTPUTS, _SOP_VARIABLES, values, latest - 1)
        for topic, table in self._tables.items():
            rows, self._rows_sent[topic] = table.rows(self._rows_sent[topic]), len(table)
            times = np.rint(rows[:, 0] * SECOND).astype(np.int64)
            series[topic] = Series(table.layout, times, rows)

        batch = Batch({t: s for t, s in series.items() if len(s.times)}, self._actions)
        self._clear()
        if batch.series or batch.actions:
            for sink in self.sinks:
                sink.take(batch)

    def mark(self) -> Any:
        """Call straight after a flush."""
        return dict(self._last_rows), dict(self._rows_sent), [sink.mark() for sink in self.sinks]

    def rewind(self, mark: Any) -> None:
        self._clear()
        self._last_rows, self._rows_sent = dict(mark[0]), dict(mark[1])
        for sink, its_mark in zip(self.sinks, mark[2], strict=True):
            sink.rewind(its_mark)

    def _clear(self) -> None:
        del self._frames[:], self._sop_values[:]
        self._actions = []

    def _changes(self, topic: str, names: tuple[str, ...], rows: Matrix, latest: int) -> Series:
        """Of a row for each sensor cycle up to `latest`, those unlike the one before."""
        both = np.concatenate([self._last_rows.get(topic, np.zeros((1, len(names)))), rows])
        self._last_rows[topic], bits = both[-1:].copy(), both.view(np.int64)
        (changed,) = (bits[1:] != bits[:-1]).any(axis=1).nonzero()
        times = (changed + (latest + 1 - len(rows))) * SENSOR_CYCLE
        return Series(dict.fromkeys(names, 0), times, both[changed + 1])
