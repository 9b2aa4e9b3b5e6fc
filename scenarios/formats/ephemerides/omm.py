"""CCSDS Orbit Mean-Elements Messages (502.0-B-3, section 4), of SGP4 elements.

They come in KVN and XML, and in the JSON and CSV that CelesTrak and Space-Track serve. Those two
leave out the frame, the time scale and the theory, which are a TLE's.
"""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from scenarios.formats.ccsds import fields
from scenarios.formats.ccsds.messages import Message, is_xml, messages_of
from scenarios.formats.ccsds.outline import Entry
from scenarios.formats.csv_table import CsvTable
from scenarios.formats.ephemerides.element_set import XP_REFUSAL, ElementSet
from scenarios.formats.ephemerides.metadata import check_centre
from scenarios.formats.ephemerides.objects import Listing, catalogue_number
from scenarios.quantities.frames import frame_name
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.text.errors import InputError, Location, excerpt

_ELEMENTS = {
    "BSTAR": "",
    "INCLINATION": "deg",
    "RA_OF_ASC_NODE": "deg",
    "ECCENTRICITY": "",
    "ARG_OF_PERICENTER": "deg",
    "MEAN_ANOMALY": "deg",
    "MEAN_MOTION": "rev/day",
}
_KEYS = {
    *(*fields.ORBIT_KEYS, *fields.ELEMENT_KEYS, *_ELEMENTS, "MEAN_ELEMENT_THEORY"),
    *("EPHEMERIS_TYPE", "CLASSIFICATION_TYPE", "NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH"),
    *("MEAN_MOTION_DOT", "MEAN_MOTION_DDOT", "BTERM", "AGOM"),
}
_THEORIES = ("SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE")
_KVN = re.compile(r"^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*=", re.IGNORECASE | re.MULTILINE)
_JSON = re.compile(r'"MEAN_MOTION"\s*:|\A\s*[\[{]', re.IGNORECASE)
_HEAD = 100_000
"""Characters in which the syntax must show."""
_CUT_SHORT = "the file may have been cut short"


def list_orbits(text: str, file: str) -> list[Listing]:
    if is_xml(text) or _KVN.search(text, 0, _HEAD):
        return [each for message in messages_of("OMM", text, file) for each in listings(message)]
    return _list_records(text, file)


def listings(message: Message) -> list[Listing]:
    if not message.is_xml and not message.text.endswith("\n"):
        last = message.entries()[-1]
        if last.key in _ELEMENTS:
            cause = f"the last line, {last.key}, has no line ending; {_CUT_SHORT}"
            raise InputError(cause, Location(message.file, last.line))
    return [_listing(message.identity(), partial(_checked_entries, message), message.file)]


def _list_records(text: str, file: str) -> list[Listing]:
    """List the sets of a JSON or CSV file."""
    records = _json_records if _JSON.search(text, 0, _HEAD) else _csv_records
    found = [
        _listing(record, partial(_entries, record, line), file)
        for record, line in records(text, file)
    ]
    if not found:
        raise InputError(f"there is no element set; {_CUT_SHORT}", Location(file))
    return found


def _listing(identity: Mapping[str, str], entries: Callable[[], list[Entry]], file: str) -> Listing:
    number, designator = identity.get("NORAD_CAT_ID", ""), identity.get("OBJECT_ID", "")
    name = identity.get("OBJECT_NAME") or number or designator or "UNKNOWN"
    load = partial(_element_set, name, entries, file)
    return Listing(
        name, load, catalogue_number(number), designator, partial(_epoch, identity, load)
    )


def _epoch(identity: Mapping[str, str], load: Callable[[], ElementSet]) -> Epoch:
    """Near enough, whatever its time scale, to choose from a history without reading it all."""
    try:
        return Epoch.parse(identity.get("EPOCH", ""))
    except ValueError:
        return load().epoch


def _element_set(name: str, read_entries: Callable[[], list[Entry]], file: str) -> ElementSet:
    entries = read_entries()
    fields.optional(entries, "CENTER_NAME", file, check_centre)
    fields.optional(entries, "MEAN_ELEMENT_THEORY", file, _check_theory)
    fields.optional(entries, "REF_FRAME", file, _check_frame)
    scale = fields.optional(entries, "TIME_SYSTEM", file, scale_name) or "UTC"
    epoch = fields.required(entries, "EPOCH", file, lambda time: Epoch.parse(time, scale))
    location = fields.place(fields.find(entries, "EPOCH") or entries[0], file)
    kind = fields.text_of(entries, "EPHEMERIS_TYPE").removesuffix(".0")
    if kind == "4" or (fields.text_of(entries, "BTERM") and not fields.text_of(entries, "BSTAR")):
        raise InputError(XP_REFUSAL, location)
    bstar, inclination, node, eccentricity, perigee, anomaly, motion = (
        fields.number(entries, key, unit, file) for key, unit in _ELEMENTS.items()
    )
    return ElementSet(
        *(name, epoch, location, kind, bstar),
        *(inclination, node, eccentricity, perigee, anomaly, motion),
        fields.drag_properties(entries, file),
    )


def _check_theory(name: str) -> None:
    if "XP" in name.upper():
        raise ValueError(XP_REFUSAL)
    if name.upper().replace(" ", "") not in _THEORIES:
        raise ValueError(f"only SGP4's elements are read, not {excerpt(name)}; ask for an OEM")


def _check_frame(name: str) -> None:
    if frame_name(name) != "TEME":
        raise ValueError(f"SGP4's elements are in TEME, not {excerpt(name)}")


def _checked_entries(message: Message) -> list[Entry]:
    entries = message.entries()
    fields.check_keywords(entries, _KEYS, message.file)
    return entries


def _entries(record: Mapping[str, str], line: int) -> list[Entry]:
    """No element is in the thousands, so a comma in one is a spreadsheet's decimal mark."""
    return [
        Entry(key, value.replace(",", ".") if key in _ELEMENTS else value, line)
        for key, value in record.items()
    ]


def _json_records(text: str, file: str) -> Iterator[tuple[dict[str, str], int]]:
    try:
        data = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = f"invalid JSON: {_CUT_SHORT if is_cut else error.msg}"
        raise InputError(cause, Location(file, error.lineno)) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", Location(file)) from None
    for record in data if isinstance(data, list) else [data]:
        items = record.items() if isinstance(record, dict) else ()
        values = {key.upper(): value.strip() for key, value in items if isinstance(value, str)}
        if "EPOCH" not in values:
            cause = "expected a list of element sets, each with EPOCH, MEAN_MOTION and the rest"
            raise InputError(cause, Location(file))
        yield values, 0


def _csv_records(text: str, file: str) -> Iterator[tuple[dict[str, str], int]]:
    def is_header(cells: list[str]) -> bool:
        return "MEAN_MOTION" in map(str.upper, cells)

    table = CsvTable(text, file, is_header, "expected EPOCH, MEAN_MOTION and an OMM's other keys")
    keys = [cell.upper() for cell in table.header]
    if twice := next((key for key in _ELEMENTS if keys.count(key) > 1), None):
        raise InputError(f"there are two columns of {twice}", Location(file, table.header_line))
    for cells, location in table.rows():
        yield dict(zip(keys, cells, strict=True)), location.line or 0
    if table.unfinished_line:
        cause = f"the last row lacks some cells; {_CUT_SHORT}"
        raise InputError(cause, Location(file, table.unfinished_line))
