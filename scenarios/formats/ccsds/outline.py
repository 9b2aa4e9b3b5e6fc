"""The keywords of a CCSDS message with their lines, whichever syntax it has."""

import re
from typing import NamedTuple
from xml.parsers import expat

from scenarios.text.errors import InputError, Location

ROW = "ROW"
_MAX_XML_DEPTH = 20
_COMMENT = re.compile(r"COMMENT\b", re.IGNORECASE)
_VALUE_WITH_UNIT = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]")
_MARKER = re.compile(r"[A-Za-z]+_(START|STOP)", re.IGNORECASE)


class Entry(NamedTuple):
    """A keyword or element. A KVN line without a keyword has the key `ROW`."""

    key: str
    value: str
    line: int
    unit: str = ""


def kvn_entries(text: str, first_line: int) -> list[Entry]:
    """List the lines of a KVN message, without blank lines or spare white space."""
    entries = []
    for number, raw in enumerate(text.split("\n"), start=first_line):
        line = " ".join(raw.split())
        if _COMMENT.match(line):
            entries.append(Entry("COMMENT", line[len("COMMENT") :].strip(), number))
        elif "=" in line:
            key, _, value = (part.strip() for part in line.partition("="))
            with_unit = None if key.upper().endswith("NAME") else _VALUE_WITH_UNIT.fullmatch(value)
            value, unit = with_unit.groups() if with_unit else (value, "")
            entries.append(Entry(key.upper(), value.strip(), number, unit.strip().lower()))
        elif _MARKER.fullmatch(line):
            entries.append(Entry(line.upper(), "", number))
        elif line:
            entries.append(Entry(ROW, line, number))
    return entries


def xml_entries(text: str, file: str, first_line: int) -> list[Entry]:
    """List the elements of an XML message in the order in which they open."""
    skipped_lines = first_line - 1
    parser = expat.ParserCreate()
    parser.buffer_text = True
    entries: list[Entry] = []
    open_elements: list[tuple[int, list[str]]] = []

    def refuse(cause: str) -> None:
        raise InputError(cause, Location(file, parser.CurrentLineNumber + skipped_lines))

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(open_elements) >= _MAX_XML_DEPTH:
            refuse(f"the XML nesting is over the limit of {_MAX_XML_DEPTH} levels")
        open_elements.append((len(entries), []))
        line = parser.CurrentLineNumber + skipped_lines
        unit = attributes.get("units", "").lower()
        entries.append(Entry(name.rpartition(":")[2], "", line, unit))

    def end(_name: str) -> None:
        index, pieces = open_elements.pop()
        entries[index] = entries[index]._replace(value="".join(pieces).strip())

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        refuse(f"invalid XML: {expat.ErrorString(error.code)}")
    return entries
