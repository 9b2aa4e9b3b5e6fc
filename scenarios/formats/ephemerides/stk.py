"""STK ephemeris files (.e), which GMAT and FreeFlyer write too."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import PurePath
from typing import TypeVar

import numpy as np

from scenarios.formats.ephemerides.ephemeris import Ephemeris, Rows
from scenarios.formats.ephemerides.metadata import Metadata, check_centre
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.numbers import read_number
from scenarios.quantities.frames import frame_name
from scenarios.quantities.timescales import Epoch, month_number, scale_name
from scenarios.text.errors import InputError, Location, excerpt, suggestion
from scenarios.text.remarks import remark_on

_Result = TypeVar("_Result")
_Line = tuple[Location, list[str]]

_KEYWORDS = (
    *("ScenarioEpoch", "CentralBody", "CoordinateSystem", "CoordinateSystemEpoch", "DistanceUnit"),
    *("TimeFormat", "TimeScale", "NumberOfEphemerisPoints"),
)
_UNUSED = re.compile(
    r"stk\.v\.|interpolation|covariance|numberofcovariance|messagelevel|computevelocity"
    r"|blockingfactor|trendingcontrol|stateerrortransition|smoothdata"
)
_TABLE = re.compile(r"ephemeris(eci|ecf)?timepos(vel(acc)?)?")
_KM_PER_UNIT = {
    "meters": (0.001, "metres"),
    "kilometers": (1.0, "kilometres"),
    "feet": (0.0003048, "feet"),
    "nauticalmiles": (1.852, "nautical miles"),
    "miles": (1.609344, "miles"),
}
_UNIT_SYMBOLS = {"m": "meters", "km": "kilometers", "ft": "feet"}
_WORDS_IN_A_TIME = {"epsec": 1, "iso-ymd": 1, "utcg": 4}
_GREGORIAN = re.compile(r"(\d\d?) ([a-z]{3,9}) (\d{4}) (\S+?)(?: utcg?)?", re.IGNORECASE)


class _Header:
    def __init__(self, file: str) -> None:
        self.file = file
        self.boundaries: list[_Line] = []
        self._values: dict[str, _Line] = {}

    def add(self, location: Location, words: list[str]) -> None:
        key = words[0].lower()
        if key in self._values:
            raise InputError(f"{words[0]} is repeated", location)
        if key in map(str.lower, _KEYWORDS):
            self._values[key] = location, words[1:]
        elif not _UNUSED.match(key):
            if hint := suggestion(key[:40], _KEYWORDS):
                raise InputError(f"there is no keyword {excerpt(words[0])}{hint}", location)
            remark_on(f"the keyword {excerpt(words[0])} is not known, and not used", location)

    def read(self, key: str, parse: Callable[[str], _Result], default: str | None) -> _Result:
        if key.lower() not in self._values and default is None:
            raise InputError(f"{key} is missing", Location(self.file))
        location, words = self._values.get(key.lower(), (Location(self.file), [default or ""]))
        try:
            return parse(" ".join(words))
        except ValueError as error:
            raise InputError(f"{key}: {error}", location) from None

    def has(self, key: str) -> bool:
        return key.lower() in self._values


def list_orbits(text: str, file: str) -> list[Listing]:
    """The file does not name its object, so the object takes the file's name."""
    name = PurePath(file).stem
    return [Listing(name, partial(_ephemeris, name, text, file))]


def _ephemeris(name: str, text: str, file: str) -> Ephemeris:
    numbered = enumerate((line.partition("#")[0].split() for line in text.split("\n")), start=1)
    lines = ((Location(file, number), words) for number, words in numbered if words)
    header, table = _header(lines, file)
    header.read("CentralBody", check_centre, "Earth")
    scale = header.read("TimeScale", scale_name, "UTC")
    held_at = None
    if header.has("CoordinateSystemEpoch"):
        held_at = header.read("CoordinateSystemEpoch", partial(_date, scale), None)
    usual_frame = "J2000" if table[1] == "eci" else "Fixed"
    frame = header.read("CoordinateSystem", lambda f: frame_name(f, bool(held_at)), usual_frame)
    # STK's frames of date follow the date, whatever epoch a file gives them.
    metadata = Metadata(name, frame, scale, None if frame in ("MOD", "TOD", "TEME") else held_at)
    km, unit = header.read("DistanceUnit", _distance_unit, "Meters")

    read_row = _row_reader(header, scale)
    width, epochs, states, places = 3 + 3 * bool(table[2]) + 3 * bool(table[3]), [], [], []
    for location, words in _table_lines(lines, header, text.endswith("\n")):
        epoch, rest = read_row(location, words)
        if len(rest) != width:
            raise InputError(f"expected a time and {width} numbers; found {len(rest)}", location)
        epochs.append(epoch)
        states.append([read_number(word, location) * km for word in rest][:6])
        places.append(location.line or 0)
    boundaries = {read_row(*line)[0] for line in header.boundaries}
    tables = [
        Rows(metadata, epochs[rows], np.array(states[rows]), places[rows])
        for rows in _between_boundaries(epochs, boundaries)
    ]
    return Ephemeris.of(file, tables, unit)


