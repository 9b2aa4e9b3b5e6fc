"""CCSDS Orbit Ephemeris Messages (502.0-B-3, section 5).

Accelerations and covariances are not used.
"""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from scenarios.formats.ccsds import fields
from scenarios.formats.ccsds.messages import Message, messages_of
from scenarios.formats.ccsds.outline import ROW, Entry
from scenarios.formats.ephemerides.ephemeris import DragProperties, Ephemeris, Rows
from scenarios.formats.ephemerides.metadata import ccsds_metadata
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.numbers import read_number
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.remarks import remark_on

_KEYS = fields.ORBIT_KEYS | {
    *("START_TIME", "USEABLE_START_TIME", "USEABLE_STOP_TIME", "STOP_TIME"),
    *("INTERPOLATION", "INTERPOLATION_DEGREE"),
}
_STATE_UNITS = dict(zip(fields.STATE_KEYS, ["km"] * 3 + ["km/s"] * 3, strict=True))
_VECTOR_KEYS = {"EPOCH", *fields.STATE_KEYS, "X_DDOT", "Y_DDOT", "Z_DDOT"}
# NASA's ISS ephemeris gives these in comments, in kg and m².
_DRAG_COMMENT = re.compile(r"(MASS|DRAG_AREA|DRAG_COEFF) ?= ?([-+.0-9]\S*)(?: \[?([^\s\]]+)\]?)?")

_Row = tuple[str, list[float], int]
"""A time as written, a state, and its line."""


def list_orbits(text: str, file: str) -> list[Listing]:
    return [each for message in messages_of("OEM", text, file) for each in listings(message)]


def listings(message: Message) -> list[Listing]:
    """One for each segment. A segment that says nothing of drag has its object's last values."""
    file, found = message.file, []
    header, *parts = fields.split_at(message.entries(), "META_START", "segment")
    if not parts:
        cause = "the message has no segment of states; it may have been cut short"
        raise InputError(cause, message.location)
    fields.check_keywords(header, _KEYS, file)
    drags: dict[tuple[str, str], DragProperties] = {}
    last_line = message.line + message.text.count("\n")
    for part in parts:
        name, designator = (fields.text_of(part, key) for key in ("OBJECT_NAME", "OBJECT_ID"))
        drag = _drag_from_comments(part + header, file)
        drags[name, designator] = drag = drag if any(drag) else drags.get((name, designator), drag)
        load = partial(_segment, message, part, drag, last_line)
        found.append(Listing(name or designator or "UNKNOWN", load, designator=designator))
    return found


def _segment(
    message: Message, entries: list[Entry], drag: DragProperties, last_line: int
) -> Ephemeris:
    file = message.file
    keywords, rows = (_xml_rows if message.is_xml else _kvn_rows)(entries, file)
    fields.check_keywords(keywords, _KEYS, file)
    metadata = ccsds_metadata(keywords, file)
    epochs = []
    for time, _, line in rows:
        try:
            epochs.append(Epoch.parse(time, metadata.scale))
        except ValueError as error:
            raise InputError(str(error), Location(file, line)) from None
    if not rows:
        cause = "this segment has no state; the file may have been cut short"
        raise InputError(cause, Location(file, entries[0].line))
    start, stop, end = (
        fields.optional(keywords, key, file, lambda text: Epoch.parse(text, metadata.scale))
        for key in ("USEABLE_START_TIME", "USEABLE_STOP_TIME", "STOP_TIME")
    )
    _, states, lines = zip(*rows, strict=True)
    is_unfinished = not message.is_xml and lines[-1] == last_line
    if is_unfinished:
        _check_last_number(entries, file)
    if end and end - max(epochs) > 1.0:
        cause = f"the states end at {max(epochs)} UTC, before STOP_TIME"
        if is_unfinished:
            raise InputError(f"{cause}; the file has been cut short", Location(file, lines[-1]))
        remark_on(f"{cause}; the file may have been cut short", Location(file, lines[-1]))
    return Ephemeris.of(
        file, [Rows(metadata, epochs, np.array(states), list(lines), drag, start, stop)]
    )


