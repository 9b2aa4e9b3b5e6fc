"""STK's gravity fields (.grv). Tides and secular variations are not used."""

from scenarios.formats.gravity.terms import Coefficients, Header, lines_of, read_terms
from scenarios.text.errors import InputError, Location, excerpt

_IS_NORMALISED = {"": True, "yes": True, "true": True, "no": False, "false": False}


def read_coefficients(text: str, file: str) -> Coefficients:
    lines = lines_of(text, file)
    marks = [i for i, (_, words) in enumerate(lines) if words[1:] == ["coefficients"]]
    if [lines[mark][1][0] for mark in marks] != ["begin", "end"]:
        cause = "expected BEGIN Coefficients and END Coefficients; the file may have been cut short"
        raise InputError(cause, Location(file))
    begin, end = marks
    header = Header(lines[:begin] + lines[end:], file)
    _, normalised, place = header["normalized"]
    if normalised not in _IS_NORMALISED:
        raise InputError(f"Normalized is Yes or No, not {excerpt(normalised)}", place)
    terms = read_terms(lines[begin + 1 : end], _IS_NORMALISED[normalised])
    return Coefficients(terms, header["gm"], header["refdistance"], header.get("degree"))
