"""Sensor data that we did not make: CCSDS TDMs, CSV sensor logs, and GPS solutions."""

import os

from scenarios.formats.ephemerides import read_ephemeris
from scenarios.formats.table import Holds, reader_for
from scenarios.formats.tracking.readings import Readings
from scenarios.quantities.frames import NOMINAL_EARTH, from_m50
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location

_BEST_FIGURE_OF_MERIT = 1.0


def read_tracking(path: str | os.PathLike[str], orbiter: str = "", target: str = "") -> Readings:
    """Read a TDM or either kind of CSV file, by its content. The names are the two vehicles'."""
    file, text = os.fspath(path), read_text(path)
    reader = reader_for(text, file, Holds.TRACKING, otherwise="sensor log")
    readings: Readings = reader.read_tracking(text, file, orbiter, target)
    return readings


def add_gps(readings: Readings, path: str | os.PathLike[str]) -> None:
    """Take each state of an ephemeris as a solution of the first receiver's.

    It is put on the flight software's own Earth, so that navigation gets back the file's state.
    """
    ephemeris = read_ephemeris(path)
    for rows in ephemeris.tables:
        if rows.states.shape[1] == 3:
            cause = "a GPS solution has a velocity, and this table has only positions"
            raise InputError(cause, Location(ephemeris.file, rows.lines[0]))
        for epoch, state in zip(rows.epochs, rows.states, strict=True):
            if rows.is_useable(epoch):
                r, v = from_m50(NOMINAL_EARTH, epoch, *rows.metadata.to_m50(epoch, state))
                readings.add("gps", epoch, (1.0, *r, *v, _BEST_FIGURE_OF_MERIT))
            else:
                readings.skip("gps", "invalid")
