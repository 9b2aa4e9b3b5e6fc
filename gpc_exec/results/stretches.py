"""Work through a long flight a stretch at a time, so that the working takes little memory."""

from collections.abc import Iterator

_ROWS = 4096


def stretches(count: int) -> Iterator[slice]:
    return (slice(first, first + _ROWS) for first in range(0, count, _ROWS))
