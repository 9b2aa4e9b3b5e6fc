"""Choose which points of a long series to draw. Each function returns their indices, in order."""

import numpy as np
from numpy.typing import NDArray

from principal_functions.numerics.arrays import Array

Indices = NDArray[np.intp]

MOST_POINTS = 1500


def evenly(count: int, most: int = MOST_POINTS) -> Indices:
    """For a smooth path, or a cloud whose spread should look as it is. It keeps both ends."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def keeping_peaks(values: Array, most: int = MOST_POINTS) -> Indices:
    """Both ends, and the least and the greatest of each stretch, so that no spike is lost."""
    if len(values) <= most:
        return np.arange(len(values))
    # A row for each stretch. A short one ends by repeating its last index.
    count = most // 2 - 1
    length, longer = divmod(len(values), count)
    edges = np.arange(count + 1) * length + np.minimum(np.arange(count + 1), longer)
    stretches = np.minimum(edges[:-1, None] + np.arange(length + 1), edges[1:, None] - 1)
    least, greatest = values[stretches].argmin(axis=1), values[stretches].argmax(axis=1)
    return np.unique([0, len(values) - 1, *(edges[:-1] + least), *(edges[:-1] + greatest)])


def unbroken_runs(time: Array, most: int = MOST_POINTS) -> list[tuple[Indices, int]]:
    """Split a series where it pauses, so that no line spans a gap, and share `most` out."""
    if len(time) == 0:
        return []
    steps = np.diff(time)
    usual = np.median(steps) if len(steps) else 0.0
    gaps = np.flatnonzero(steps > 5 * usual) + 1
    runs = np.split(np.arange(len(time)), gaps)
    return [(run, max(4, most * len(run) // len(time))) for run in runs]
