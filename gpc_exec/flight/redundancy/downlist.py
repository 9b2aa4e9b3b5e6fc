"""The COMPOOL that the crew and the ground see of a set: what most of its members hold."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from compool import Compool
from compool.declare import Packed
from compool.pool import block_types


def downlist_for(count: int) -> Compool:
    """One computer's is its own memory.

    A set's has a record that the voter fills. Its other blocks are voted when they are read.
    """
    pool = Compool()
    if count > 1:
        for name, kind in block_types().items():
            if not issubclass(kind, Packed):
                setattr(pool, name, _VotedBlock([getattr(pool, name)]))
    return pool


def draw_from(downlist: Compool, voters: Sequence[Compool]) -> None:
    for block in fields(downlist):
        if isinstance(voted := getattr(downlist, block.name), _VotedBlock):
            voted.blocks = [getattr(pool, block.name) for pool in voters]


def is_same(one: Any, other: Any) -> bool:
    """Bit for bit, so that a NaN is the same as itself."""
    if isinstance(one, np.ndarray | float):
        return np.asarray(one, float).tobytes() == np.asarray(other, float).tobytes()
    return bool(one == other)


class _VotedBlock:
    __slots__ = ("blocks",)

    def __init__(self, blocks: list[Any]) -> None:
        self.blocks = blocks

    def __getattr__(self, name: str) -> Any:
        blocks = self.blocks
        first = getattr(blocks[0], name)
        if len(blocks) < 3 or first is (second := getattr(blocks[1], name)):
            return first
        if is_same(first, second):
            return first
        values = [getattr(block, name) for block in blocks]
        return max(values, key=lambda value: sum(is_same(value, other) for other in values))
