"""Named noise streams. Adding or using one never changes another."""

import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from principal_functions.numerics.arrays import Matrix

BLOCK = 4096
"""Steps of noise that are drawn at a time."""


def stream(seed: int, name: str, block: int = 0) -> np.random.Generator:
    """A generator that depends only on its arguments, so there is no state to save."""
    key = zlib.crc32(name.encode()), block
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def draw_block(seed: int, block: int, record: NDArray[Any]) -> None:
    """Fill each field of a record with unit normal draws, from the stream of its name."""
    for name in record.dtype.names or ():
        stream(seed, name, block).standard_normal(out=record[name][0])


def noise_block(seed: int, widths: dict[str, int], block: int) -> Matrix:
    """The same for each named stream, side by side, with a row for each step."""
    draws = [stream(seed, name, block).standard_normal((BLOCK, n)) for name, n in widths.items()]
    return np.hstack(draws)
