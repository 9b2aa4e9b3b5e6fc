"""Decide which receivers to believe. docs/explanation/gps.md gives the reasons."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from statistics import median
from typing import TypeAlias

State: TypeAlias = Sequence[float]
"""Position and velocity."""


def differences(a: State, b: State) -> tuple[float, float]:
    return math.dist(a[:3], b[:3]), math.dist(a[3:], b[3:])


def agree(a: State, b: State, limits: Sequence[float]) -> bool:
    """A state that is not finite agrees with nothing."""
    position, velocity = differences(a, b)
    return position <= limits[0] and velocity <= limits[1]


def seconded(candidates: Mapping[int, State], limits: Sequence[float]) -> list[int]:
    """The receivers that agree with at least one other."""
    pairs = combinations(candidates, 2)
    agreeing = [(a, b) for a, b in pairs if agree(candidates[a], candidates[b], limits)]
    return sorted({receiver for pair in agreeing for receiver in pair})


def vouched_for(candidates: Collection[int], *witnesses: Collection[int]) -> list[int]:
    """Of receivers that none seconds, the one singled out by the first witness that can."""
    for witness in witnesses:
        if len(named := [receiver for receiver in candidates if receiver in witness]) == 1:
            return named
    return []


def mid_value(states: Sequence[State]) -> list[float]:
    """Component by component: the middle one of three, or the mean of two."""
    return [median(components) for components in zip(*states, strict=True)]
