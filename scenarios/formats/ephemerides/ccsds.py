"""What OEMs, OPMs and TDMs share: checking, parsing with ccsds-ndm-py, and the metadata.

The library stops quietly at a bad number and then blames a later line, and it lets a repeated
keyword win. So each line is checked first, while its place in the file is still known.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from scenarios.formats.ephemerides.ccsds_outline import (
    ROW,
    Entry,
    kvn_entries,
    kvn_line,
    xml_entries,
)
from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.quantities.frames import Array, frame_name, to_m50
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.quantities.units import convert
from scenarios.text.errors import InputError, Location, excerpt

_Result = TypeVar("_Result")
DragProperties = tuple[float | None, float | None, float | None]

LARGEST_NUMBER = 1e15
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_VERSION = re.compile(r"CCSDS_([A-Z]{3})_VERS", re.IGNORECASE)
_UNITS = {
    **dict.fromkeys(("X", "Y", "Z"), "km"),
    **dict.fromkeys(("X_DOT", "Y_DOT", "Z_DOT"), "km/s"),
    **dict.fromkeys(("DRAG_AREA", "SOLAR_RAD_AREA"), "m**2"),
    **dict.fromkeys(("DRAG_COEFF", "SOLAR_RAD_COEFF"), ""),
    "MASS": "kg",
}
# Each of these opens a part of a message in which keywords may appear afresh.
_BLOCK_STARTS = {"META_START", "EPOCH", "MAN_EPOCH_IGNITION"}


@dataclass(frozen=True)
class Metadata:
    """Whose states a segment holds, and in what frame and time scale."""

    name: str
    frame: str
    scale: str
    frame_epoch: Epoch | None

    def to_m50(self, epoch: Epoch, state_km: Array) -> tuple[Array, Array]:
        """Convert one of the segment's states to M50 feet and ft/s."""
        frozen_at = None if self.frame == "ITRF" else self.frame_epoch
        state = state_km * FEET_PER_KM
        return to_m50(self.frame, frozen_at or epoch, state[:3], state[3:])


def message_kind(text: str) -> str | None:
    """Give the kind of a CCSDS message, such as "OEM", or None for other text."""
    version = _VERSION.search(text)
    return version[1].upper() if version else None


def parse(text: str, file: str) -> tuple[Any, list[Entry]]:
    """Give the library's reading of an OEM or an OPM, and the message's entries."""
    is_xml, entries = outline(text, file)
    if not is_xml:
        _check_kvn([entry for entry in entries if entry.key != "COMMENT"], file)
    for entry in entries:
        if entry.key in _UNITS:
            _check_field(entry, file)
    return read_by_library(text, entries, file), entries


def outline(text: str, file: str) -> tuple[bool, list[Entry]]:
    """Tell whether a message is XML, and list its entries."""
    if not _is_xml(text):
        return False, kvn_entries(text)
    entries = xml_entries(text, file)
    if entries[0].key == "ndm":
        cause = "this is a combined NDM; save the message in a file of its own"
        raise InputError(cause, Location(file, entries[0].line))
    return True, entries


def read_by_library(text: str, entries: list[Entry], file: str) -> Any:
    import ccsds_ndm

    given = [] if _is_xml(text) else [entry for entry in entries if entry.key != "COMMENT"]
    source = "".join(kvn_line(entry) + "\n" for entry in given) or text.lstrip()
    readers = {"OEM": ccsds_ndm.Oem, "TDM": ccsds_ndm.Tdm}
    reader = readers.get(message_kind(text) or "", ccsds_ndm.Opm)
    try:
        return reader.from_str(source, format="kvn" if given else "xml")
    except (ValueError, ccsds_ndm.NdmError) as error:
        raise _library_error(str(error), given, entries, file) from None


def _is_xml(text: str) -> bool:
    return text.lstrip().startswith("<")


def read_metadata(entries: list[Entry], file: str) -> Metadata:
    """Read and check the metadata of the segment that these entries make up."""
    required(entries, "CENTER_NAME", file, _check_centre)
    frame = required(entries, "REF_FRAME", file, frame_name)
    scale = required(entries, "TIME_SYSTEM", file, scale_name)
    frame_epoch = optional(entries, "REF_FRAME_EPOCH", file, lambda t: Epoch.parse(t, scale))
    return Metadata(required(entries, "OBJECT_NAME", file, str), frame, scale, frame_epoch)


def drag_properties(entries: list[Entry], file: str) -> DragProperties:
    """Read MASS, DRAG_AREA and DRAG_COEFF. Writers put zero for a value that they do not know."""

    def read(key: str, unit: str) -> float | None:
        entry = _find(entries, key)
        if entry is None:
            return None
        _check_field(entry, file)
        return convert(float(entry.value), _UNITS[key], unit) or None

    return read("MASS", "slug"), read("DRAG_AREA", "ft^2"), read("DRAG_COEFF", "")


