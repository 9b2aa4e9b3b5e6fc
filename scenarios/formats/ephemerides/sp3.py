"""SP3 precise orbits, versions a to d: Earth-fixed positions in km, and velocities in dm/s."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from scenarios.formats.ephemerides.ephemeris import Ephemeris, Rows
from scenarios.formats.ephemerides.metadata import Metadata
from scenarios.formats.ephemerides.objects import Listing
from scenarios.formats.ephemerides.sp3_epochs import EpochReader
from scenarios.formats.ephemerides.state import MU
from scenarios.formats.numbers import NUMBER, read_number
from scenarios.quantities.frames import frame_name
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.remarks import remark_on

_FIRST_LINE = re.compile(r"#[a-d ][PV ]\d{4} ", re.IGNORECASE)
# Labels of realisations of the ITRF, beyond those that any file may use.
_EARTH_FIXED = re.compile(r"(IG[SBC]|ITR|IT|SLR|DPO|DPOD|WGS|PZ|CGCS|GTRF?)[-_ ]?\w*", re.I)
_KM_S_PER_UNIT = 1e-4
_MANEUVER_COLUMN = 79


@dataclass
class _Record:
    epoch: Epoch
    line: int
    position: str
    velocity: str = ""


def list_orbits(text: str, file: str) -> list[Listing]:
    lines = [(n, line) for n, raw in enumerate(text.split("\n"), 1) if (line := raw.strip())]
    start = next((i for i, (_, line) in enumerate(lines) if _FIRST_LINE.match(line)), None)
    if start is None:
        raise InputError("an SP3 file starts with a line such as #cP2026", Location(file))
    lines = lines[start:]
    frame, scale = _frame(*lines[0], file), _scale(lines, file)
    records = _records(lines, scale, file, ends_whole=text.endswith("\n"))
    listings = [
        Listing(name, partial(_ephemeris, Metadata(name, frame, scale), each, file))
        for name, each in records.items()
        if any(record.position[4:46].strip("-0. ") for record in each)
    ]
    if not listings:
        raise InputError("every position is zero, which in SP3 means missing", Location(file))
    return listings


def _frame(number: int, first_line: str, file: str) -> str:
    label = first_line[46:51].strip()
    try:
        return frame_name(label)
    except ValueError:
        if not _EARTH_FIXED.fullmatch(label):
            cause = f"the frame {excerpt(label)} is not known, and is taken as Earth-fixed"
            remark_on(cause, Location(file, number))
        return "ITRF"


def _scale(lines: list[tuple[int, str]], file: str) -> str:
    """Before version c the field was unused, and all times were GPS. GLO is GLONASS's UTC."""
    number, line = next(((n, line) for n, line in lines if line.startswith("%c")), (0, ""))
    name = "".join(line.split()[3:4]).upper()
    if not name and lines[0][1][1] in "cdCD":
        cause = "no %c line gives the time scale; the file may have been cut short"
        raise InputError(cause, Location(file, number or None))
    try:
        return scale_name({"": "GPS", "CCC": "GPS", "GLO": "UTC"}.get(name, name))
    except ValueError as error:
        raise InputError(str(error), Location(file, number)) from None


def _records(
    lines: list[tuple[int, str]], scale: str, file: str, ends_whole: bool
) -> dict[str, list[_Record]]:
    records: dict[str, list[_Record]] = defaultdict(list)
    epoch, counts, is_closed = None, [], False
    epochs = EpochReader("".join(line for _, line in lines[1:2]), scale)
    for number, line in lines:
        if is_closed:
            raise InputError("the file goes on after EOF", Location(file, number))
        is_closed = line == "EOF"
        if line[0] == "*":
            epoch = epochs.read(line, Location(file, number))
            counts.append(0)
        elif epoch and line[0] in "PV":
            counts[-1] += 1
            own = records[_satellite(line[1:4])]
            is_begun = bool(own) and own[-1].epoch == epoch
            if line[0] == "P" and not is_begun:
                own.append(_Record(epoch, number, line))
            elif line[0] == "V" and is_begun and not own[-1].velocity:
                own[-1].velocity = line
            else:
                cause = "each epoch has one position for a satellite, and then any velocity"
                raise InputError(cause, Location(file, number))
        elif not (is_closed or line.startswith(("EP", "EV", "/*") if epoch else tuple("#+%/"))):
            raise InputError(f"{excerpt(line)} is not an SP3 record", Location(file, number))
    is_all_there = counts and lines[0][1][32:39].strip() == str(len(counts))
    if not records or not (is_closed or (is_all_there and counts[-1] == counts[0] and ends_whole)):
        lack = "EOF is missing" if records else "there is no position"
        raise InputError(f"{lack}; the file may have been cut short", Location(file, lines[-1][0]))
    return records


def _satellite(field: str) -> str:
    """Version a numbers the GPS satellites with no letter."""
    return (field[:1].strip() or "G") + field[1:].replace(" ", "0")


def _ephemeris(metadata: Metadata, records: list[_Record], file: str) -> Ephemeris:
    """A missing value is written as zeros. A maneuver's flag is on the first record after it."""
    runs: list[list[tuple[_Record, list[float]]]] = [[]]
    for record in records:
        if record.position[_MANEUVER_COLUMN - 1 : _MANEUVER_COLUMN] == "M":
            runs.append([])
        location = Location(file, record.line)
        if any(position := _vector(record.position, location)):
            velocity = _vector(record.velocity, location) if record.velocity else [0.0] * 3
            runs[-1].append((record, position + [each * _KM_S_PER_UNIT for each in velocity]))
    tables = []
    for run in filter(None, runs):
        epochs, lines = [record.epoch for record, _ in run], [record.line for record, _ in run]
        states = np.array([state for _, state in run])
        has_velocities = states[:, 3:].any(axis=1).all()
        tables.append(Rows(metadata, epochs, states if has_velocities else states[:, :3], lines))
    ephemeris = Ephemeris.of(file, tables)
    for rows in tables:
        _check_velocity_unit(rows, file)
    return ephemeris


def _vector(line: str, location: Location) -> list[float]:
    """Three fields of 14 columns, which may run together."""
    words = line[4:].split()[:3]
    if len(words) < 3 or not all(map(NUMBER.fullmatch, words)):
        words = [line[start : start + 14].strip() for start in (4, 18, 32)]
    return [read_number(word, location) for word in words]


def _check_velocity_unit(rows: Rows, file: str) -> None:
    """Some writers use km/s or m/s, which the distance between two rows gives away."""
    if rows.states.shape[1] == 3:
        return
    steps = zip(pairwise(rows.epochs), pairwise(rows.states), rows.lines, strict=False)
    for (earlier, later), (first, second), line in steps:
        radian = math.sqrt(math.hypot(*first[:3]) ** 3 / MU)
        distance = math.dist(first[:3], second[:3])
        if 0 < later - earlier < radian and distance > 1.0:
            covered = math.hypot(*(first[3:] + second[3:])) / 2 * (later - earlier)
            if not 0.5 < covered / distance < 2:
                cause = "the velocities do not fit the positions; SP3 has them in dm/s"
                raise InputError(cause, Location(file, line))
            return
