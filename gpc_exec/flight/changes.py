"""Keep each sample that is unlike the one before it."""

from numpy import float64, int64

from compool import Compool
from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, IntegerArray, Matrix

SOP_VARIABLES = ("RR_RANGE", "RR_RANGE_RATE", "RR_ROLL", "RR_PITCH", "ST_HORIZONTAL", "ST_VERTICAL")
"""Navigation uses few of these readings. With them all, a changed sample shows in its own cycle."""


@kernel
def keep_changes(
    frame: Array,
    pool: Compool,
    starts: IntegerArray,
    now: Array,
    last: Array,
    kept: Matrix,
    counts: IntegerArray,
) -> None:
    """Look at one sensor cycle.

    `now` is filled with the frame and then SOP_VARIABLES, and `starts` cuts it into channels. Each
    channel has a line of `kept`, which takes the cycle's number and the sample if any bit of it
    has changed. `counts` has the samples kept of each channel, and last of all the cycles seen.
    """
    r, t, n = pool.radar, pool.tracker, len(frame)
    for i in range(n):
        now[i] = frame[i]
    now[n], now[n + 1], now[n + 2], now[n + 3] = r.rr_range, r.rr_range_rate, r.rr_roll, r.rr_pitch
    now[n + 4], now[n + 5] = t.st_horizontal, t.st_vertical

    channels = len(starts) - 1
    for channel in range(channels):
        first, end = starts[channel], starts[channel + 1]
        sample, before, differences = now[first:end], last[first:end], int64(0)
        for i in range(len(sample)):
            differences |= float64(sample[i]).view(int64) ^ float64(before[i]).view(int64)
        if differences:
            row = kept[channel, counts[channel] * (1 + len(sample)) :]
            row[0] = counts[channels]
            for i in range(len(sample)):
                row[i + 1] = before[i] = sample[i]
            counts[channel] += 1
    counts[channels] += 1
