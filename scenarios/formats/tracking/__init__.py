"""Sensor data that we did not make: CCSDS TDMs, CSV sensor logs, and GPS solutions in an OEM."""

import os

from scenarios.formats.ephemerides import ccsds, read_rows
from scenarios.formats.tracking import sensor_log, tdm
from scenarios.formats.tracking.readings import Readings
from scenarios.quantities.frames import from_m50
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location

_BEST_FIGURE_OF_MERIT = 1.0


def read_tracking(path: str | os.PathLike[str], orbiter: str = "", target: str = "") -> Readings:
    """Read a TDM or a sensor log, told apart by content. The names are the two vehicles'."""
    file, text = os.fspath(path), read_text(path)
    kind = ccsds.message_kind(text)
    if kind == "TDM":
        return tdm.read(text, file, orbiter, target)
    if kind or not text.strip():
        found = f"the file is in the {kind} format" if kind else "the file is empty"
        raise InputError(f"{found}; expected a TDM or a CSV sensor log", Location(file))
    return sensor_log.read(text, file)


def add_gps(readings: Readings, path: str | os.PathLike[str]) -> None:
    """Take each state of an OEM as a solution of the first receiver's."""
    for metadata, epoch, state, is_useable in read_rows(path):
        if is_useable:
            r, v = from_m50("ITRF", epoch, *metadata.to_m50(epoch, state))
            readings.add("gps", epoch, (1.0, *r, *v, _BEST_FIGURE_OF_MERIT))
        else:
            readings.skip("gps", "invalid")
