"""Starlink's ephemerides, in the modified ITC format: EME2000, km and UTC.

Each state is followed by three lines of covariance, which are not used. The header's UVW is the
frame of the covariance alone.
"""

import re
from functools import partial
from pathlib import PurePath

import numpy as np

from scenarios.formats.ephemerides.ephemeris import Ephemeris, Rows
from scenarios.formats.ephemerides.metadata import Metadata
from scenarios.formats.ephemerides.objects import Listing, catalogue_number
from scenarios.formats.numbers import read_number
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location

_FILE_NAME = re.compile(r"MEME_(\d+)_([^_]+)_")
_TIME = re.compile(r"(\d{4})(\d{3})(\d\d)(\d\d)(\d\d(?:\.\d*)?)")
_STOP = re.compile(r"ephemeris_stop: *(\S+\s+\S+)", re.IGNORECASE)
_WIDTH, _LINES_PER_STATE = 7, 4


def list_orbits(text: str, file: str) -> list[Listing]:
    """Only the file's own name says which satellite it is for."""
    stem = PurePath(file).stem
    number, name = found.groups() if (found := _FILE_NAME.match(stem)) else ("", stem)
    return [Listing(name, partial(_ephemeris, name, text, file), catalogue_number(number))]


def _ephemeris(name: str, text: str, file: str) -> Ephemeris:
    lines = [(n, words) for n, line in enumerate(text.split("\n"), 1) if (words := line.split())]
    start = next((i for i, (_, words) in enumerate(lines) if words[0][0].isdigit()), len(lines))
    epochs, states, numbers = [], [], []
    for index, (number, words) in enumerate(lines[start:]):
        location = Location(file, number)
        if len(words) != _WIDTH:
            cause = f"expected {_WIDTH} numbers, not {len(words)}; the file may have been cut short"
            raise InputError(cause, location)
        if time := _TIME.fullmatch(words[0]):
            epochs.append(_epoch("{}-{}T{}:{}:{}".format(*time.groups()), location))
            states.append([read_number(word, location) for word in words[1:]])
            numbers.append(number)
        elif not numbers or index % _LINES_PER_STATE == 0:
            raise InputError("expected a state, with its time as YYYYDDDhhmmss.sss", location)
    end, stop = Location(file, lines[-1][0]), _STOP.search(text)
    is_early = stop and epochs and _epoch(stop[1], Location(file)) - epochs[-1] > 1.0
    if not epochs or is_early or (numbers[-1] == end.line and not text.endswith("\n")):
        raise InputError("the states end before ephemeris_stop; the file has been cut short", end)
    return Ephemeris.of(file, [Rows(Metadata(name, "EME2000"), epochs, np.array(states), numbers)])


def _epoch(text: str, location: Location) -> Epoch:
    try:
        return Epoch.parse(text)
    except ValueError as error:
        raise InputError(str(error), location) from None
