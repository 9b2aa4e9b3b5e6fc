"""Search for the fraction of a burn whose drift comes nearest to the keep-out volume.

A drift may hit the target for only a thousandth of the fractions, so no grid of them will do. But
at any one time, the position is nearly linear in the fraction. Two drifts therefore span a surface
that holds all those between them. The drift through its nearest point is flown, which parts the
surface in two more exact ones, and so on.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from gpc_exec.results.closest_approach import nearest_on_chords
from gpc_exec.results.history import Track
from principal_functions.numerics.arrays import Array
from scenarios.schema.keep_out import KeepOut

_MOST_TRIES = 8
_WORTHWHILE = 0.005
"""The least gain in clearance that is worth another coast."""


def search_fractions(
    flown: Sequence[float], fly: Callable[[float], tuple[Track, float]], volume: KeepOut
) -> None:
    """Call `fly` for each fraction worth trying. It gives a drift and its clearance, cached."""
    fractions, nearest = list(flown), dict[tuple[float, float], tuple[float, float]]()
    for _ in range(_MOST_TRIES):
        pairs = list(pairwise(sorted(fractions)))
        for low, high in (pair for pair in pairs if pair not in nearest):
            clearance, share = _nearest_between(fly(low)[0], fly(high)[0], volume)
            nearest[low, high] = clearance, low + share * (high - low)
        clearance, fraction = min(nearest[pair] for pair in pairs)
        least = min(fly(each)[1] for each in fractions)
        if clearance > least - _WORTHWHILE * max(least, 1) or fraction in fractions:
            return
        fly(fraction)
        fractions.append(fraction)


def _nearest_between(low: Track, high: Track, volume: KeepOut) -> tuple[float, float]:
    """The surface's least clearance, and how far that is from one drift towards the other."""
    if (count := min(len(low.time), len(high.time))) < 2:
        return math.inf, 0.0
    lap = math.tau * np.linalg.norm(low.target[:count, :3], axis=1)
    points = np.stack([low.relative_position()[:count], high.relative_position()[:count]], axis=1)
    # A drift that gains a whole lap meets the target again.
    laps = np.unwrap(points[..., 0] / lap[:, None], period=1, axis=0)
    points[..., 0] = laps * lap[:, None]
    onward = np.diff(points[:, 0], axis=0, append=points[-1:, 0]) / volume.semi_axes
    nearest_lap = laps.mean(axis=1).round()
    onward[:-1, 0] -= nearest_lap[:-1] * np.diff(lap) / volume.semi_axes[0]
    points[..., 0] -= (nearest_lap * lap)[:, None]
    points /= volume.semi_axes

    at_samples = nearest_on_chords(points)
    within_steps = _nearest_in_cells(points[:, 0], onward, points[:, 1] - points[:, 0])
    shares, sizes = (np.append(*parts) for parts in zip(at_samples, within_steps, strict=True))
    return float(sizes.min()), float(shares[sizes.argmin()])


def _nearest_in_cells(corner: Array, onward: Array, across: Array) -> tuple[Array, Array]:
    """For parallelograms: how far across each is nearest the origin, and how near.

    The size is infinite if that point is on an edge, which is a drift or a chord between two.
    """
    normal = np.cross(onward, across)
    with np.errstate(all="ignore"):
        normal /= (normal * normal).sum(axis=1, keepdims=True)
        step = (np.cross(across, corner) * normal).sum(axis=1)
        share = (np.cross(corner, onward) * normal).sum(axis=1)
        size = np.linalg.norm(corner + step[:, None] * onward + share[:, None] * across, axis=1)
    is_inside = (step > 0) & (step < 1) & (share > 0) & (share < 1)
    return share, np.where(is_inside, size, np.inf)
