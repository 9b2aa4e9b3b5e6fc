"""Named noise streams. Adding or using one never changes another."""

import zlib

import numpy as np

from principal_functions.numerics.arrays import Matrix

BLOCK = 4096
"""Steps of noise that are drawn at a time."""


def stream(seed: int, name: str, block: int = 0) -> np.random.Generator:
    """A generator that depends only on its arguments, so there is no state to save."""
    key = zlib.crc32(name.encode()), block
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def noise_streams(seed: int, widths: dict[str, int], block: int) -> tuple[Matrix, ...]:
    """Unit normal draws for each named stream, with a row for each step."""
    return tuple(
        stream(seed, name, block).standard_normal((BLOCK, n)) for name, n in widths.items()
    )


def noise_block(seed: int, widths: dict[str, int], block: int) -> Matrix:
    """The same, side by side."""
    return np.hstack(noise_streams(seed, widths, block))
