"""CCSDS Orbit Ephemeris Messages."""

import os
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.formats.ephemerides import ccsds
from scenarios.formats.ephemerides.ccsds_outline import ROW, Entry
from scenarios.formats.ephemerides.ephemeris import Ephemeris, Segment
from scenarios.formats.ephemerides.state import FEET_PER_KM, check_outside_earth
from scenarios.quantities.frames import Array, from_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt

# NASA's ISS ephemeris gives these in comments, in kg and m².
_DRAG_COMMENT = re.compile(r"(MASS|DRAG_AREA|DRAG_COEFF) ?= ?([-+.0-9]\S*)(?: \[?([^\s\]]+)\]?)?")
_ROW_LAYOUT = "%s %.7f %.7f %.7f %.10f %.10f %.10f"


def read(text: str, file: str) -> Ephemeris:
    """Read every segment. Accelerations and covariances are not used."""
    message, entries = ccsds.parse(text, file)
    header, *parts = _parts(entries)
    segments: list[Segment] = []
    for parsed, part in zip(message.segments, parts, strict=True):
        drag = _drag_from_comments(part + header, file)
        if segments and not any(drag):
            drag = segments[-1].drag
        segments += _segments(parsed.data, part, drag, file)
        _check_same_object(segments[0].metadata, part, file)
    return Ephemeris(file, tuple(segments))


def each_state(text: str, file: str) -> Iterator[tuple[ccsds.Metadata, Epoch, Array, bool]]:
    """Every row as the file has it, repeated or late, and whether it is in the useable span."""
    message, entries = ccsds.parse(text, file)
    _, *parts = _parts(entries)
    for parsed, part in zip(message.segments, parts, strict=True):
        _check_same_object(ccsds.read_metadata(parts[0], file), part, file)
        metadata = ccsds.read_metadata(part, file)
        epochs, states, _ = _rows(parsed.data, part, metadata.scale, file)
        start, stop = _useable_span(epochs, part, metadata.scale, file)
        for epoch, state in zip(epochs, states, strict=True):
            yield metadata, epoch, state, start <= epoch <= stop


def _parts(entries: list[Entry]) -> list[list[Entry]]:
    """The header, and then each segment."""
    starts = [i for i, entry in enumerate(entries) if entry.key in ("META_START", "segment")]
    return [entries[start:stop] for start, stop in pairwise([0, *starts, len(entries)])]


def _check_same_object(first: ccsds.Metadata, part: list[Entry], file: str) -> None:
    if (name := ccsds.read_metadata(part, file).name).upper() != first.name.upper():
        cause = f"an OEM holds one object, not both {excerpt(first.name)} and {excerpt(name)}"
        raise InputError(cause, Location(file, part[0].line))


def write_oem(
    path: str | os.PathLike[str],
    name: str,
    start: Epoch,
    seconds: Array,
    states: Array,
    comment: str = "",
    frame: str = "EME2000",
    scale: str = "UTC",
) -> None:
    """Write M50 states (feet, ft/s) at `seconds` after `start` as KVN, in km.

    Rows are put in order of time. Of several at one time, the last is kept.
    """
    seconds, states = np.asarray(seconds, dtype=float), np.asarray(states, dtype=float)
    if seconds.ndim != 1 or seconds.size == 0 or states.shape != (seconds.size, 6):
        raise ValueError("an OEM needs at least one time, and six numbers for each")
    if not (np.isfinite(seconds).all() and np.isfinite(states).all()):
        raise ValueError("an OEM cannot hold a time or state that is not finite")
    order = np.argsort(seconds, kind="stable")
    seconds, states = seconds[order], states[order]
    km = _in_frame(frame, start, seconds, states) / FEET_PER_KM
    times = start.isos(seconds, digits=9, scale=scale)
    # A microsecond is 8 mm of travel. Keep the nanoseconds only where they say something.
    if all(time.endswith("000") for time in times):
        times = [time[:-3] for time in times]
    rows = dict(zip(times, km.tolist(), strict=True))
    name = _one_line(name) or "UNKNOWN"
    lines = [
        "CCSDS_OEM_VERS = 2.0",
        *(f"COMMENT {_one_line(line)}" for line in comment.splitlines() if line.strip()),
        f"CREATION_DATE = {times[0]}",  # not the wall clock, so that a run repeats byte for byte
        "ORIGINATOR = gpc-exec",
        "",
        "META_START",
        f"OBJECT_NAME = {name}",
        f"OBJECT_ID = {name}",
        "CENTER_NAME = EARTH",
        f"REF_FRAME = {frame}",
        f"TIME_SYSTEM = {scale}",
        f"START_TIME = {times[0]}",
        f"STOP_TIME = {times[-1]}",
        "META_STOP",
        "",
        *(_ROW_LAYOUT % (time, *row) for time, row in rows.items()),
    ]
    Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def _in_frame(frame: str, start: Epoch, seconds: Array, states: Array) -> Array:
    if frame in ("M50", "EME2000", "GCRF"):  # These do not move, so one rotation serves.
        return np.hstack(from_m50(frame, start, states[:, :3], states[:, 3:]))
    rows = zip(seconds.tolist(), states, strict=True)
    return np.array([np.hstack(from_m50(frame, start + t, row[:3], row[3:])) for t, row in rows])


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _drag_from_comments(entries: list[Entry], file: str) -> ccsds.DragProperties:
    fields = []
    for entry in entries:
        if entry.key == "COMMENT" and (match := _DRAG_COMMENT.fullmatch(entry.value)):
            unit = re.sub(r"m\^?2", "m**2", (match[3] or "").lower())
            fields.append(Entry(match[1], match[2], entry.line, unit))
    return ccsds.drag_properties(fields, file)


