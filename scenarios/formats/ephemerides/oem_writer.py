"""Write a CCSDS Orbit Ephemeris Message."""

import os
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.quantities.frames import Array, from_m50
from scenarios.quantities.timescales import Epoch

_ROW_LAYOUT = "%s %.7f %.7f %.7f %.10f %.10f %.10f\n"
_AT_ONCE = 4096
"""Rows that are turned into text together. Days of them at once would take much memory."""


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
    designator: str = "",
    covariances: Array | None = None,
) -> int:
    """Write M50 states (feet, ft/s) at `seconds` after `start` as KVN, in km. Returns how many.

    Rows are put in order of time. Of several at one time, the last is kept, unless `split` says
    that each starts a new segment, as at a burn. `covariances` has one of 6×6 for each state, in
    the same axes and units; it needs times that are in order, and a frame that does not move.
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
    times = _times(start, seconds, scale)
    name = _one_line(name) or "UNKNOWN"
    header = [
        "CCSDS_OEM_VERS = 2.0",
        *(f"COMMENT {_one_line(line)}" for line in comment.splitlines() if line.strip()),
        # Not the wall clock, so that a run repeats exactly.
        f"CREATION_DATE = {_times(start, seconds[:1], 'UTC')[0].decode()}",
        "ORIGINATOR = gpc-exec",
    ]
    breaks = (np.flatnonzero(np.diff(seconds) == 0) + 1).tolist() if split else []
    segments = list(pairwise([0, *breaks, len(times)]))
    # A burn at either end leaves a segment of one instant, which other readers cannot interpolate.
    segments = [(a, b) for a, b in segments if times[a] != times[b - 1]] or segments[-1:]
    with Path(path).open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in header)
        for first, end in segments:
            metadata = [
                "",
                "META_START",
                f"OBJECT_NAME = {name}",
                f"OBJECT_ID = {_one_line(designator) or name}",
                "CENTER_NAME = EARTH",
                f"REF_FRAME = {frame}",
                f"TIME_SYSTEM = {scale}",
                f"START_TIME = {times[first].decode()}",
                f"STOP_TIME = {times[end - 1].decode()}",
                "META_STOP",
                "",
            ]
            file.writelines(f"{line}\n" for line in metadata)
            file.writelines(_rows(times[first:end], km[first:end]))
            if covariances is not None:
                turn = np.kron(np.eye(2), from_m50(frame, start, np.eye(3), np.eye(3))[0].T)
                turned = turn @ covariances[first:end] @ turn.T / FEET_PER_KM**2
                file.writelines(_covariance_lines(times[first:end], turned))
    return sum(1 + int((times[a : b - 1] != times[a + 1 : b]).sum()) for a, b in segments)


def _times(start: Epoch, seconds: Array, scale: str) -> NDArray[np.bytes_]:
    parts = np.split(seconds, range(_AT_ONCE, len(seconds), _AT_ONCE))
    times = np.concatenate([np.array(start.isos(part, 9, scale), "S") for part in parts])
    # A microsecond is 8 mm of travel. Keep the nanoseconds only where they say something.
    return (
        times.astype(f"S{times.itemsize - 3}") if np.char.endswith(times, b"000").all() else times
    )


def _rows(times: NDArray[np.bytes_], km: Array) -> Iterator[str]:
    """Of several at one time, the last."""
    kept = np.flatnonzero(np.append(times[:-1] != times[1:], True))
    for part in np.split(kept, range(_AT_ONCE, len(kept), _AT_ONCE)):
        for time, row in zip(times[part].tolist(), km[part].tolist(), strict=True):
            yield _ROW_LAYOUT % (time.decode(), *row)


def _covariance_lines(times: NDArray[np.bytes_], matrices: Array) -> Iterator[str]:
    layout = "EPOCH = %s\n" + "".join(" ".join(["%.10e"] * n) + "\n" for n in range(1, 7))
    yield "\nCOVARIANCE_START\n"
    for time, lower in zip(times.tolist(), matrices[:, *np.tril_indices(6)].tolist(), strict=True):
        yield layout % (time.decode(), *lower)
    yield "COVARIANCE_STOP\n"


def _in_frame(frame: str, start: Epoch, seconds: Array, states: Array) -> Array:
    if frame in ("M50", "EME2000", "GCRF"):  # These do not move, so one rotation serves.
        return np.hstack(from_m50(frame, start, states[:, :3], states[:, 3:]))
    rows = zip(seconds.tolist(), states, strict=True)
    return np.array([np.hstack(from_m50(frame, start + t, row[:3], row[3:])) for t, row in rows])


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