def _check_last_number(entries: list[Entry], file: str) -> None:
    """In a last row with no line ending, fewer decimals than every other row has mean a cut."""
    words = [entry.value.split()[-1] for entry in entries if entry.key == ROW]
    *others, last = (len(word.partition(".")[2]) for word in words)
    if len(others) > 1 and last < min(others) == max(others):
        cause = "the last number has fewer digits than those above it; the file has been cut short"
        raise InputError(cause, Location(file, entries[-1].line))


def _xml_rows(entries: list[Entry], file: str) -> tuple[list[Entry], list[_Row]]:
    keywords, *blocks = fields.split_at(entries, "stateVector", "covarianceMatrix")
    rows = []
    for block in blocks:
        if block[0].key == "stateVector":
            fields.check_keywords(block, _VECTOR_KEYS, file)
            state = [fields.number(block, key, unit, file) for key, unit in _STATE_UNITS.items()]
            rows.append((fields.required(block, "EPOCH", file, str), state, block[0].line))
    return keywords, rows


def _kvn_rows(entries: list[Entry], file: str) -> tuple[list[Entry], list[_Row]]:
    keywords, rows = [], []
    in_metadata, remaining = True, (entry for entry in entries if entry.key != "COMMENT")
    for entry in remaining:
        location = Location(file, entry.line)
        if entry.key == ROW:
            rows.append(_kvn_row(entry, in_metadata, location))
        elif entry.key == "COVARIANCE_START":
            _pass_covariances(remaining, location)
        elif in_metadata:
            keywords.append(entry)
            in_metadata = entry.key != "META_STOP"
        else:
            raise InputError(f"expected a state or META_START, not {excerpt(entry.key)}", location)
    return keywords, rows


def _kvn_row(entry: Entry, in_metadata: bool, location: Location) -> _Row:
    if not entry.value[0].isdigit():
        cause = f"{excerpt(entry.value)} is not a keyword, a COMMENT or a state"
        raise InputError(cause, location)
    if in_metadata:
        raise InputError("a row of states must follow META_STOP", location)
    time, *words = entry.value.split()
    if words and ":" in words[0]:
        raise InputError(f"join the date and time with a T: {time}T{words[0]}", location)
    numbers = [read_number(word, location) for word in words]
    if len(numbers) not in (6, 9):
        cause = f"a state is a time and 6 or 9 numbers, set apart by spaces; found {len(numbers)}"
        raise InputError(cause, location)
    return time, numbers[:6], entry.line


def _pass_covariances(entries: Iterator[Entry], start: Location) -> None:
    """Check their shape, so that no state is taken for a part of one."""
    row = 0
    for entry in entries:
        location = Location(start.file, entry.line)
        if entry.key == ROW:
            if (row := row + 1) > 6:
                raise InputError("a covariance has 6 rows, and this is one more", location)
            if (count := len([read_number(word, location) for word in entry.value.split()])) != row:
                cause = f"row {row} of a covariance has {row} numbers; found {count}"
                raise InputError(cause, location)
            continue
        if 0 < row < 6:
            raise InputError(f"the covariance above has {row} rows, not 6", location)
        if entry.key == "COVARIANCE_STOP":
            return
        row = 0
    raise InputError("COVARIANCE_STOP is missing; the file may have been cut short", start)


def _drag_from_comments(entries: list[Entry], file: str) -> DragProperties:
    found = []
    for entry in entries:
        if entry.key == "COMMENT" and (match := _DRAG_COMMENT.fullmatch(entry.value)):
            unit = re.sub(r"m\^?2", "m**2", (match[3] or "").lower())
            found.append(Entry(match[1], match[2], entry.line, unit))
    return fields.drag_properties(found, file)