def _header(lines: Iterator[_Line], file: str) -> tuple[_Header, re.Match[str]]:
    """Read as far as the keyword that opens the table of states."""
    header, block = _Header(file), ""
    for location, words in lines:
        key = words[0].lower()
        if key in ("begin", "end"):
            block = "".join(words[1:]).lower() if key == "begin" else "ephemeris"
        elif block == "segmentboundarytimes":
            header.boundaries.append((location, words))
        elif block != "ephemeris":
            continue
        elif table := _TABLE.fullmatch(key):
            return header, table
        elif key.startswith("ephemeris"):
            cause = f"{excerpt(words[0])} is not read; export the file as EphemerisTimePosVel"
            raise InputError(cause, location)
        else:
            header.add(location, words)
    cause = "there is no EphemerisTimePosVel or EphemerisTimePos; the file may have been cut short"
    raise InputError(cause, Location(file))


def _table_lines(lines: Iterator[_Line], header: _Header, ends_whole: bool) -> list[_Line]:
    """As in STK, rows beyond NumberOfEphemerisPoints are not used."""
    count = header.read("NumberOfEphemerisPoints", _count, "0")
    rows, is_closed = [], False
    for location, words in lines:
        if is_closed := words[0].lower().startswith(("end", "covariance", "stateerror")):
            break
        rows.append((location, words))
    if not is_closed and not (len(rows) == count and ends_whole):
        cause = "END Ephemeris is missing; the file may have been cut short"
        raise InputError(cause, rows[-1][0] if rows else Location(header.file))
    if count and rows and count != len(rows):
        cause = f"NumberOfEphemerisPoints is {count:,}, and the table has {len(rows):,} rows"
        remark_on(f"{cause}; {min(count, len(rows)):,} are used", rows[0][0])
    return rows[: count or None]


def _row_reader(
    header: _Header, scale: str
) -> Callable[[Location, list[str]], tuple[Epoch, list[str]]]:
    """Give a function that takes a row's time from the front of its words."""
    form = header.read("TimeFormat", _time_format, "EpSec")
    origin = header.read("ScenarioEpoch", partial(_date, scale), None) if form == "epsec" else None
    length = _WORDS_IN_A_TIME[form]

    def read_row(location: Location, words: list[str]) -> tuple[Epoch, list[str]]:
        time = " ".join(words[:length])
        seconds = read_number(time, location) if origin else 0.0
        try:
            return origin + seconds if origin else _date(scale, time), words[length:]
        except ValueError as error:
            raise InputError(str(error), location) from None

    return read_row


def _between_boundaries(epochs: list[Epoch], boundaries: set[Epoch]) -> list[slice]:
    """A boundary has a row for each side, or one that both sides share."""
    starts, stops = [0], []
    for row, (epoch, following) in enumerate(pairwise(epochs)):
        if epoch in boundaries and row > starts[-1]:
            stops.append(row + 1)
            starts.append(row + (following == epoch))
    return [slice(*ends) for ends in zip(starts, [*stops, len(epochs)], strict=True)]


def _date(scale: str, text: str) -> Epoch:
    if found := _GREGORIAN.fullmatch(text):
        text = f"{found[3]}-{month_number(found[2])}-{found[1]}T{found[4]}"
    return Epoch.parse(text, scale)


def _count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", text):
        raise ValueError(f"expected a whole number, not {excerpt(text)}")
    return int(text)


def _time_format(text: str) -> str:
    if text.lower() not in _WORDS_IN_A_TIME:
        raise ValueError(f"{excerpt(text)} is not read; export times as EpSec, UTCG or ISO-YMD")
    return text.lower()


def _distance_unit(text: str) -> tuple[float, str]:
    name = text.lower().replace("metre", "meter")
    if (name := _UNIT_SYMBOLS.get(name, name)) not in _KM_PER_UNIT:
        raise ValueError(f"{excerpt(text)} is not read; use Meters or Kilometers")
    return _KM_PER_UNIT[name]
