"""What gravity files share: rows of n, m, C and S, and checks that they are the Earth's."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from principal_functions.dynamics.force_model import MAX_DEGREE
from scenarios.text.errors import InputError, Location, excerpt
from sops.simulation.earth import EGM96_8X8, GravityField, unnormalising_factor

Term = tuple[int, int, float, float]
Line = tuple[Location, list[str]]

MU_RANGE = 1.4e16, 1.42e16
RADIUS_RANGE = 2.08e7, 2.1e7
"""Wide enough for any model of the Earth, in ft³/s² and ft."""
_C20, _LARGEST_OTHER = -4.8417e-4, 1e-4
NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?", re.ASCII)
_TIME_VARYING = ("trnd", "dot", "acos", "asin")


class Setting(NamedTuple):
    """A value in a file's header. It is checked only if the user gives none in its place."""

    name: str
    word: str
    place: Location

    def value(self, per_foot: float = 1.0, limits: tuple[float, float] = (0, 1e6)) -> float:
        if not self.word:
            raise InputError(f"the header has no {self.name}", self.place)
        value = _number(self.word, self.place) / per_foot
        if not limits[0] <= value <= limits[1]:
            cause = f"{self.name} is not the Earth's, in metres and seconds: {excerpt(self.word)}"
            raise InputError(cause, self.place)
        return value


class Header(dict[str, Setting]):
    """Lines of a key and a value. A key that is absent has an empty value."""

    def __init__(self, lines: list[Line], file: str) -> None:
        super().__init__({w[0]: Setting(w[0], w[1], place) for place, w in lines if w[1:]})
        self._file = file

    def __missing__(self, key: str) -> Setting:
        return Setting(key, "", Location(self._file))


class Coefficients(NamedTuple):
    """A file's terms, fully normalised, and what its format's header says of them."""

    terms: list[Term]
    mu: Setting | None = None
    radius: Setting | None = None
    degree: Setting | None = None


def gravity_field(
    terms: Iterable[Term], degree: int | None, mu: float | None, radius: float | None
) -> GravityField:
    """Raises ValueError unless the terms are the Earth's, and complete as far as `degree`."""
    found = {(n, m): (c, s) for n, m, c, s in terms}
    if degree is None:
        degree = min(max((n for n, _ in found), default=0), MAX_DEGREE)
    kept = []
    for n in range(2, degree + 1):
        for m in range(n + 1):
            if (n, m) not in found:
                cause = f"a field of degree {degree} needs the term of degree {n} and order {m}"
                raise ValueError(f"{cause}; the field is whole only to degree {n - 1}")
            _check_size(n, m, *found[n, m])
            kept.append((n, m, *found[n, m]))
    return GravityField(mu or EGM96_8X8.mu, radius or EGM96_8X8.radius, tuple(kept))


def _check_size(n: int, m: int, c: float, s: float) -> None:
    if (n, m) == (2, 0):
        if not math.isclose(c, _C20, rel_tol=0.01):
            raise ValueError(f"C(2,0) is {c:g}, but the Earth's, fully normalised, is {_C20:g}")
    elif n >= 2 and not math.hypot(c, s) < _LARGEST_OTHER:
        raise ValueError(f"the term of degree {n} and order {m} is too large to be the Earth's")


def lines_of(text: str, file: str) -> list[Line]:
    """The words, in lower case, of each line that has any."""
    numbered = enumerate(text.lower().split("\n"), start=1)
    return [(Location(file, n), words) for n, line in numbered if (words := _words(line))]


def _words(line: str) -> list[str]:
    """Spreadsheets add quotes and separators. Commas are decimal if something else separates."""
    line = line.partition("#")[0].replace('"', " ").strip()
    if ";" in line or ("." not in line and re.search(r"\d\s+[-+\d]", line)):
        line = line.replace(",", ".")
    return line.replace(",", " ").replace(";", " ").split()


def read_terms(lines: list[Line], is_normalised: bool) -> list[Term]:
    terms: dict[tuple[int, int], Term] = {}
    for place, words in lines:
        if words and words[0] in _TIME_VARYING:
            continue
        numbers = words[1:5] if words[:1] in (["gfc"], ["gfct"]) else words[:4]
        if len(numbers) < 4:
            raise InputError(f"expected n, m, C and S, not {excerpt(' '.join(words))}", place)
        degree, order, c, s = (_number(word, place) for word in numbers)
        if not (degree.is_integer() and order.is_integer() and 0 <= order <= degree):
            cause = f"no term has degree {degree:g} and order {order:g}"
            raise InputError(f"{cause}; the columns are n, m, C and S", place)
        n, m = int(degree), int(order)
        if n > MAX_DEGREE:
            continue
        scale = 1.0 if is_normalised else unnormalising_factor(n, m)
        term = n, m, c / scale, s / scale
        # A field that varies in time repeats each term for each span of years. The last is used.
        if terms.get((n, m), term) != term and words[0] != "gfct":
            raise InputError(f"the term of degree {n} and order {m} is given twice", place)
        try:
            _check_size(*term)
        except ValueError as fault:
            raise InputError(str(fault), place) from None
        terms[n, m] = term
    return list(terms.values())


def _number(word: str, place: Location) -> float:
    if not NUMBER.fullmatch(word):
        raise InputError(f"expected a number, not {excerpt(word)}", place)
    return float(word.replace("d", "e"))  # Fortran's double precision
