"""Show a measure in the units that the user has chosen. The code itself keeps the Shuttle's."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.formatting import fixed, significant

if TYPE_CHECKING:
    from numpy.typing import NDArray

VARIABLE = "GPC_UNITS"
SYSTEMS = US, SI = "us", "si"
_FOOT, _POUND = 0.3048, 0.45359237
_IN_SI = {
    "ft": ("m", _FOOT),
    "ft/s": ("m/s", _FOOT),
    "ft/s²": ("m/s²", _FOOT),
    "ft²": ("m²", _FOOT**2),
    "kft": ("km", _FOOT),
    "nmi": ("km", 1.852),
    "in": ("cm", 2.54),
    "nautical mile": ("kilometre", 1.852),
    "Feet": ("Metres", _FOOT),
    "Inches": ("Centimetres", 2.54),
    "lb": ("kg", _POUND),
    "lbf": ("N", _POUND * 9.80665),
}
_MOST_EXTRA_DECIMALS = 2
_FIGURE = re.compile(r"(\d[\d,]*(?:\.\d+)?) (ft/s|k?ft|nmi|lb|in(?= of the))\b")
_chosen: ContextVar[str | None] = ContextVar("units", default=None)
_Values = TypeVar("_Values", float, "NDArray[Any]")


def choose_units(system: str | None) -> None:
    """None leaves it to the environment."""
    _chosen.set(None if system is None else _checked(system, "--units"))
    units()  # A bad default is refused before the flight, not after it.


@contextmanager
def units_of(system: str | None) -> Iterator[None]:
    """Any choice ends with the block. Text that a flight stores is made in `units_of(US)`."""
    token = _chosen.set(system)
    try:
        yield
    finally:
        _chosen.reset(token)


def units() -> str:
    return _chosen.get() or _checked(os.environ.get(VARIABLE) or US, VARIABLE)


def _checked(system: str, source: str) -> str:
    if (word := system.strip().lower()) not in SYSTEMS:
        raise InputError(f"the units are us or si, not {excerpt(system)}", Location(source))
    return word


def _shown_as(name: str) -> tuple[str, float]:
    """A unit that both systems have, such as deg, stays as it is."""
    return _IN_SI.get(name, (name, 1.0)) if units() == SI else (name, 1.0)


def unit(name: str) -> str:
    """`unit("ft")` is "ft" or "m"."""
    return _shown_as(name)[0]


def converted(values: _Values, name: str) -> _Values:
    shown: _Values = values * _shown_as(name)[1]
    return shown


def number(value: float, name: str, decimals: int = 0) -> str:
    """Converted, without its unit. `decimals` suit the unit given; a small value gets more."""
    return fixed(converted(value, name), places(value, name, decimals))


def plain_number(value: float, name: str, decimals: int = 0, flags: str = "") -> str:
    """As `number`, but by Python's own format, with such flags as "+z"."""
    return f"{converted(value, name):{flags}.{places(value, name, decimals)}f}"


def places(value: float, name: str, decimals: int) -> int:
    """The decimals to show once the value is converted."""
    if (factor := _shown_as(name)[1]) == 1:
        return decimals
    decimals += round(max(-math.log10(factor), 0))
    if 0 < (size := abs(value * factor)) < math.inf:
        for_two_figures = 1 - math.floor(math.log10(size))
        decimals = max(decimals, min(for_two_figures, decimals + _MOST_EXTRA_DECIMALS))
    return decimals


def amount(value: float, name: str, decimals: int = 0) -> str:
    """`amount(120.0, "ft")` is "120 ft" or "36.6 m"."""
    return f"{number(value, name, decimals)} {unit(name)}"


def roughly(value: float, name: str) -> str:
    """To three figures, with its unit."""
    return f"{significant(converted(value, name))} {unit(name)}"


def stated(value: float, name: str, spec: str = "g") -> str:
    """A limit, unrounded: `stated(300.0, "ft")` is "300 ft" or "91.44 m"."""
    return f"{converted(value, name):{spec}} {unit(name)}"


def in_units(prose: str) -> str:
    """Our own fixed prose, with each figure such as "600 ft" converted. Not for a user's text."""
    if units() == US:
        return prose
    return _FIGURE.sub(lambda found: roughly(float(found[1].replace(",", "")), found[2]), prose)
