"""Put values into a screen's cells, in such a way that none can move another.

A line is written as a picture. In it `±##.#` stands for a number, and `@@@` for a word or a flag.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

ROWS, COLUMNS = 26, 51

_FIELD = re.compile(r"±?#+(?:\.#+)?|@+")
_NOT_ON_THE_TUBE = re.compile(r"[^ -~°Δθ↓]")
_FLASH_ON, _FLASH_OFF = "\x0e", "\x0f"


@dataclass(frozen=True, slots=True)
class Screen:
    lines: tuple[str, ...]
    """26 lines of 51 characters."""
    flashing: frozenset[tuple[int, int]]
    """The row and column of each cell that flashes, counted from 0."""

    def __str__(self) -> str:
        return "\n".join(self.lines)


def screen(lines: Iterable[str]) -> Screen:
    """Cut or pad lines to the screen's width, and find what `flash` has marked."""
    rows, flashing = [], set()
    for row, line in enumerate(lines):
        cells = ""
        for n, piece in enumerate(re.split(f"[{_FLASH_ON}{_FLASH_OFF}]", line)):
            start, cells = len(cells), (cells + piece)[:COLUMNS]
            if n % 2:
                flashing |= {(row, column) for column in range(start, len(cells))}
        rows.append(cells.ljust(COLUMNS))
    return Screen(tuple(rows), frozenset(flashing))


def flash(text: str, when: bool = True) -> str:
    return f"{_FLASH_ON}{text}{_FLASH_OFF}" if when else text


def fill(picture: str, *values: Any) -> str:
    """Replace each field of a picture with the next value. A flag that is set is an asterisk."""
    words = _FIELD.split(picture)
    line = words[0]
    for field, value, after in zip(_FIELD.findall(picture), values, words[1:], strict=True):
        if field[0] != "@":
            line += number(value, field)
        else:
            line += text(value if isinstance(value, str) else "*" * bool(value), len(field))
        line += after
    return line


def text(words: str, width: int) -> str:
    return _NOT_ON_THE_TUBE.sub("?", words[:width]).ljust(width)


def number(value: float, field: str) -> str:
    """NaN is blank. A large value gives up its decimals, and then shows as >>> or <<<."""
    width, sign = len(field), "+" if field[0] == "±" else "-"
    if math.isnan(value):
        return " " * width
    for places in range(len(field.partition(".")[2]), -1, -1):
        digits = f"{value:{sign}z{width}.{places}f}"
        if len(digits) == width and math.isfinite(value):
            return digits
    return (">" if value > 0 else "<") * width


def clock(seconds: float) -> str:
    """DDD/HH:MM:SS, with a minus sign or a space before it. Like any clock, it rounds down."""
    size = abs(seconds) + 1e-6  # Or a keyed second, summed and split again, might fall short.
    if not size < 1000 * 86400:
        return number(seconds, "#" * 13)
    minutes, second = divmod(int(size), 60)
    hours, minute = divmod(minutes, 60)
    day, hour = divmod(hours, 24)
    return f"{'-' if seconds < 0 else ' '}{day:03}/{hour:02}:{minute:02}:{second:02}"


def time_of_day(seconds: float) -> str:
    return clock(seconds)[-8:]


def side_by_side(left: list[str], right: list[str], column: int) -> list[str]:
    """Two panels as one. Only the right one may flash."""
    rows = max(len(left), len(right))
    left, right = (panel + [""] * (rows - len(panel)) for panel in (left, right))
    return [a[:column].ljust(column) + b for a, b in zip(left, right, strict=True)]
