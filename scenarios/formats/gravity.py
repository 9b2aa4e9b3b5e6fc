"""Gravity fields in the ICGEM layout, or in EGM's plain rows of n, m, C and S."""

import math
import os
import re
from collections.abc import Iterable

from principal_functions.kernels.model import MAX_DEGREE
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location, excerpt
from sops.simulation.earth import EGM96_8X8, FOOT, GravityField, unnormalising_factor

Term = tuple[int, int, float, float]
Line = tuple[Location, list[str]]

MU_RANGE = 1.4e16, 1.42e16
RADIUS_RANGE = 2.08e7, 2.1e7
"""Wide enough for any model of the Earth, in ft³/s² and ft."""
_C20, _LARGEST_OTHER = -4.8417e-4, 1e-4
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.ASCII)
_TIME_VARYING = ("trnd", "dot", "acos", "asin")


def read_gravity(
    path: str | os.PathLike[str],
    degree: int | None = None,
    mu: float | None = None,
    radius: float | None = None,
) -> GravityField:
    """Read as far as `degree`, or else as far as the file and MAX_DEGREE allow.

    `mu` and `radius`, in feet, override the file's. If neither gives them, they are EGM96's.
    """
    file = os.fspath(path)
    numbered = enumerate(read_text(path).lower().split("\n"), 1)
    lines = [(Location(file, n), words) for n, line in numbered if (words := _words(line))]
    # An ICGEM header is free text, in which a line may well start with numbers.
    body = next((i + 1 for i, (_, words) in enumerate(lines) if words[0] == "end_of_head"), 0)
    start = next((i for i in range(body, len(lines)) if _is_row(lines[i][1])), None)
    if start is None:
        cause = "there is no row of n, m, C and S; expected the ICGEM or EGM layout"
        raise InputError(cause, Location(file))
    header = {words[0]: (place, words[1:]) for place, words in lines[:start] if words[1:]}
    is_normalised = "norm" not in header or not header["norm"][1][0].startswith("un")
    terms = _terms(lines[start:], is_normalised)

    if body or "gfc" in lines[start][1][0]:
        gm = header.get("earth_gravity_constant") or header.get("gravity_constant")
        mu = mu or _constant(gm, "earth_gravity_constant", FOOT**3, MU_RANGE, file)
        radius = radius or _constant(header.get("radius"), "radius", FOOT, RADIUS_RANGE, file)
        if degree is None and "max_degree" in header:  # So that a file cut short is noticed.
            place, words = header["max_degree"]
            degree = int(min(_number(words[0], place), MAX_DEGREE))
    try:
        return gravity_field(terms, degree, mu, radius)
    except ValueError as fault:
        raise InputError(str(fault), Location(file)) from None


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


def _words(line: str) -> list[str]:
    """Spreadsheets add quotes and separators. Commas are decimal if something else separates."""
    line = line.partition("#")[0].replace('"', " ").strip()
    if ";" in line or ("." not in line and re.search(r"\d\s+[-+\d]", line)):
        line = line.replace(",", ".")
    return line.replace(",", " ").replace(";", " ").split()


def _is_row(words: list[str]) -> bool:
    """One spoilt cell does not make a row a title."""
    return sum(bool(_NUMBER.fullmatch(word)) for word in words[:4]) >= 3


def _terms(lines: list[Line], is_normalised: bool) -> list[Term]:
    terms: dict[tuple[int, int], Term] = {}
    for place, words in lines:
        if words[0] in _TIME_VARYING:
            continue
        numbers = words[1:5] if words[0] in ("gfc", "gfct") else words[:4]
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
    if not _NUMBER.fullmatch(word):
        raise InputError(f"expected a number, not {excerpt(word)}", place)
    return float(word.replace("d", "e"))  # Fortran's double precision


def _constant(
    line: Line | None, name: str, per_foot: float, limits: tuple[float, float], file: str
) -> float:
    if line is None:
        raise InputError(f"the ICGEM header has no {name}", Location(file))
    place, words = line
    value = _number(words[0], place) / per_foot
    if not limits[0] <= value <= limits[1]:
        raise InputError(f"{name} is not the Earth's, in metres and seconds: {words[0]}", place)
    return value
