"""Gravity fields in the ICGEM layout, or in EGM's plain rows of n, m, C and S."""

from scenarios.formats.gravity.terms import (
    NUMBER,
    Coefficients,
    Header,
    lines_of,
    read_terms,
)
from scenarios.text.errors import InputError, Location


def read_coefficients(text: str, file: str) -> Coefficients:
    lines = lines_of(text, file)
    # An ICGEM header is free text, in which a line may well start with numbers.
    body = next((i + 1 for i, (_, words) in enumerate(lines) if words[0] == "end_of_head"), 0)
    start = next((i for i in range(body, len(lines)) if _is_row(lines[i][1])), None)
    if start is None:
        cause = "there is no row of n, m, C and S; expected the ICGEM or EGM layout"
        raise InputError(cause, Location(file))
    header = Header(lines[:start], file)
    terms = read_terms(lines[start:], not header["norm"].word.startswith("un"))
    if not body and "gfc" not in lines[start][1][0]:
        return Coefficients(terms)
    gm = header.get("gravity_constant") or header["earth_gravity_constant"]
    return Coefficients(terms, gm, header["radius"], header.get("max_degree"))


def _is_row(words: list[str]) -> bool:
    """One spoilt cell does not make a row a title."""
    return sum(bool(NUMBER.fullmatch(word)) for word in words[:4]) >= 3
