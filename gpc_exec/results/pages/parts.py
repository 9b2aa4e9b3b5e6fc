"""The parts that a page is made of. All text given to them is plain text."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal, NamedTuple

Json = dict[str, Any]
Tone = Literal["good", "bad", "neutral"]


class Fact(NamedTuple):
    name: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Header:
    kind: str
    """What sort of page this is, such as "Flight report"."""
    title: str
    description: str
    verdict: str
    tone: Tone
    facts: Sequence[Fact] = ()
    failures: Sequence[str] = ()
    small_print: Sequence[Fact] = ()


@dataclass(frozen=True)
class Plot:
    name: str
    """Its element's id is `plot-` and this."""
    title: str
    figure: Json
    """From `figures.figure`."""
    height: int = 260
    _: KW_ONLY
    reading: str
    """A sentence on how to read it, which is shown below it."""


class KeyEntry(NamedTuple):
    text: str
    colour: str
    shape: Literal["line", "dashes", "dot", "cross", "area"] = "line"


@dataclass(frozen=True)
class Plots:
    """Plots side by side, under one key. A narrow screen stacks them."""

    template: ClassVar[str] = "plots"
    plots: Sequence[Plot]
    columns: int = 1
    key: Sequence[KeyEntry] = ()


@dataclass(frozen=True)
class Table:
    template: ClassVar[str] = "table"
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """So many columns are words, and the rest are numbers."""
    folded_as: str | None = None
    """If given, the table is hidden until this is clicked."""


@dataclass(frozen=True)
class Note:
    template: ClassVar[str] = "note"
    text: str
    tone: Tone = "neutral"
    listing: str | None = None
    """Shown below the text as it is, such as a traceback."""


Block = Plots | Table | Note


@dataclass(frozen=True)
class Section:
    name: str
    """Its anchor."""
    title: str
    lesson: str
    """What a student should see in it."""
    blocks: Sequence[Block]
