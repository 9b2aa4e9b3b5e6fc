"""Named noise streams. Adding or using one never changes another."""

import zlib

import numpy as np
from numpy.typing import NDArray

BLOCK = 4096
"""Steps of noise that are drawn at a time."""


def stream(seed: int, name: str, block: int = 0) -> np.random.Generator:
    """A generator that depends only on its arguments, so there is no state to save."""
    key = zlib.crc32(name.encode()), block
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def noise_block(seed: int, widths: dict[str, int], block: int) -> NDArray[np.float64]:
    """Unit normal draws: a row for each step, holding each named stream's columns in turn."""
    draws = (stream(seed, name, block).standard_normal((BLOCK, n)) for name, n in widths.items())
    return np.hstack(list(draws))