def optional(
    entries: list[Entry], key: str, file: str, read: Callable[[str], _Result]
) -> _Result | None:
    """Read a keyword's value if it has one, placing any ValueError at its line."""
    entry = _find(entries, key)
    return required([entry], key, file, read) if entry and entry.value else None


def required(entries: list[Entry], key: str, file: str, read: Callable[[str], _Result]) -> _Result:
    """Read a keyword's value, placing any ValueError at its line."""
    entry = _find(entries, key)
    if entry is None:
        raise InputError(f"{key} is missing", Location(file, entries[0].line))
    try:
        return read(entry.value)
    except ValueError as error:
        raise InputError(f"{key}: {error}", Location(file, entry.line)) from None


def _find(entries: list[Entry], key: str) -> Entry | None:
    return next((entry for entry in entries if entry.key == key), None)


def _check_centre(name: str) -> None:
    if name.upper() != "EARTH":
        raise ValueError(f"the centre is {excerpt(name)}; only orbits of the Earth can be flown")


def _check_field(entry: Entry, file: str) -> None:
    check_numbers([entry.value], entry, file)
    if float(entry.value) < 0 and entry.key[0] not in "XYZ":
        raise InputError(f"{entry.key} cannot be negative", Location(file, entry.line))
    if entry.unit and _UNITS[entry.key] not in ("", entry.unit):
        cause = f"{entry.key} is in {excerpt(entry.unit)}; CCSDS requires {_UNITS[entry.key]}"
        raise InputError(cause, Location(file, entry.line))


def check_numbers(words: list[str], entry: Entry, file: str) -> None:
    for word in words:
        if not NUMBER.fullmatch(word) or abs(float(word)) > LARGEST_NUMBER:
            hint = "; use a decimal point, and spaces between numbers" if "," in word else ""
            where = "" if entry.key == ROW else f"{entry.key}: "
            cause = f"{where}{excerpt(word)} is not a finite number of a usable size{hint}"
            raise InputError(cause, Location(file, entry.line))


def _check_kvn(entries: list[Entry], file: str) -> None:
    seen: dict[str, int] = {}
    covariance_rows: int | None = None  # None outside a covariance block
    for entry in entries:
        if entry.key == ROW:
            if covariance_rows is None:
                _check_state_row(entry, "META_STOP" in seen, file)
            else:
                covariance_rows += 1
                _check_covariance_row(entry, covariance_rows, file)
            continue
        if covariance_rows and covariance_rows < 6:
            cause = f"the covariance above has {covariance_rows} rows, not 6"
            raise InputError(cause, Location(file, entry.line))
        if entry.key in ("COVARIANCE_START", "COVARIANCE_STOP") or covariance_rows:
            covariance_rows = None if entry.key == "COVARIANCE_STOP" else 0
        if entry.key in _BLOCK_STARTS:
            seen.clear()
        if entry.key in seen:
            cause = f"{entry.key} is repeated; it is also on line {seen[entry.key]}"
            raise InputError(cause, Location(file, entry.line))
        seen[entry.key] = entry.line


def _check_state_row(entry: Entry, after_metadata: bool, file: str) -> None:
    location = Location(file, entry.line)
    if not entry.value[0].isdigit():
        cause = f"{excerpt(entry.value)} is not a keyword, a COMMENT or a state"
        raise InputError(cause, location)
    if not after_metadata:
        raise InputError("a row of states must follow META_STOP", location)
    time, *numbers = entry.value.split()
    if numbers and ":" in numbers[0]:
        raise InputError(f"join the date and time with a T: {time}T{numbers[0]}", location)
    check_numbers(numbers, entry, file)
    if len(numbers) not in (6, 9):
        cause = f"a state is a time and 6 or 9 numbers, set apart by spaces; found {len(numbers)}"
        raise InputError(cause, location)


def _check_covariance_row(entry: Entry, row: int, file: str) -> None:
    numbers = entry.value.split()
    if row > 6:
        cause = "a covariance has 6 rows, and this is one more"
        raise InputError(cause, Location(file, entry.line))
    check_numbers(numbers, entry, file)
    if len(numbers) != row:
        cause = f"row {row} of a covariance has {row} numbers; found {len(numbers)}"
        raise InputError(cause, Location(file, entry.line))


def _library_error(message: str, given: list[Entry], entries: list[Entry], file: str) -> InputError:
    """Place the library's complaint in the user's file, by its line or by what it quotes."""
    message = " ".join(message.split())
    if given and (place := re.match(r"KVN parsing error at line (\d+), column \d+:", message)):
        entry = given[min(int(place[1]), len(given)) - 1]
        detail = message[place.end() :].replace("Context:", "").strip()
        cause = f"cannot read {excerpt(kvn_line(entry))}"
        cause += f": {detail or 'the keyword is unknown or out of order'}"
        return InputError(cause, Location(file, entry.line))
    quoted = set(re.findall(r"""['"`]([^'"`]+)['"`]""", message))
    lines = (e.line for e in entries if quoted & {e.key, e.unit, *e.value.split()[:1], e.value})
    return InputError(f"invalid CCSDS message: {message[:300]}", Location(file, next(lines, None)))
