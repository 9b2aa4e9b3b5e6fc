"""Hold a replay's outputs against the recorded ones, bit for bit, as they come."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gpc_exec.flight.recorder import SOP_OUTPUTS, Batch, Series
from gpc_exec.flight.table import split_columns


class Divergence(NamedTuple):
    time: int
    variable: str
    recorded: float | None
    replayed: float | None
    """One of the two is None if only the other flight had an output then."""


class Comparison:
    """A recorder's sink. Only variables that both flights recorded are compared."""

    def __init__(self, recorded: Mapping[str, Series]) -> None:
        self._recorded = {t: series for t, series in recorded.items() if t.startswith("/flight/")}
        self._compared = dict.fromkeys(self._recorded, 0)
        self._first: Divergence | None = None

    def first_divergence(self, have_both_ended: bool) -> Divergence | None:
        """Rows that only one flight has count only if neither was cut short."""
        found = [self._first] if self._first else []
        for topic, series in self._recorded.items() if have_both_ended else ():
            if (count := self._compared[topic]) != len(series.times):
                found.append(Divergence(int(series.times[: count + 1][-1]), topic, None, None))
        return min(found, key=lambda divergence: divergence.time, default=None)

    def take(self, batch: Batch) -> None:
        for topic in self._recorded.keys() & batch.series.keys():
            (layout, times, rows), new = self._recorded[topic], batch.series[topic]
            start = self._compared[topic]
            if topic == SOP_OUTPUTS and new.layout != layout:
                new = _as_recorded(new, self._recorded[topic], start)
            self._compared[topic] = end = start + len(new.times)
            found = _first_difference(Series(layout, times[start:end], rows[start:end]), new)
            if found and (self._first is None or found[:2] < self._first[:2]):
                self._first = found

    def mark(self) -> Any:
        return dict(self._compared), self._first

    def rewind(self, mark: Any) -> None:
        self._compared, self._first = dict(mark[0]), mark[1]


def _as_recorded(new: Series, old: Series, start: int) -> Series:
    """Rows are kept on a change, so drop those made only by a variable that the log lacks."""
    shared = [name for name in old.layout if name in new.layout]
    before = np.zeros(len(shared))
    if 0 < start <= len(old.rows):
        before = old.rows[start - 1, [[*old.layout].index(name) for name in shared]]
    rows = new.rows[:, [[*new.layout].index(name) for name in shared]]
    bits = np.ascontiguousarray(np.vstack([before, rows])).view(np.int64)
    changed = (bits[1:] != bits[:-1]).any(axis=1)
    return Series(dict.fromkeys(shared, 0), new.times[changed], rows[changed])


def _first_difference(old: Series, new: Series) -> Divergence | None:
    """The earliest row that differs, and in it the first variable."""
    count = len(old.times)
    was, now = split_columns(old.layout, old.rows), split_columns(new.layout, new.rows[:count])
    found = []
    for order, name in enumerate(name for name in now if name in was):
        a, b = (side[name].reshape(count, new.layout[name] or 1) for side in (was, now))
        for row, element in np.argwhere((a != b) & ~(np.isnan(a) & np.isnan(b)))[:1]:
            label = f"{name}[{element}]" if new.layout[name] else name
            found.append((row, order, label, float(a[row, element]), float(b[row, element])))
    for row in np.flatnonzero(old.times != new.times[:count])[:1]:
        found.append((row, len(now), "time", old.times[row] / 1e6, new.times[row] / 1e6))
    if not found:
        return None
    row, _, label, recorded, replayed = min(found)
    return Divergence(int(min(old.times[row], new.times[row])), label, recorded, replayed)
