"""The faults of a computer. docs/tasks/computers.md describes them."""

import re
from dataclasses import dataclass

import numpy as np

from compool import Compool, variables
from compool.computers import MOST_GPCS
from scenarios.quantities.units import quantity
from scenarios.text.errors import excerpt, suggestion
from sops.samples import CHANNELS

HALT, UPSET, SLOW, INPUT, RELOAD, CLEAR = "halt", "upset", "slow", "input", "reload", "clear"
FORMS = {
    HALT: "gpc2 halt",
    UPSET: "gpc2 upset V_FILT[0] bit 45",
    SLOW: "gpc2 slow 10 %",
    INPUT: "gpc2 input radar range +1600 for 60 s",
    RELOAD: "gpc2 reload",
    CLEAR: "gpc2 clear",
}
ANY, FROZEN = "any", "frozen"
_LARGEST, _SLOWEST = 1e9, 100.0
_FAULT = re.compile(r"gpc ?(any|[0-9]{1,3}) (\w+) ?(.*)", re.IGNORECASE)
_UPSET = re.compile(r"(\w+)((?: ?\[[0-9, ]*\])*) bit ([0-9]{1,9})", re.IGNORECASE)
_INPUT = re.compile(r"(\S+) (?:frozen|(\w+) (\S+))(?: for (.+))?", re.IGNORECASE)


@dataclass(frozen=True)
class GpcFault:
    gpc: int | None
    """From 1. None leaves the choice to the seed."""
    kind: str
    name: str | None = None
    """A variable, or a channel. An upset with none leaves the bit to the seed."""
    index: tuple[int, ...] = ()
    bit: int = 0
    reading: str | None = None
    """None if the whole channel is frozen."""
    size: float = 0.0
    """The counts that are added to a reading, or the share that is added to every cost."""
    duration: float | None = None


def is_gpc_fault(text: str) -> bool:
    return text.lstrip().lower().startswith("gpc")


def parse_gpc_fault(text: str) -> GpcFault:
    """Raises ValueError, which says what is wrong."""
    if not (match := _FAULT.fullmatch(" ".join(text.split()))):
        raise ValueError(
            f"a computer's fault is gpcN and one of {', '.join(FORMS)}, "
            f"such as '{FORMS[HALT]}', not {excerpt(text)}"
        )
    gpc, kind, rest = None if match[1].lower() == ANY else int(match[1]), match[2].lower(), match[3]
    if gpc is not None and not 1 <= gpc <= MOST_GPCS:
        raise ValueError(f"the computers are gpc1 to gpc{MOST_GPCS}, not gpc{gpc}")
    if kind not in FORMS:
        hint = suggestion(kind, FORMS) or f"; choose from {', '.join(FORMS)}"
        raise ValueError(f"{excerpt(kind)} is no fault of a computer{hint}")
    if (kind in (HALT, RELOAD, CLEAR) and not rest) or (kind, rest.lower()) == (UPSET, ANY):
        return GpcFault(gpc, kind)
    if kind == UPSET and (match := _UPSET.fullmatch(rest)):
        index = tuple(map(int, re.findall("[0-9]+", match[2])))
        return _upset(gpc, match[1].upper(), index, int(match[3]))
    if kind == SLOW and rest.endswith("%"):
        if not 0 < (share := quantity(rest[:-1].strip(), "") / 100) <= _SLOWEST:
            raise ValueError(f"a computer is slow by more than 0, and at most {_SLOWEST:,.0%}")
        return GpcFault(gpc, kind, size=share)
    if kind == INPUT and (match := _INPUT.fullmatch(rest)):
        return _input(gpc, *match.groups())
    raise ValueError(f"write it as in '{FORMS[kind]}', not {excerpt(text)}")


def bits_in(value: object) -> int:
    """Of each element of a variable. Text has none that can be flipped."""
    return 0 if isinstance(value, str | list) else 1 if isinstance(value, bool) else 64


def _upset(gpc: int | None, name: str, index: tuple[int, ...], bit: int) -> GpcFault:
    if name not in variables():
        raise ValueError(f"no variable is named {excerpt(name)}{suggestion(name, variables())}")
    value = Compool()[name]
    shape, bits = np.shape(value), bits_in(value)
    if not bits:
        raise ValueError(f"{name} is text, and an upset is in a number")
    if len(index) != len(shape) or any(i >= size for i, size in zip(index, shape, strict=True)):
        first, last = (name + "".join(f"[{n * end - end}]" for n in shape) for end in (0, 1))
        raise ValueError(f"name one number, from {first} to {last}" if shape else "drop the index")
    if bit >= bits:
        raise ValueError(f"{name} has bits 0 to 63" if bits > 1 else f"{name} has only bit 0")
    return GpcFault(gpc, UPSET, name, index, bit)


def _input(
    gpc: int | None, channel: str, reading: str | None, counts: str | None, lasting: str | None
) -> GpcFault:
    channel, reading = channel.lower(), reading and reading.lower()
    if channel not in CHANNELS:
        hint = suggestion(channel, CHANNELS) or f"; choose from {', '.join(CHANNELS)}"
        raise ValueError(f"{excerpt(channel)} is no sensor{hint}")
    if reading is not None and reading not in CHANNELS[channel]:
        raise ValueError(f"the readings of {channel} are {', '.join(CHANNELS[channel])}")
    size, duration = quantity(counts or 0, ""), quantity(lasting, "s") if lasting else None
    if abs(size) > _LARGEST or not (duration is None or 0 < duration <= _LARGEST):
        raise ValueError(f"the size is within {_LARGEST:g}, and the time from 0 to {_LARGEST:g} s")
    return GpcFault(gpc, INPUT, channel, reading=reading, size=size, duration=duration)
