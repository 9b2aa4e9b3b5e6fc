"""The keyboard's grammar.

    OPS 202 PRO    SPEC 34 PRO    PRO    RESUME    MSG RESET
    ITEM 27 EXEC    ITEM 18 -0.9 +0 +1.8 EXEC    EXEC

Each signed number after an item goes to the next item along.
"""

import math
import re
from dataclasses import dataclass

_NUMBER = r"[+-] ?(?:\d+(?:\.\d*)?|\.\d+)"
_COMMAND = re.compile(
    rf"(?P<page>OPS|SPEC) ?(?P<code>\d{{1,3}}) ?PRO|PRO|RESUME|MSG RESET"
    rf"|(?:ITEM ?(?P<item>\d{{1,2}})(?P<values>(?: ?{_NUMBER})*) ?)?EXEC",
    re.ASCII,
)
_LAST_KEY = re.compile(r"(?<=PRO)|(?<=EXEC)|(?<=RESUME)|(?<=RESET)")


class IllegalEntry(ValueError):
    """A command that the keyboard or the page refuses."""


@dataclass(frozen=True, slots=True)
class Command:
    key: str
    """OPS, SPEC, ITEM, PRO, RESUME, MSG RESET or EXEC."""
    number: int = 0
    values: tuple[float, ...] = ()


def split_commands(keys: str) -> list[str]:
    """Cut a line of keystrokes after each PRO, EXEC, RESUME and RESET, and tidy the pieces."""
    tidy = " ".join(re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", keys.upper()).split())
    pieces = (piece.strip(" ,;") for piece in _LAST_KEY.split(tidy))
    return [piece for piece in pieces if piece]


def parse_command(keys: str) -> Command:
    match = _COMMAND.fullmatch(keys)
    if match is None:
        raise IllegalEntry(
            "a command is OPS n PRO, SPEC n PRO, PRO, RESUME, MSG RESET, EXEC, or ITEM n EXEC "
            "with a sign before each value, as in ITEM 1 +10 EXEC"
        )
    if match["page"]:
        return Command(match["page"], int(match["code"]))
    if not match["item"]:
        return Command(keys)
    values = tuple(float(n.replace(" ", "")) for n in re.findall(_NUMBER, match["values"]))
    if not all(map(math.isfinite, values)):
        raise IllegalEntry("a value is too large")
    return Command("ITEM", int(match["item"]), values)
