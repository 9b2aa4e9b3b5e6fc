"""Keep each sample that is unlike the one before it."""

from typing import Annotated, Any, TypeAlias

from numpy import float64, int64, uint64
from numpy.typing import NDArray

from compool import Compool
from principal_functions.compiler.jit import fusable, subroutine
from principal_functions.numerics.arrays import Array, Record, record_dtype
from sops.samples import CHANNELS, SPANS, RawSamples

SOP_VARIABLES = ("RR_RANGE", "RR_RANGE_RATE", "RR_ROLL", "RR_PITCH", "ST_HORIZONTAL", "ST_VERTICAL")
"""Navigation uses few of these readings. With them all, a changed sample shows in its own cycle."""
ROOM = 8192
"""Sensor cycles: more than come between two batches, unless nobody asks for one."""

_LINES, _WIDEST = len(CHANNELS) + 1, max(map(len, CHANNELS.values()))
_FRAME, _SOPS = max(span.stop for span in SPANS.values()), len(SOP_VARIABLES)

CHANGES = record_dtype(
    # The channels that are watched, and where each lies in a frame.
    *(("channels", int), ("spans", int, (_LINES, 2))),
    *(("last_frame", float, _FRAME), ("sops", float, _SOPS), ("last_sops", float, _SOPS)),
    *(("cycle", int), ("cycles_seen", int), ("counts", int, _LINES)),
    # A line for each channel and then for the SOPs, of rows that begin with their cycle.
    ("kept", float, (_LINES, ROOM * (1 + _WIDEST))),
)
Changes: TypeAlias = Annotated[NDArray[Any], CHANGES, 1]


@fusable
def keep_changes(record: Changes, samples: RawSamples, pool: Compool) -> bool:
    """Keep a cycle's new samples, and what the SOPs made of the old. True when it is full."""
    changes, radar, tracker = record[0], pool.radar, pool.tracker
    frame, last = samples.frame, changes.last_frame
    for line in range(changes.channels):
        first, end = changes.spans[line, 0], changes.spans[line, 1]
        if _differ(frame, last, first, end):
            _keep(changes, line, changes.cycle, frame[first:end], last[first:end])
    sops = changes.sops
    sops[0], sops[1], sops[2] = radar.rr_range, radar.rr_range_rate, radar.rr_roll
    sops[3], sops[4], sops[5] = radar.rr_pitch, tracker.st_horizontal, tracker.st_vertical
    if _differ(sops, changes.last_sops, 0, len(sops)):
        _keep(changes, changes.channels, changes.cycle - 1, sops, changes.last_sops)
    changes.cycle += 1
    changes.cycles_seen += 1
    return bool(changes.cycles_seen >= ROOM)


@subroutine
def _differ(a: Array, b: Array, first: int, end: int) -> bool:
    """In any bit. Unsigned indexes spare a check for negative ones."""
    for i in range(uint64(first), uint64(end)):
        if float64(a[i]).view(int64) != float64(b[i]).view(int64):
            return True
    return False


@subroutine
def _keep(changes: Record, line: int, cycle: int, sample: Array, before: Array) -> None:
    row = changes.kept[line, changes.counts[line] * (1 + len(sample)) :]
    row[0] = cycle
    for i in range(len(sample)):
        row[i + 1] = before[i] = sample[i]
    changes.counts[line] += 1
