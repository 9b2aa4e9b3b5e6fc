"""Vector tables from JPL's Horizons: plain or CSV, as text or in its API's JSON."""

import json
import re
from contextlib import suppress
from functools import partial

import numpy as np

from scenarios.formats.ephemerides.ephemeris import Ephemeris, Rows
from scenarios.formats.ephemerides.metadata import Metadata
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.numbers import read_number
from scenarios.quantities.frames import EQUATOR_TO_ECLIPTIC
from scenarios.quantities.timescales import Epoch, month_number
from scenarios.text.errors import InputError, Location, excerpt

_AU, _DAY = 149_597_870.7, 86_400.0
_UNITS = {"KM-S": (1.0, 1.0), "KM-D": (1.0, _DAY), "AU-D": (_AU, _DAY)}
_SCALES = {"JDTDB": "TDB", "JDCT": "TDB", "JDTT": "TT", "JDUT": "UTC"}
_AXES = ("X", "Y", "Z", "VX", "VY", "VZ")
_SETTING = re.compile(r"([A-Z][-A-Za-z ]{5,20}):(.*)")
_DATE = re.compile(r"A\.D\. (\d{4})-([A-Za-z]{3})-(\d\d) +(\d\d:\d\d:\d\d\.?\d*)")
_LABEL = re.compile(r"\b([A-Za-z_]{1,12}) ?=")
_ASK_FOR = (
    "ask Horizons for a vector table of geometric states, in the ICRF, "
    "with the coordinate center 500@399"
)


def list_orbits(text: str, file: str) -> list[Listing]:
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        text = str(json.loads(text)["result"])
    lines = [" ".join(line.split()) for line in text.split("\n")]
    if "$$SOE" not in lines or "$$EOE" not in lines[lines.index("$$SOE") :]:
        cause = "there is no table from $$SOE to $$EOE; the file may have been cut short"
        raise InputError(cause, Location(file))
    header = lines[: lines.index("$$SOE")]
    settings = {
        found[1].strip(): (found[2].partition("{")[0].strip(), Location(file, number))
        for number, line in enumerate(header, start=1)
        if (found := _SETTING.match(line))
    }
    target = settings.get("Target body name", ("UNKNOWN",))[0]
    name = target.partition(" (")[0] or target
    designator = "".join(re.findall(r"\((-?\d+)\)$", target))
    return [Listing(name, partial(_ephemeris, name, lines, settings, file), "", designator)]


def _ephemeris(
    name: str, lines: list[str], settings: dict[str, tuple[str, Location]], file: str
) -> Ephemeris:
    def setting(key: str, wanted: str, default: str = "") -> str:
        value, location = settings.get(key, (default, Location(file)))
        if not re.match(wanted, value, re.IGNORECASE):
            found = f"{key} is {excerpt(value)}" if value else f"{key} is missing"
            raise InputError(f"{found}; {_ASK_FOR}", location)
        return value.upper()

    start = lines.index("$$SOE")
    scale, columns = _columns(lines[:start], file)
    setting("Center body name", r"Earth \(399\)")
    setting("Center-site name", "BODY CENTER|GEOCENTRIC", "BODY CENTER")
    setting("Output type", "GEOMETRIC", "GEOMETRIC")
    length, time = _UNITS[setting("Output units", "|".join(_UNITS))[:4]]
    frame = setting("Reference frame", "ICRF|Ecliptic of J2000")
    for key in ("Coordinate systm", "Coordinate system"):  # Before 2021, this gave the plane.
        frame += setting(key, "(Ecliptic|Earth Mean Equator) and .*Reference Epoch|$")

    epochs, states, numbers = [], [], []
    for number, record in _records(lines, start, file):
        location = Location(file, number)
        epoch, values = _record(record, scale, columns, location)
        if missing := [axis for axis in _AXES if axis in columns and axis not in values]:
            raise InputError(f"this state has no {missing[0]}", location)
        states.append([read_number(values[a], location, a) for a in _AXES if a in columns])
        epochs.append(epoch)
        numbers.append(number)
    vectors = np.array(states).reshape(len(states), 2 if "VX" in columns else 1, 3) * length
    vectors[:, 1:] /= time
    if "ECLIPTIC" in frame:
        vectors = vectors @ EQUATOR_TO_ECLIPTIC
    table = vectors.reshape(len(states), 3 * vectors.shape[1])
    return Ephemeris.of(file, [Rows(Metadata(name, "GCRF", scale), epochs, table, numbers)])


def _columns(header: list[str], file: str) -> tuple[str, list[str]]:
    """The time scale, and the names of what follows a row's date."""
    for index in reversed(range(len(header))):
        if scale := _SCALES.get(re.split("[ ,]", header[index])[0]):
            titles = re.sub(r"Calendar Date ?\([^()]*\)|\*", " ", " ".join(header[index:]))
            columns = titles.replace(",", " ").split()[1:]
            if [axis for axis in _AXES if axis in columns] in (list(_AXES), list(_AXES[:3])):
                return scale, columns
            break
    raise InputError(f"this is not a table of positions; {_ASK_FOR}", Location(file))


def _records(lines: list[str], start: int, file: str) -> list[tuple[int, str]]:
    """A record is the line that has its date, and those that follow."""
    records: list[tuple[int, list[str]]] = []
    for number in range(start + 1, lines.index("$$EOE", start)):
        if "A.D." in lines[number]:
            records.append((number + 1, []))
        if records:
            records[-1][1].append(lines[number])
        elif lines[number]:
            raise InputError("this row has no calendar date", Location(file, number + 1))
    return [(number, " ".join(parts)) for number, parts in records]


def _record(
    record: str, scale: str, columns: list[str], location: Location
) -> tuple[Epoch, dict[str, str]]:
    """The calendar date is used, since the Julian date before it has no more precision."""
    try:
        if not (date := _DATE.search(record)):
            raise ValueError(f"cannot read the date in {excerpt(record)}")
        epoch = Epoch.parse(f"{date[1]}-{month_number(date[2])}-{date[3]}T{date[4]}", scale)
    except ValueError as error:
        raise InputError(str(error), location) from None
    rest = re.sub(r"^ ?(TDB|TT|UTC?|CT)\b|\(\w+\)", " ", record[date.end() :])
    if "=" in rest:
        _, *labelled = _LABEL.split(rest)
        return epoch, dict(zip(labelled[::2], map(str.strip, labelled[1::2]), strict=True))
    if len(words := rest.replace(",", " ").split()) != len(columns):
        cause = f"expected {len(columns)} numbers after the date; found {len(words)}"
        raise InputError(cause, location)
    return epoch, dict(zip(columns, words, strict=True))
