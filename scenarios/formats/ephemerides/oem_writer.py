"""Write a CCSDS Orbit Ephemeris Message."""

import os
from itertools import pairwise
from pathlib import Path

import numpy as np

from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.quantities.frames import Array, from_m50
from scenarios.quantities.timescales import Epoch

_ROW_LAYOUT = "%s %.7f %.7f %.7f %.10f %.10f %.10f"


def write_oem(
    path: str | os.PathLike[str],
    name: str,
    start: Epoch,
    seconds: Array,
    states: Array,
    comment: str = "",
    frame: str = "EME2000",
    scale: str = "UTC",
    split: bool = False,
) -> None:
    """Write M50 states (feet, ft/s) at `seconds` after `start` as KVN, in km.

    Rows are put in order of time. Of several at one time, the last is kept, unless `split` says
    that each starts a new segment, as at a burn.
    """
    seconds, states = np.asarray(seconds, dtype=float), np.asarray(states, dtype=float)
    if seconds.ndim != 1 or seconds.size == 0 or states.shape != (seconds.size, 6):
        raise ValueError("an OEM needs at least one time, and six numbers for each")
    if not (np.isfinite(seconds).all() and np.isfinite(states).all()):
        raise ValueError("an OEM cannot hold a time or state that is not finite")
    if split and seconds[0] > seconds[-1]:  # So that a burn's two sides stay in order.
        seconds, states = seconds[::-1], states[::-1]
    order = np.argsort(seconds, kind="stable")
    seconds, states = seconds[order], states[order]
    km = _in_frame(frame, start, seconds, states) / FEET_PER_KM
    times = start.isos(seconds, digits=9, scale=scale)
    # A microsecond is 8 mm of travel. Keep the nanoseconds only where they say something.
    if all(time.endswith("000") for time in times):
        times = [time[:-3] for time in times]
    name = _one_line(name) or "UNKNOWN"
    lines = [
        "CCSDS_OEM_VERS = 2.0",
        *(f"COMMENT {_one_line(line)}" for line in comment.splitlines() if line.strip()),
        f"CREATION_DATE = {times[0]}",  # not the wall clock, so that a run repeats byte for byte
        "ORIGINATOR = gpc-exec",
    ]
    breaks = (np.flatnonzero(np.diff(seconds) == 0) + 1).tolist() if split else []
    for first, end in pairwise([0, *breaks, len(times)]):
        rows = dict(zip(times[first:end], km[first:end].tolist(), strict=True))
        lines += [
            "",
            "META_START",
            f"OBJECT_NAME = {name}",
            f"OBJECT_ID = {name}",
            "CENTER_NAME = EARTH",
            f"REF_FRAME = {frame}",
            f"TIME_SYSTEM = {scale}",
            f"START_TIME = {times[first]}",
            f"STOP_TIME = {times[end - 1]}",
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
