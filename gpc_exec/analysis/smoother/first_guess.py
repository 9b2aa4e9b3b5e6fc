"""A trajectory near enough to the marks for the whole arc to be solved at once.

The first states alone will not do: an hour's drift, or one burn, can be larger than the range. So
the arc is fitted a short stretch at a time, each from where the last one ended.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from gpc_exec.analysis.smoother.arc import Arc
from gpc_exec.analysis.smoother.fit import (
    BIASES,
    compared,
    linearised,
    noise_sigmas,
    prior_root,
)
from gpc_exec.analysis.smoother.marks import Marks
from principal_functions.numerics.arrays import Array, Matrix

_STRETCH, _MOST_TRIES = 30, 10
_CLOSEST_MARKS = 4.0
"""Seconds. A guess needs no more marks than one in each."""
_LOOSE, _TIGHT = 3e-4, 1e-5
"""Unmodelled accelerations in m/s². The first follows a burn, if ranges and angles both hold it."""
_HUBER = 2.0
"""Sigmas beyond which a mark pulls no harder."""


def first_guess(
    arc: Arc, nodes: Array, noises: Sequence[Array], show: Callable[[float], None]
) -> Matrix:
    states = np.zeros((len(nodes), BIASES + len(arc.marks)))
    states[0, :12] = arc.first
    root = prior_root(arc, _TIGHT)
    for first in range(0, len(nodes) - 1, _STRETCH):
        times, guess = nodes[first : first + _STRETCH + 1], states[first : first + _STRETCH + 1]
        mean = guess[0].copy()
        guess[:, :12], guess[:, 15:] = arc.reckoned(times, mean[:12]), mean[15:]
        rows = [_thinned(each, times) for each in arc.marks]
        marks = [each.taken(some) for each, some in zip(arc.marks, rows, strict=True)]
        seen = {"angle" if each.axes is not None else each.kind for each in marks if len(each.time)}
        sigmas = noise_sigmas(arc, times, _LOOSE if {"range", "angle"} <= seen else _TIGHT)
        for attempt in range(_MOST_TRIES):
            fits, weights = compared(marks, times, guess), []
            for fit, noise, some in zip(fits, noises, rows, strict=True):
                size = np.abs(fit.residual) / noise[some]
                # At first all are far off, and only one that is far beyond the rest is suspect.
                limit = _HUBER * max(1.0, np.median(size) if len(size) else 0.0)
                weights.append(np.sqrt(limit / np.maximum(size, limit)) / noise[some])
            chain = linearised(arc, times, guess, fits, weights)
            filtered = chain.filtered(np.column_stack([root, root @ (mean - guess[0])]), sigmas)
            change = chain.smoothed(filtered).states
            guess += change
            moved, distance = (np.linalg.norm(each[:, :3], axis=1) for each in (change, guess))
            if not seen or (attempt and (moved < 1e-3 * distance + 1.0).all()):
                break
        root = filtered.last[:, :-1]
        show(first / len(nodes))
    return states


def _thinned(marks: Marks, times: Array) -> NDArray[np.intp]:
    first, last = np.searchsorted(marks.time, times[[0, -1]])
    slots = np.floor(marks.time[first:last] / _CLOSEST_MARKS)
    return np.asarray(first + np.flatnonzero(np.diff(slots, prepend=-np.inf)))
