"""A table of states, and the state at any time that it covers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from scenarios.formats.ephemerides.interpolation import (
    from_positions,
    interpolate,
    rows_for_positions,
)
from scenarios.formats.ephemerides.metadata import Metadata
from scenarios.formats.ephemerides.state import FEET_PER_KM, OrbitState, check_outside_earth
from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location
from scenarios.text.remarks import remark_on

DragProperties = tuple[float | None, float | None, float | None]

# Times are shown to the millisecond, so one copied from a message may just miss the span.
_SPAN_TOLERANCE = 0.0005
_LARGEST_ERROR_KM, _NOTABLE_MISFIT_KM = 0.1, 0.02
# In km/s, of a velocity that is worked out from positions.
_NOTABLE_SPEED_ERROR, _LARGEST_SPEED_ERROR = 1e-5, 1e-3
_NOTABLE_DOUBT = 5e-5
"""In km/s, of an interpolated velocity. The estimate is mostly several times the error."""
_SMALLEST_BURN = 1e-6


@dataclass(frozen=True, eq=False)
class Rows:
    """A table as the file has it, in km and km/s. Its states may be positions alone."""

    metadata: Metadata
    epochs: list[Epoch]
    states: Array
    lines: list[int]
    drag: DragProperties = (None, None, None)
    useable_start: Epoch | None = None
    useable_stop: Epoch | None = None

    def is_useable(self, epoch: Epoch) -> bool:
        return (self.useable_start or epoch) <= epoch <= (self.useable_stop or epoch)


@dataclass(frozen=True, eq=False)
class Segment:
    """Unbroken motion: states in the file's frame, in km and km/s, at `seconds` after `origin`."""

    metadata: Metadata
    drag: DragProperties
    start: Epoch
    stop: Epoch
    origin: Epoch
    seconds: Array
    states: Array
    lines: list[int]


@dataclass(frozen=True, eq=False)
class Ephemeris:
    """One object's tables. Their order in time is checked only when a state is sought."""

    file: str
    tables: tuple[Rows, ...]

    @classmethod
    def of(cls, file: str, tables: Sequence[Rows], unit: str = "kilometres") -> Self:
        """`unit` is the one in which the file gave its positions."""
        if not (tables := [rows for rows in tables if rows.epochs]):
            raise InputError("there is no state in the table", Location(file))
        for rows in tables:
            radii = np.linalg.norm(rows.states[:, :3], axis=1)
            try:
                check_outside_earth(float(radii.min()), unit)
            except ValueError as error:
                raise InputError(str(error), Location(file, rows.lines[radii.argmin()])) from None
        return cls(file, tuple(tables))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(parts[0].file, tuple(rows for part in parts for rows in part.tables))

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return tuple(each for rows in self.tables for each in _segments(rows, self.file))

    @property
    def start(self) -> Epoch:
        """The first time covered."""
        return min(segment.start for segment in self.segments)

    @property
    def stop(self) -> Epoch:
        """The last time covered."""
        return max(segment.stop for segment in self.segments)

    def state_at(self, epoch: Epoch | None) -> OrbitState:
        """Interpolate within one segment. Where two cover the time, the later one is used."""
        epoch = epoch or self.start
        segment = self._segment_at(epoch)
        time = epoch - segment.origin
        row = max(0, int(np.searchsorted(segment.seconds, time, side="right")) - 1)
        location = Location(self.file, segment.lines[row])
        if segment.states.shape[1] == 3:
            r, v = _from_positions(segment, epoch, location)
            return OrbitState(segment.metadata.name, epoch, r, v, location, *segment.drag)
        state, error_km, speed_error, misfit_km = interpolate(segment.seconds, segment.states, time)
        if not error_km <= _LARGEST_ERROR_KM:
            raise InputError(
                f"the states around {epoch} UTC are too far apart to interpolate (the error could "
                f"be {error_km:.2g} km); use the time of a state, such as "
                f"{(segment.origin + segment.seconds[row]).iso(digits=6)}, or a denser file",
                location,
            )
        if misfit_km > _NOTABLE_MISFIT_KM:
            remark_on(
                f"the positions around {epoch} UTC miss their own velocities by some "
                f"{misfit_km * 1e3:,.0f} m, as when times are rounded or a filter corrects its "
                "state; a state between two rows may be off by as much",
                location,
            )
        elif speed_error > _NOTABLE_DOUBT:
            cause = f"the rows around {epoch} UTC are few or uneven, so the velocity may be"
            remark_on(f"{cause} {speed_error * 1e3:.2g} m/s off", location)
        r, v = segment.metadata.to_m50(epoch, state)
        return OrbitState(segment.metadata.name, epoch, r, v, location, *segment.drag)

    def marked_burns(self) -> list[tuple[Epoch, Location]]:
        """Where one segment gives way to the next, unless its velocity runs straight on."""
        burns = []
        for before, after in pairwise(self.segments):
            ends = before.states[-1, 3:], after.states[0, 3:]
            is_comparable = before.stop == after.start and ends[0].shape == ends[1].shape == (3,)
            if not is_comparable or math.dist(*ends) > _SMALLEST_BURN:
                burns.append((after.start, Location(self.file, after.lines[0])))
        return burns

    def _segment_at(self, epoch: Epoch) -> Segment:
        for tolerance in (0.0, _SPAN_TOLERANCE):
            for segment in reversed(self.segments):
                if segment.start - epoch <= tolerance and epoch - segment.stop <= tolerance:
                    return segment
        if self.start < epoch < self.stop:
            before = max(segment.stop for segment in self.segments if segment.stop < epoch)
            after = min(segment.start for segment in self.segments if segment.start > epoch)
            cause = f"{epoch} is in a gap between segments, from {before} to {after} UTC"
        else:
            cause = f"{epoch} is outside the ephemeris, which spans {self.start} to {self.stop} UTC"
        raise InputError(cause, Location(self.file))


