"""Two-line element sets: one, a history of one object, or a catalogue.

The columns are read here, since the sgp4 package takes a damaged field as zero and misreads a
two-digit exponent.
"""

import re
from datetime import date, timedelta
from functools import partial

from scenarios.formats.ephemerides.element_set import ElementSet
from scenarios.formats.ephemerides.objects import Listing, catalogue_number, full_designator
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.remarks import remark_on

_LINE_LENGTH = 69
_ELEMENT_LINE = re.compile(r"[12]\s+[0-9A-Z]{1,5}[A-Z]?[ \t].{30}")
_EPOCH = re.compile(r" ([ \d]\d)([ \d]{2}\d)\.(\d{8}) ", re.ASCII)
_ANGLE = r" *\d*\.\d{4} "
# Columns count from 1, and include both ends. The drag term's point is understood, and one as
# small as 87000-10 takes over the column of its sign.
_DRAG_TERM = "drag term", 54, 62, r"([-+ 0]?)([ \d]{5})([-+ 0]\d|-\d\d) | {9}"
_ELEMENTS = (
    ("inclination", 8, 17, " " + _ANGLE),
    ("ascending node", 18, 26, _ANGLE),
    ("eccentricity", 27, 34, r" *\d+ "),
    ("argument of perigee", 35, 43, _ANGLE),
    ("mean anomaly", 44, 52, _ANGLE),
    ("mean motion", 53, 63, r" *\d*\.\d{8}"),
)

_Line = tuple[int, str]


def list_orbits(text: str, file: str) -> list[Listing]:
    """Pair the lines. Each set is checked only if it is wanted."""
    numbered = enumerate(map(str.strip, text.split("\n")), start=1)
    lines = ((number, line) for number, line in numbered if line and line[0] != "#")
    listings, title, last = [], "", (0, "")
    for last in lines:
        if not _ELEMENT_LINE.match(last[1]):
            title = last[1].removeprefix("0 ")
            continue
        first, second = last, next(lines, None)
        if second is None:
            cause = "a TLE has two lines of elements, and one is missing"
            raise InputError(cause, Location(file, first[0]))
        for (number, line), due in ((first, "1"), (second, "2")):
            if line[0] != due:
                cause = f"expected line {due} of the TLE, not {excerpt(line)}"
                raise InputError(cause, Location(file, number))
        written = first[1][2:7].strip()
        name = " ".join(title.split()) or written
        load, epoch = partial(_element_set, name, first, second, file), partial(_epoch, first, file)
        designator = full_designator(first[1][9:17].replace(" ", ""))
        listings.append(Listing(name, load, catalogue_number(written), designator, epoch))
        title, last = "", second
    if not listings or (title and title[:2] in ("1", "1 ")):
        cause = "expected the two lines of a TLE; the file may have been cut short"
        raise InputError(cause, Location(file, last[0] or None))
    if len(last[1]) < _LINE_LENGTH and not title:
        listings[-1].load()  # This refuses a catalogue that is cut in its last line.
    return listings


def _element_set(name: str, first: _Line, second: _Line, file: str) -> ElementSet:
    (one, location), (two, location_two) = ((t, Location(file, n)) for n, t in (first, second))
    has_checksums = not len(one) == len(two) == _LINE_LENGTH - 1
    for line, place in ((one, location), (two, location_two)):
        _check_line(line, has_checksums, place)
    numbers = one[2:7].strip(), two[2:7].strip()
    if catalogue_number(numbers[0]) != catalogue_number(numbers[1]):
        cause = "line 1 is for satellite {}, but line 2 is for {}".format(*numbers)
        raise InputError(cause, location_two)

    sign, digits, exponent = _field(one, location, *_DRAG_TERM).groups("0")
    bstar = float(f"{sign.strip()}0.{digits.replace(' ', '0')}e{exponent.strip()}")
    inclination, node, eccentricity, perigee, anomaly, motion = (
        float(_field(two, location_two, *field)[0]) for field in _ELEMENTS
    )
    epoch = _epoch(first, file)
    if not has_checksums:
        remark_on("the TLE has no checksums, so a slip in it would not be noticed", location)
    return ElementSet(
        *(name, epoch, location, one[62].strip(), bstar),
        *(inclination, node, eccentricity / 1e7, perigee, anomaly, motion),
    )


def _check_line(line: str, has_checksum: bool, location: Location) -> None:
    """What follows a space after the last column is someone's note."""
    columns, rest = line[:_LINE_LENGTH], line[_LINE_LENGTH:]
    is_whole = len(columns) == _LINE_LENGTH or not has_checksum
    if not is_whole or rest[:1].strip() or not columns.isascii() or "\t" in columns:
        raise InputError(
            f"a TLE line is {_LINE_LENGTH} ASCII characters in fixed columns, and this has "
            f"{len(line)}; check that its spaces were kept, and that it was not cut short",
            location,
        )
    if has_checksum:
        body = columns[:-1]
        total = sum(digit * body.count(str(digit)) for digit in range(1, 10)) + body.count("-")
        # Old sets count a plus sign as 2.
        if columns[-1] not in (str(total % 10), str((total + 2 * body.count("+")) % 10)):
            cause = f"bad checksum: the line ends in {columns[-1]}, but its digits give"
            raise InputError(f"{cause} {total % 10}", location)


def _field(
    line: str, location: Location, name: str, first: int, last: int, pattern: str | re.Pattern[str]
) -> re.Match[str]:
    if match := re.fullmatch(pattern, field := line[first - 1 : last]):
        return match
    cause = f"cannot read the {name}, {excerpt(field.strip())}, at column {first} of fixed columns"
    raise InputError(cause, location)


def _epoch(first: _Line, file: str) -> Epoch:
    """Day 366 of a common year has been published, and so has day 0. Both count straight on."""
    location = Location(file, first[0])
    written = _field(first[1], location, "epoch", 18, 33, _EPOCH).groups()
    year, day, fraction = (int(part.replace(" ", "0")) for part in written)
    try:
        if day > 367:
            raise ValueError(f"no year has a day {day}")
        midnight = date(1957 + (year - 57) % 100, 1, 1) + timedelta(day - 1)
        return Epoch.parse(midnight.isoformat()) + fraction * 864e-6
    except ValueError as error:
        raise InputError(f"the TLE's epoch: {error}", location) from None
