"""Size a table's burns so that every aim is met.

Each aim is solved for by one burn: the first that has it. A later burn with the same aim stands at
the size that the table gives it, and takes the aim over once the first has been flown.
"""

import functools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.optimize import root

from principal_functions.numerics.arrays import Array, Matrix
from scenarios.planning.chase import Chase, Leg, Row
from scenarios.planning.geometry import out_of_plane, overhead, radius_of
from scenarios.planning.model import Fallen, Unplannable

_UNKNOWNS = {"NC": 1, "NH": 1, "HA": 1, "NPC": 2}
# Misses are scaled to about the ft/s that would mend them.
_FEET_BEHIND_PER_FPS, _FEET_HIGH_PER_FPS = 30_000.0, 3400.0
_TOLERANCE = 0.002
_NUDGE = 0.01
_MOST_TRIALS = 40
_LARGEST_BURN = 3000.0
_HELP = {
    "NC": "a distance is best set a whole orbit or more ahead",
    "NH": "a height is best set an odd number of half orbits ahead",
    "HA": "check its height",
    "NPC": "give it another time",
}


class _Solved(Exception):
    """Ends the search as soon as the misses are small enough."""


def solve(chase: Chase, rows: Sequence[Row], extra_laps: int = 0) -> list[Leg]:
    """The rows end with Ti. Their sizes are the first guess, and so choose the laps gained."""
    solved = solved_rows(rows)
    places = [(index, part) for index in solved for part in range(_UNKNOWNS[rows[index].kind])]

    @functools.cache
    def flown(sizes: tuple[float, ...]) -> list[Leg]:
        dvs = [list(row.dv) for row in rows]
        for (index, part), size in zip(places, sizes, strict=True):
            dvs[index][part] = size
        return chase.fly([replace(r, dv=(x, y, z)) for r, (x, y, z) in zip(rows, dvs, strict=True)])

    guess = tuple(rows[index].dv[part] for index, part in places)
    if not places:
        return flown(guess)
    try:
        legs = flown(guess)
    except Fallen as fall:
        cause = f"{fall}, with each burn at the `dv` that is its first guess; guess nearer"
        raise Unplannable(cause, fall.burn) from None
    laps = _laps(chase, legs, solved) + extra_laps

    @functools.cache
    def misses(sizes: tuple[float, ...]) -> Array:
        return np.array([x for index in solved for x in _misses(chase, flown(sizes), index, laps)])

    tried = [guess]

    def trial(sizes: Array) -> Array:
        if not np.abs(sizes).max() < _LARGEST_BURN:
            raise _Solved
        miss = misses(tuple(sizes.tolist()))
        tried.append(tuple(sizes.tolist()))
        if np.abs(miss).max() < _TOLERANCE:
            raise _Solved
        return miss

    def slopes(sizes: Array) -> Matrix:
        nudged = [misses(tuple(row)) for row in (sizes + _NUDGE * np.eye(len(sizes))).tolist()]
        return np.asarray((np.array(nudged) - misses(tuple(sizes.tolist()))).T / _NUDGE)

    # A trial that falls into the atmosphere ends the search too, and the best so far is judged.
    with suppress(_Solved, Unplannable):
        root(trial, guess, jac=slopes, options={"maxfev": _MOST_TRIALS, "factor": 1e4, "xtol": 0.0})
    best = min(tried, key=lambda sizes: np.abs(misses(sizes)).max())
    if (worst := np.abs(misses(best))).max() >= _TOLERANCE:
        row = rows[places[int(worst.argmax())][0]]
        where = "" if row.kind == "HA" else f" at {row.reached_at}"
        raise Unplannable(
            f"no size of {row.name} meets its aim{where} and stays in orbit; "
            f"allow more time, or move the burn: {_HELP[row.kind]}",
            row.name,
        )
    return flown(best)


def solved_rows(rows: Sequence[Row]) -> list[int]:
    """The places in the table of the burns that are solved for."""
    first: dict[tuple[str, str], int] = {}
    for index, row in enumerate(rows):
        if row.kind in _UNKNOWNS:
            first.setdefault((row.kind, row.name if row.kind == "HA" else row.reached_at), index)
    return list(first.values())


def _place(legs: Sequence[Leg], row: Row) -> Leg:
    return next(leg for leg in legs if leg.row.name == row.reached_at)


def _laps(chase: Chase, legs: Sequence[Leg], solved: Sequence[int]) -> int:
    """The whole turns of phase that are left where the first NC's aim is nearly met."""
    for row in (legs[index].row for index in solved):
        if row.kind == "NC":
            there = _place(legs, row).before
            return round((there.phase - row.aim / radius_of(there.state)) / math.tau)
    return 0


def _misses(chase: Chase, legs: Sequence[Leg], index: int, laps: int) -> Sequence[float]:
    model, row = chase.model, legs[index].row
    if row.kind == "HA":
        after = legs[index].after
        opposite = chase.moved(after, after.time + model.period(after.state) / 2)
        return [(radius_of(opposite.state) - model.radius - row.aim) / _FEET_HIGH_PER_FPS]
    there = _place(legs, row).before
    if row.kind == "NC":
        behind = (there.phase - laps * math.tau) * radius_of(chase.target.at(there.time))
        return [(behind - row.aim) / _FEET_BEHIND_PER_FPS]
    target = overhead(chase.target, there.state, there.time)
    if row.kind == "NH":
        return [(radius_of(target) - radius_of(there.state) - row.aim) / _FEET_HIGH_PER_FPS]
    return out_of_plane(there.state, target)
