"""State files: CCSDS OEM and OPM messages and two-line element sets, told apart by content."""

import os
from collections.abc import Iterator

from scenarios.formats.ephemerides import ccsds, oem, opm, tle
from scenarios.formats.ephemerides.ephemeris import Ephemeris
from scenarios.formats.ephemerides.oem import write_oem
from scenarios.formats.ephemerides.state import OrbitState, check_orbit
from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location

__all__ = [
    "Ephemeris",
    "OrbitState",
    "check_orbit",
    "read_ephemeris",
    "read_rows",
    "read_state",
    "write_oem",
]


def read_state(path: str | os.PathLike[str], epoch: Epoch | None = None) -> OrbitState:
    """Read a file's first state, or its state at `epoch`. An OPM always gives its own epoch."""
    file, text = os.fspath(path), read_text(path)
    kind = _kind(text, file, ("OEM", "OPM", "TLE"))
    if kind == "TLE":
        return tle.read(text, file, epoch)
    if kind == "OPM":
        return opm.read(text, file)
    ephemeris = oem.read(text, file)
    return ephemeris.state_at(epoch or ephemeris.start)


def read_ephemeris(path: str | os.PathLike[str]) -> Ephemeris:
    """Read an OEM."""
    file, text = os.fspath(path), read_text(path)
    _kind(text, file, ("OEM",))
    return oem.read(text, file)


def read_rows(path: str | os.PathLike[str]) -> Iterator[tuple[ccsds.Metadata, Epoch, Array, bool]]:
    """Read an OEM as a log of separate states, in which repeats and disorder are no fault."""
    file, text = os.fspath(path), read_text(path)
    _kind(text, file, ("OEM",))
    return oem.each_state(text, file)


def _kind(text: str, file: str, wanted: tuple[str, ...]) -> str:
    kind = ccsds.message_kind(text) or ("TLE" if tle.is_tle(text) else None)
    if kind in wanted:
        return kind
    if kind:
        found = f"the file is in the {kind} format"
    else:
        found = "the file has no CCSDS version line" if text.strip() else "the file is empty"
    raise InputError(f"{found}; expected {' or '.join(wanted)}", Location(file))
