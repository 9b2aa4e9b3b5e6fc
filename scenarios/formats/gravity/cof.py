"""GMAT's gravity fields (.cof): a POTFIELD line, and then a RECOEF line for each term."""

import re

from scenarios.formats.gravity.terms import Coefficients, Line, Setting, read_terms
from scenarios.text.errors import InputError, Location, excerpt

# The columns are fixed, so a minus sign or a third digit may touch the field before it.
_SIGN_THAT_TOUCHES = re.compile(r"(?<=\d)-")
_ORDER_THAT_TOUCHES = re.compile(r"^( *\d{3})(\d{3}) ")


def read_coefficients(text: str, file: str) -> Coefficients:
    fields: list[Line] = []
    rows: list[Line] = []
    for number, raw in enumerate(text.lower().split("\n"), start=1):
        line, place = raw.strip(), Location(file, number)
        if line in ("end", "99999"):
            break
        if line.startswith("potfield"):
            fields.append((place, _words(line, "potfield")))
        elif line.startswith("recoef"):
            words = _words(line, "recoef")
            rows.append((place, [*words, "0"] if words[1:2] == ["0"] else words))
        elif line and fields and not line.startswith(("c", "#")):
            raise InputError(f"expected RECOEF or END, not {excerpt(raw.strip())}", place)
    if len(fields) != 1 or len(fields[0][1]) < 5:
        cause = "expected one POTFIELD line, with a degree, an order, a flag, GM and the radius"
        raise InputError(cause, fields[-1][0] if fields else Location(file))
    place, (degree, _, _, gm, radius, *_) = fields[0]
    named = {"GM": gm, "the radius": radius, "the degree": degree}
    settings = (Setting(name, word, place) for name, word in named.items())
    return Coefficients(read_terms(rows, is_normalised=True), *settings)


def _words(line: str, keyword: str) -> list[str]:
    spaced = _ORDER_THAT_TOUCHES.sub(r"\1 \2 ", line.removeprefix(keyword))
    return _SIGN_THAT_TOUCHES.sub(" -", spaced).split()