def _segments(rows: Rows, file: str) -> list[Segment]:
    """Split a table wherever a time has two states, as at a burn."""
    epochs, states, lines = rows.epochs, rows.states, rows.lines
    for row, (earlier, later) in enumerate(pairwise(epochs), start=1):
        if later < earlier:
            cause = f"the time {later.iso(rows.metadata.scale)} is before the one above it"
            raise InputError(cause, Location(file, lines[row]))
    seconds = np.array([epoch - epochs[0] for epoch in epochs])
    is_new = np.append(True, (np.diff(seconds) > 0) | np.diff(states, axis=0).any(axis=1))
    kept = np.flatnonzero(is_new)
    segments = []
    for run in np.split(kept, np.flatnonzero(np.diff(seconds[kept]) == 0) + 1):
        first, last = epochs[run[0]], epochs[run[-1]]
        start, stop = max(first, rows.useable_start or first), min(last, rows.useable_stop or last)
        if start <= stop:
            table = epochs[0], seconds[run], states[run], [lines[row] for row in run]
            segments.append(Segment(rows.metadata, rows.drag, start, stop, *table))
    if not segments:
        cause = "no state lies between USEABLE_START_TIME and USEABLE_STOP_TIME"
        raise InputError(cause, Location(file, lines[0]))
    return segments


def _from_positions(segment: Segment, epoch: Epoch, location: Location) -> tuple[Array, Array]:
    time = epoch - segment.origin
    if len(rows := rows_for_positions(segment.seconds, time)) < 3:
        cause = "there are no velocities, and it takes three positions or more to work one out"
        raise InputError(cause, location)
    inertial = [
        segment.metadata.to_m50(segment.origin + seconds, np.append(position, np.zeros(3)))[0]
        for seconds, position in zip(segment.seconds[rows], segment.states[rows], strict=True)
    ]
    offsets = segment.seconds[rows] - time
    state, error, from_scatter = from_positions(offsets, np.array(inertial) / FEET_PER_KM)
    error_km, speed_error = math.hypot(*error[:3]), math.hypot(*error[3:])
    if not (error_km <= _LARGEST_ERROR_KM and speed_error <= _LARGEST_SPEED_ERROR):
        raise InputError(
            f"there are no velocities, and the positions around {epoch} UTC are too few, too far "
            "apart or too rough to give one; use a denser file, or one with velocities",
            location,
        )
    if (speed_error := max(speed_error, from_scatter)) > _NOTABLE_SPEED_ERROR:
        cause = f"the velocity comes from positions, and may be {speed_error * 1e3:.2g} m/s off"
        remark_on(cause, location)
    return state[:3] * FEET_PER_KM, state[3:] * FEET_PER_KM
