"""Measurements from any file, in one form: feet, seconds and radians."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from scenarios.quantities.frames import Array, to_m50
from scenarios.quantities.timescales import Epoch
from sops.samples import ATTITUDE

FIELDS = {
    "imu": ("vx", "vy", "vz", *ATTITUDE),
    "range": ("range", "is_two_way", *ATTITUDE),
    "range_rate": ("range_rate", *ATTITUDE),
    "radar_angles": ("roll", "pitch", *ATTITUDE),
    "tracker": ("number", "horizontal", "vertical", *ATTITUDE),
    "coas": ("number", "horizontal", "vertical", *ATTITUDE),
    "radec": ("x", "y", "z"),
    "gps": ("number", "x", "y", "z", "vx", "vy", "vz", "fom"),
}
"""What a sample of each kind holds. RADEC is an M50 unit vector, and GPS is Earth-fixed."""
NO_ATTITUDE = (0.0, 0.0, 0.0, 0.0)


def line_of_sight(frame: str, epoch: Epoch, ra: float, dec: float) -> list[float]:
    """What a RADEC sample holds."""
    line = np.array([math.cos(dec) * math.cos(ra), math.cos(dec) * math.sin(ra), math.sin(dec)])
    return [*to_m50(frame, epoch, line, line)[0].tolist()]


class Samples(NamedTuple):
    """One kind's, in order of time, without repeats."""

    seconds: Array
    values: Array
    out_of_order: int
    """How many came in the file after a later one."""


@dataclass
class Readings:
    """A reader puts every sample either in `add` or in `skip`."""

    is_sensor_log: bool = False
    """The data are from sensors like the Orbiter's, whose errors the default I-loads describe."""
    antenna: Sequence[float] = (0.0, 0.0, 0.0)
    notes: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    """How many of each kind were read."""
    skipped: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    rows: dict[str, list[tuple[Epoch, Sequence[float]]]] = field(default_factory=dict)

    def add(self, kind: str, epoch: Epoch, values: Sequence[float]) -> None:
        self.counts[kind] += 1
        self.rows.setdefault(kind, []).append((epoch, values))

    def skip(self, kind: str, reason: str, count: int = 1) -> None:
        if count:
            self.counts[kind] += count
            self.skipped[kind][reason] += count

    def skip_cut_line(self, line: int) -> None:
        self.skip("other", "incomplete")
        self.note(f"Line {line} is skipped: the file seems to be cut short in it.")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def span(self) -> tuple[Epoch, Epoch]:
        epochs = [epoch for rows in self.rows.values() for epoch, _ in rows]
        return min(epochs), max(epochs)

    def in_order(self, start: Epoch, longest: float) -> dict[str, Samples]:
        """The samples that lie in a flight, timed from its start. The others are skipped."""
        ordered = {}
        for kind, rows in self.rows.items():
            kept: dict[tuple[float, float], Sequence[float]] = {}
            latest: dict[float, float] = {}
            out_of_order = 0
            for epoch, values in rows:
                time, unit = epoch - start, values[0] if FIELDS[kind][0] == "number" else 0.0
                if not 0 <= time <= longest:
                    self.skipped[kind]["before_start" if time < 0 else "after_end"] += 1
                elif (time, unit) in kept:
                    self.skipped[kind]["repeat" if kept[time, unit] == values else "conflict"] += 1
                else:
                    kept[time, unit] = values
                    out_of_order += time < latest.get(unit, 0.0)
                    latest[unit] = max(time, latest.get(unit, 0.0))
            if keys := sorted(kept):
                table = np.array([kept[key] for key in keys])
                ordered[kind] = Samples(np.array(keys)[:, 0], table, out_of_order)
        return ordered
