"""Two-line element sets, evaluated by SGP4."""

import re

import numpy as np

from scenarios.formats.ephemerides.state import FEET_PER_KM, OrbitState
from scenarios.quantities.frames import to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt

MAX_AGE_DAYS = 30

_LINE_LENGTH = 69
_ELEMENT_LINE = re.compile(r"^[ \t]*[12]\s+[0-9A-Z]{1,5}[A-Z]?[ \t].{30}", re.MULTILINE)
_ANGLE, _EXPONENTIAL = r" *\d+\.\d{4}", r"[-+ ][ \d]{5}[-+ ]\d"
# The sgp4 package reads a damaged field as zero. Columns count from 1, and include both ends.
_FIELDS = {
    "1": (
        ("epoch", 18, 33, r" \d\d[ \d]{2}\d\.\d{8} "),
        ("mean motion rate", 34, 44, r"[-+ 0]\.\d{8} "),
        ("mean motion acceleration", 45, 53, _EXPONENTIAL + " "),
        ("drag term", 54, 62, _EXPONENTIAL + " "),
    ),
    "2": (
        ("inclination", 8, 17, rf" {_ANGLE} "),
        ("ascending node", 18, 26, _ANGLE + " "),
        ("eccentricity", 27, 34, r" *\d+ "),
        ("argument of perigee", 35, 43, _ANGLE + " "),
        ("mean anomaly", 44, 52, _ANGLE + " "),
        ("mean motion", 53, 63, r" ?\d+\.\d{8}"),
    ),
}


def is_tle(text: str) -> bool:
    """Tell whether any line looks like a line of an element set."""
    return _ELEMENT_LINE.search(text) is not None


def read(text: str, file: str, epoch: Epoch | None) -> OrbitState:
    """Evaluate the file's one element set at `epoch`, or at its own epoch."""
    from sgp4.api import SGP4_ERRORS, Satrec

    name, first, second, location = _element_set(text, file)
    satellite = Satrec.twoline2rv(first, second)
    try:
        own_epoch = _epoch(first)
    except ValueError as error:
        raise InputError(f"the TLE's epoch: {error}", location) from None
    epoch = epoch or own_epoch
    age = epoch - own_epoch
    if abs(age) > MAX_AGE_DAYS * 86_400:
        raise InputError(
            f"{epoch} is {abs(age) / 86_400:,.1f} days from the TLE's epoch, {own_epoch} UTC; "
            f"the limit is {MAX_AGE_DAYS} days",
            location,
        )
    code, r, v = satellite.sgp4_tsince(age / 60)
    if code or not np.isfinite([r, v]).all():
        reason = SGP4_ERRORS.get(code, "the elements are not an orbit")
        reason = "the position is inside the Earth" if code == 6 else reason
        raise InputError(f"SGP4 fails at {epoch} UTC: {reason}", location)
    r, v = to_m50("TEME", epoch, r, v)
    return OrbitState(name, epoch, r * FEET_PER_KM, v * FEET_PER_KM, location)


def _element_set(text: str, file: str) -> tuple[str, str, str, Location]:
    """Give the name, the two checked lines, and the place of the first."""
    lines = [
        (line.strip(), Location(file, number))
        for number, line in enumerate(text.split("\n"), start=1)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    start = next((i for i, (line, _) in enumerate(lines) if is_tle(line)), len(lines))
    if len(lines) - start < 2:
        place = lines[-1][1] if lines else Location(file)
        raise InputError("a TLE has two lines of elements, and one is missing", place)
    (first, location), (second, second_location) = lines[start : start + 2]
    _check_line(first, "1", location)
    _check_line(second, "2", second_location)
    number, second_number = first[2:7].strip(), second[2:7].strip()
    if number != second_number:
        cause = f"line 1 is for satellite {number}, but line 2 is for {second_number}"
        raise InputError(cause, second_location)
    for line, place in lines[start + 2 :]:
        if is_tle(line):
            raise InputError("a second TLE starts here; keep only the one to be flown", place)
    name = lines[start - 1][0].removeprefix("0 ") if start else number
    return name, first, second, location


def _check_line(line: str, number: str, location: Location) -> None:
    if not line.startswith(number):
        raise InputError(f"expected line {number} of the TLE, not {excerpt(line)}", location)
    if len(line) != _LINE_LENGTH or not line.isascii() or "\t" in line:
        raise InputError(
            f"a TLE line is {_LINE_LENGTH} ASCII characters in fixed columns, and this has "
            f"{len(line)}; check that its spaces and its checksum were kept",
            location,
        )
    checksum = sum(int(c) if c.isdigit() else c == "-" for c in line[:-1]) % 10
    if line[-1] != str(checksum):
        cause = f"bad checksum: the line ends in {line[-1]}, but its digits give {checksum}"
        raise InputError(cause, location)
    for name, first, last, pattern in _FIELDS[number]:
        if not re.fullmatch(pattern, field := line[first - 1 : last]):
            cause = f"cannot read the {name}, {excerpt(field.strip())}, at column {first}"
            raise InputError(cause, location)


def _epoch(first_line: str) -> Epoch:
    year = 1957 + (int(first_line[18:20]) - 57) % 100
    day = first_line[20:23].replace(" ", "0")
    return Epoch.parse(f"{year}-{day}") + int(first_line[24:32]) * 864e-6