def _segments(
    data: Any, entries: list[Entry], drag: ccsds.DragProperties, file: str
) -> list[Segment]:
    """Read one segment of the file, split wherever a time has two states, as at a burn."""
    metadata = ccsds.read_metadata(entries, file)
    epochs, states, lines = _rows(data, entries, metadata.scale, file)
    for row, (earlier, later) in enumerate(pairwise(epochs), start=1):
        if later < earlier:
            cause = f"the time {data.state_vector_epochs[row]} is before the one above it"
            raise InputError(cause, Location(file, lines[row]))
    useable_start, useable_stop = _useable_span(epochs, entries, metadata.scale, file)
    seconds = np.array([epoch - epochs[0] for epoch in epochs])
    is_new = np.append(True, (np.diff(seconds) > 0) | np.diff(states, axis=0).any(axis=1))
    rows = np.flatnonzero(is_new)
    segments = []
    for run in np.split(rows, np.flatnonzero(np.diff(seconds[rows]) == 0) + 1):
        start, stop = max(epochs[run[0]], useable_start), min(epochs[run[-1]], useable_stop)
        if start <= stop:
            run_lines = [lines[row] for row in run]
            segments.append(
                Segment(
                    metadata, drag, start, stop, epochs[0], seconds[run], states[run], run_lines
                )
            )
    if not segments:
        cause = "no state lies between USEABLE_START_TIME and USEABLE_STOP_TIME"
        raise InputError(cause, Location(file, entries[0].line))
    return segments


def _is_state(entry: Entry) -> bool:
    """Tell a row of states, with its 7 or 10 words, from a row of a covariance."""
    return entry.key == ROW and entry.value.count(" ") >= 6


def _rows(
    data: Any, entries: list[Entry], scale: str, file: str
) -> tuple[list[Epoch], Array, list[int]]:
    """A segment's times, states and line numbers."""
    lines = [entry.line for entry in entries if entry.key == "stateVector" or _is_state(entry)]
    epochs, states = [], np.array(data.state_vector_numpy[:, :6])
    radii = np.linalg.norm(states[:, :3], axis=1).tolist()
    for time, radius, line in zip(data.state_vector_epochs, radii, lines, strict=True):
        try:
            epochs.append(Epoch.parse(time, scale))
            check_outside_earth(radius, "kilometres")
        except ValueError as error:
            raise InputError(str(error), Location(file, line)) from None
    return epochs, states, lines


def _useable_span(
    epochs: list[Epoch], entries: list[Entry], scale: str, file: str
) -> tuple[Epoch, Epoch]:
    def limit(key: str) -> Epoch | None:
        return ccsds.optional(entries, key, file, lambda text: Epoch.parse(text, scale))

    return limit("USEABLE_START_TIME") or min(epochs), limit("USEABLE_STOP_TIME") or max(epochs)
