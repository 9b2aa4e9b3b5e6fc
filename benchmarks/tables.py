"""Results as Markdown tables, as docs/explanation/performance.md has them."""

import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    measured: str
    limit: str = ""
    is_met: bool = True


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [heads, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("|", " | ".join(map(str.ljust, line, widths)), "|")


def report(title: str, figures: Sequence[Figure]) -> None:
    """Print the figures, and end the program with a failure if one is over its limit."""
    rows = [(f.what, f.measured, f.limit + ("" if f.is_met else ": MISSED")) for f in figures]
    print_table((title, "Measured", "Limit"), rows)
    sys.exit(not all(figure.is_met for figure in figures))


def duration(seconds: float) -> str:
    units = (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6))
    name, size = next((unit for unit in units if seconds >= unit[1]), ("ns", 1e-9))
    return f"{seconds / size:.3g} {name}"
