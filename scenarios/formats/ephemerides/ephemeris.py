"""A table of states, and the state at any time that it covers."""

from dataclasses import dataclass

import numpy as np

from scenarios.formats.ephemerides.ccsds import DragProperties, Metadata
from scenarios.formats.ephemerides.interpolation import interpolate
from scenarios.formats.ephemerides.state import OrbitState
from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location

# Times are shown to the millisecond, so one copied from a message may just miss the span.
_SPAN_TOLERANCE = 0.0005
_LARGEST_ERROR_KM = 0.1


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
    """The segments of one OEM."""

    file: str
    segments: tuple[Segment, ...]

    @property
    def start(self) -> Epoch:
        """The first time covered."""
        return min(segment.start for segment in self.segments)

    @property
    def stop(self) -> Epoch:
        """The last time covered."""
        return max(segment.stop for segment in self.segments)

    def state_at(self, epoch: Epoch) -> OrbitState:
        """Interpolate within one segment. Where two cover the time, the later one is used."""
        segment = self._segment_at(epoch)
        time = epoch - segment.origin
        row = max(0, int(np.searchsorted(segment.seconds, time, side="right")) - 1)
        location = Location(self.file, segment.lines[row])
        state, error_km = interpolate(segment.seconds, segment.states, time)
        if error_km > _LARGEST_ERROR_KM:
            raise InputError(
                f"the states around {epoch} UTC are too far apart to interpolate (the error could "
                f"be {error_km:.2g} km); use the time of a state, such as "
                f"{(segment.origin + segment.seconds[row]).iso(digits=6)}, or a denser file",
                location,
            )
        r, v = segment.metadata.to_m50(epoch, state)
        return OrbitState(segment.metadata.name, epoch, r, v, location, *segment.drag)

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
