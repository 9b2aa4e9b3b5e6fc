"""The names of units, and the grammar that combines them, as in `slug/ft^3`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from compool.units import FOOT, POUND, STANDARD_GRAVITY
from scenarios.text.decoding import with_plain_minus
from scenarios.text.errors import excerpt, suggestion

_LONGEST_UNIT = 60


@dataclass(frozen=True)
class Unit:
    """An exact size in SI units, and the powers of length, mass, time and angle."""

    size: Fraction
    powers: tuple[float, ...] = (0, 0, 0, 0)

    def __mul__(self, other: "Unit") -> "Unit":
        powers = tuple(a + b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size, powers)

    def __pow__(self, power: float) -> "Unit":
        size = self.size ** Fraction(power)
        return Unit(Fraction(size), tuple(own * power for own in self.powers))


_LENGTH, _MASS, _TIME, _ANGLE = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_SPEED, _ACCELERATION, _FORCE = (1, 0, -1, 0), (1, 0, -2, 0), (1, 1, -2, 0)
_NUMBER = (0, 0, 0, 0)
_KINDS: dict[tuple[float, ...], str] = {
    _LENGTH: "a length",
    _MASS: "a mass",
    _TIME: "a time",
    _ANGLE: "an angle",
    _SPEED: "a speed",
    _ACCELERATION: "an acceleration",
    _FORCE: "a force",
    _NUMBER: "a plain number",
    (2, 0, 0, 0): "an area",
    (0, 0, -1, 1): "an angular rate",
}

_FOOT, _POUND, _G = (Fraction(str(size)) for size in (FOOT, POUND, STANDARD_GRAVITY))
_DEGREE = Fraction(math.pi) / 180
_MILLI, _MICRO = Fraction(1, 10**3), Fraction(1, 10**6)

# Spelled-out names also take a plural s, and any case.
_TABLE: tuple[tuple[str, Fraction | int, tuple[int, ...]], ...] = (
    ("m meter metre", 1, _LENGTH),
    ("km kilometer kilometre", 1000, _LENGTH),
    ("cm centimeter centimetre", Fraction(1, 100), _LENGTH),
    ("mm millimeter millimetre", _MILLI, _LENGTH),
    ("ft foot feet", _FOOT, _LENGTH),
    ("kft kilofeet", 1000 * _FOOT, _LENGTH),
    ("in inch inches", _FOOT / 12, _LENGTH),
    ("mi mile", 5280 * _FOOT, _LENGTH),
    ("nmi NM", 1852, _LENGTH),
    ("kg kgs kilogram", 1, _MASS),
    ("t tonne", 1000, _MASS),
    ("lb lbs lbm pound", _POUND, _MASS),
    ("klb klbm", 1000 * _POUND, _MASS),
    ("slug", _POUND * _G / _FOOT, _MASS),
    ("s sec second", 1, _TIME),
    ("ms msec millisecond", _MILLI, _TIME),
    ("us μs usec microsecond", _MICRO, _TIME),
    ("min minute", 60, _TIME),
    ("h hr hrs hour", 3600, _TIME),
    ("d day", 86400, _TIME),
    ("Hz hertz", 1, (0, 0, -1, 0)),
    ("rad radian", 1, _ANGLE),
    ("mrad milliradian", _MILLI, _ANGLE),
    ("urad μrad microradian", _MICRO, _ANGLE),
    ("deg ° degree", _DEGREE, _ANGLE),
    ("arcmin arcminute", _DEGREE / 60, _ANGLE),
    ("arcsec arcsecond", _DEGREE / 3600, _ANGLE),
    ("rev revolution", 360 * _DEGREE, _ANGLE),
    ("rpm", 6 * _DEGREE, (0, 0, -1, 1)),
    ("fps", _FOOT, _SPEED),
    ("mph", 5280 * _FOOT / 3600, _SPEED),
    ("kt knot", Fraction(1852, 3600), _SPEED),
    ("g", _G, _ACCELERATION),
    ("mg millig", _G * _MILLI, _ACCELERATION),
    ("ug μg microg", _G * _MICRO, _ACCELERATION),
    ("N newton", 1, _FORCE),
    ("kN kilonewton", 1000, _FORCE),
    ("lbf", _POUND * _G, _FORCE),
    ("1", 1, _NUMBER),
    ("% percent", Fraction(1, 100), _NUMBER),
    ("ppm", _MICRO, _NUMBER),
)
_UNITS = {
    name: Unit(Fraction(size), powers) for names, size, powers in _TABLE for name in names.split()
}
_ANY_CASE = {name.lower(): unit for name, unit in _UNITS.items()}
# A capital M is mega, so these are not mm, ms and mg in another case.
_MEGA = ("Mm", "Ms", "Mg")

_PHRASES = (
    (r"nautical[ -]miles?|\bn\.? ?mi\b\.?", "nmi"),
    (r"\b(micro|milli)[ -]g\b", r"\1g"),
    (r"\barc[ -](?=sec|min)", "arc"),
    (r"\b(?:sq\.?|square) ([a-z]+)", r"\1^2"),
    (r"\bper\b", "/"),
    (r"\*\*", "^"),
    (r"(?:sqrt|√) ?\(?([a-z]+)\)?", r"\1^0.5"),
    (r"(?<=[a-z])-(?=[a-z])", "*"),
    (r"(?<=[a-z])\.$", ""),
)
_FACTOR = re.compile(
    r"\s*(?P<operator>[*/·⋅.]?)\s*(?:\((?P<group>[^()]+)\)|(?P<name>[A-Za-zμ]+|[°%]|1(?=\s*/|$)))"
    r"(?:(?:\s*\^\s*)?(?P<power>[-+]?[0-9](?:\.[05])?)(?![0-9]))?"
)


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Unit:
    """Read a unit such as `ft/s^2`. The empty text is a plain number."""
    if len(text) > _LONGEST_UNIT:
        raise ValueError(f"cannot read the unit {excerpt(text)}")
    # NFKC turns ² into 2 and the micro sign into mu. Keyboards often give º for °.
    plain = with_plain_minus(unicodedata.normalize("NFKC", text.replace("º", "°"))).strip()
    for phrase, replacement in _PHRASES:
        plain = re.sub(phrase, replacement, plain, flags=re.IGNORECASE)
    try:
        return _product(plain.strip(), text)
    except ArithmeticError:
        raise ValueError(f"the powers in the unit {excerpt(text)} are too large") from None


def kind(unit: Unit) -> str | None:
    """Say what a unit measures, such as "a length", if that has a common name."""
    return _KINDS.get(unit.powers)


def _product(plain: str, text: str) -> Unit:
    product, position, divided = _UNITS["1"], 0, False
    while position < len(plain):
        factor = _FACTOR.match(plain, position)
        if factor is None:
            raise ValueError(f"cannot read the unit {excerpt(text)}")
        if divided and factor["operator"] != "/":
            raise ValueError(
                f"the unit {excerpt(text)} is ambiguous; put what follows the / in parentheses"
            )
        divided = factor["operator"] == "/"
        unit = _named(factor["name"]) if factor["name"] else _product(factor["group"].strip(), text)
        product *= unit ** (float(factor["power"] or 1) * (-1 if divided else 1))
        position = factor.end()
    return product


def _named(name: str) -> Unit:
    if name in _UNITS:
        return _UNITS[name]
    lower = name.lower()
    if lower == "nm":
        raise ValueError(f"{name} is ambiguous (nanometres or nautical miles); write nmi or m")
    if lower in _ANY_CASE and name not in _MEGA:
        return _ANY_CASE[lower]
    if len(lower) > 3 and lower.removesuffix("s") in _ANY_CASE:
        return _ANY_CASE[lower.removesuffix("s")]
    raise ValueError(f"unknown unit {excerpt(name)}{suggestion(name, _UNITS)}")
