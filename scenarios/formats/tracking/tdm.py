"""CCSDS Tracking Data Messages: range, range rate and RADEC angles between the two vehicles."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from scenarios.formats.ephemerides import ccsds
from scenarios.formats.ephemerides.ccsds_outline import ROW, Entry
from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.formats.tracking.readings import NO_ATTITUDE, Readings
from scenarios.quantities.frames import frame_name, to_m50
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.text.errors import InputError, Location, excerpt

_KM_PER_RANGE_UNIT = {"km": 1.0, "s": 299_792.458}
_LEAST_MODULUS_KM = 30_000.0
"""No round trip between two low orbits is so long, so such a modulus hides nothing."""
_ANGLES = ("ANGLE_1", "ANGLE_2")
_KINDS = {"RANGE": "range", "DOPPLER_INSTANTANEOUS": "range_rate"} | dict.fromkeys(_ANGLES, "radec")
_HORIZON_ANGLES = ("AZEL", "XEYN", "XSYE")
_DEEP_SPACE_STATION = re.compile(r"DSS[- _]?\d+", re.IGNORECASE)
_XML_FRAME = re.compile(r"(<(?:\w+:)?REFERENCE_FRAME>\s*)[^<\s]+")
_MARKERS = ("META_START", "META_STOP", "DATA_START", "DATA_STOP")


class _Observation(NamedTuple):
    key: str
    time: str
    value: str
    line: int
    unit: str


class _UnusableError(Exception):
    """Why some observations cannot be used: a reason for the counts, a sentence, and a line."""


@dataclass
class _Segment:
    file: str
    metadata: list[Entry]
    observations: list[_Observation] = field(default_factory=list)

    def text(self, key: str, default: str = "") -> str:
        return ccsds.optional(self.metadata, key, self.file, str) or default

    def number(self, key: str) -> float:
        return ccsds.optional(self.metadata, key, self.file, _number) or 0.0

    def line_of(self, key: str) -> int:
        return next((e.line for e in self.metadata if e.key == key), self.metadata[0].line)

    def unusable(self, reason: str, key: str, cause: str) -> _UnusableError:
        return _UnusableError(reason, cause, self.line_of(key))

    def path(self) -> list[str]:
        """The participants' names, in the order in which the signal reaches them."""
        numbers = self.text("PATH", "2,1").split(",")
        names = [self.text(f"PARTICIPANT_{number.strip()}").upper() for number in numbers]
        if not all(names):
            cause = "the signal's path needs a participant that is not given"
            raise InputError(cause, Location(self.file, self.line_of("PATH")))
        return names

    def correction(self, key: str) -> float:
        """What has still to be added to the data."""
        return self.number(key) if self.text("CORRECTIONS_APPLIED").upper() == "NO" else 0.0

    def values(self, key: str, unit: str) -> Iterator[tuple[Epoch, float, Location]]:
        scale = ccsds.required(self.metadata, "TIME_SYSTEM", self.file, scale_name)
        for seen in self.observations:
            if seen.key == key:
                location = Location(self.file, seen.line)
                if seen.unit.lower() not in ("", unit):
                    raise InputError(f"{key} is in {unit}, not {excerpt(seen.unit)}", location)
                try:
                    epoch = Epoch.parse(seen.time, scale)
                except ValueError as fault:
                    raise InputError(str(fault), location) from None
                yield epoch, float(seen.value), location


def read(text: str, file: str, orbiter: str, target: str) -> Readings:
    """Use what can be used, and count the rest. If nothing can, refuse the file and say why."""
    segments, readings = _parse(text, file), Readings()
    names = orbiter.upper(), target.upper()
    refusals: list[InputError] = []
    pair = None
    # Segments that name our vehicles come first, and settle whose tracking this is.
    for segment in sorted(
        segments, key=lambda s: -sum(e.value.upper() in names for e in s.metadata)
    ):
        for key in dict.fromkeys(
            seen.key.replace("ANGLE_2", "ANGLE_1") for seen in segment.observations
        ):
            try:
                read_key = _reader_for(segment, key)
                if (pair := pair or set(segment.path())) != set(segment.path()):
                    cause = f"{' and '.join(sorted(set(segment.path())))} are not the two vehicles"
                    raise segment.unusable("other_participants", "PARTICIPANT_1", cause)
                read_key(segment, readings, names)
            except _UnusableError as unusable:
                reason, cause, line = unusable.args
                keys = _ANGLES if key in _ANGLES else (key,)
                count = max(sum(seen.key == k for seen in segment.observations) for k in keys)
                readings.skip(_KINDS.get(key, "other"), reason, count)
                readings.note(f"Skipped, because {cause}.")
                refusals.append(InputError(f"nothing can be used: {cause}", Location(file, line)))
    if not readings.rows:
        refusals.append(InputError("found no range, range rate or pair of angles", Location(file)))
        raise refusals[0]
    if pair and pair != set(names):
        theirs = " and ".join(sorted(pair))
        readings.note(f"The tracking's {theirs} are taken to be the vehicles of the two states.")
    return readings


def _reader_for(
    segment: _Segment, key: str
) -> Callable[[_Segment, Readings, tuple[str, str]], None]:
    if "FREQ" in key and not any(seen.key in _KINDS for seen in segment.observations):
        cause = "the data are radio frequencies, not range, range rate or angles"
        raise _UnusableError("unsupported", cause, segment.observations[0].line)
    _check_between_vehicles(segment)
    readers = {"RANGE": _ranges, "DOPPLER_INSTANTANEOUS": _range_rates, "ANGLE_1": _directions}
    if key not in readers:
        cause = f"the filter takes RANGE, DOPPLER_INSTANTANEOUS and RADEC angles, not {key}"
        line = next(seen.line for seen in segment.observations if seen.key == key)
        raise _UnusableError("unsupported", cause, line)
    return readers[key]


def _check_between_vehicles(segment: _Segment) -> None:
    ground = "this is a ground station's tracking, not one vehicle's of the other"
    if (angles := segment.text("ANGLE_TYPE").upper()) in _HORIZON_ANGLES:
        cause = f"{ground}: {angles} angles are measured from a horizon"
        raise segment.unusable("ground_station", "ANGLE_TYPE", cause)
    for entry in segment.metadata:
        if entry.key.startswith("PARTICIPANT_") and _DEEP_SPACE_STATION.fullmatch(entry.value):
            cause = f"{ground}: {entry.value} is an antenna of the Deep Space Network"
            raise segment.unusable("ground_station", entry.key, cause)
    if segment.text("MODE").upper() == "SINGLE_DIFF":
        raise segment.unusable("unsupported", "MODE", "the data are differences of two paths")
    if len(set(path := segment.path())) != 2 or len(path) > 3:
        cause = "the signal's path is not one way or two way between two participants"
        raise segment.unusable("unsupported", "PATH", cause)


def _ranges(segment: _Segment, readings: Readings, names: tuple[str, str]) -> None:
    unit = segment.text("RANGE_UNITS", "km").lower()
    if unit not in _KM_PER_RANGE_UNIT:
        cause = f"RANGE is in {unit.upper()}, whose length the file does not give; use km or s"
        raise segment.unusable("unsupported", "RANGE_UNITS", cause)
    km = _KM_PER_RANGE_UNIT[unit]
    if 0 < segment.number("RANGE_MODULUS") * km < _LEAST_MODULUS_KM:
        cause = "RANGE is ambiguous by a whole number of RANGE_MODULUS"
        raise segment.unusable("unsupported", "RANGE_MODULUS", cause)
    for entry in segment.metadata:
        if "_DELAY_" in entry.key and segment.number(entry.key):
            cause = f"RANGE includes {entry.key}; take it out, or give it as CORRECTION_RANGE"
            raise segment.unusable("unsupported", entry.key, cause)
    correction, is_two_way = segment.correction("CORRECTION_RANGE"), len(segment.path()) == 3
    for epoch, value, _ in segment.values("RANGE", unit):
        if (feet := (value + correction) * km * FEET_PER_KM) > 0:
            readings.add("range", epoch, (feet, is_two_way, *NO_ATTITUDE))
        else:
            readings.skip("range", "invalid")


def _range_rates(segment: _Segment, readings: Readings, names: tuple[str, str]) -> None:
    correction = segment.correction("CORRECTION_DOPPLER")
    for epoch, value, _ in segment.values("DOPPLER_INSTANTANEOUS", "km/s"):
        readings.add("range_rate", epoch, ((value + correction) * FEET_PER_KM, *NO_ATTITUDE))


def _directions(segment: _Segment, readings: Readings, names: tuple[str, str]) -> None:
    if segment.text("ANGLE_TYPE").upper() != "RADEC":
        raise segment.unusable("unsupported", "ANGLE_TYPE", "ANGLE_TYPE is not RADEC")
    frame = ccsds.required(segment.metadata, "REFERENCE_FRAME", segment.file, frame_name)
    *_, seen, observer = segment.path()
    sign = -1.0 if names[0] != names[1] and (seen == names[0] or observer == names[1]) else 1.0
    if sign < 0:
        readings.note(
            "PATH ends at the target, so the angles are taken as its view of the Orbiter."
        )
    for key in ("CORRECTION_ABERRATION_YEARLY", "CORRECTION_ABERRATION_DIURNAL"):
        if segment.correction(key):
            readings.note(f"{key} is not applied, because one number gives it no direction.")

    pairs: dict[Epoch, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for index, (key, limit) in enumerate(zip(_ANGLES, (360, 90), strict=True)):
        correction = segment.correction(f"CORRECTION_{key}")
        for epoch, degrees, location in segment.values(key, "deg"):
            if abs(degrees) > limit:
                raise InputError(f"{key} is {degrees:g}°, beyond {limit}°", location)
            pairs[epoch][index].append(math.radians(degrees + correction))
    for epoch, (ascensions, declinations) in pairs.items():
        readings.skip("radec", "incomplete", abs(len(ascensions) - len(declinations)))
        for ra, dec in zip(ascensions, declinations, strict=False):
            line = np.array(
                [math.cos(dec) * math.cos(ra), math.cos(dec) * math.sin(ra), math.sin(dec)]
            )
            readings.add("radec", epoch, to_m50(frame, epoch, sign * line, line)[0].tolist())


def _parse(text: str, file: str) -> list[_Segment]:
    """Each line is checked while its place is known. The library then checks the structure."""
    is_xml, entries = ccsds.outline(text, file)
    entries = [entry for entry in entries if entry.key != "COMMENT"]
    segments = (_xml_segments if is_xml else _kvn_segments)(entries, file)
    for segment in segments:
        lines: dict[str, int] = {}
        for entry in segment.metadata:
            if lines.setdefault(entry.key, entry.line) != entry.line:
                cause = f"{entry.key} is repeated; it is also on line {lines[entry.key]}"
                raise InputError(cause, Location(file, entry.line))
            if entry.key.startswith("CORRECTION_") and not segment.text("CORRECTIONS_APPLIED"):
                cause = f"{entry.key} needs CORRECTIONS_APPLIED, to say if the data include it"
                raise InputError(cause, Location(file, entry.line))
        for seen in segment.observations:
            ccsds.check_numbers([seen.value], Entry(seen.key, seen.value, seen.line), file)
    # The library knows only six frames, so it is shown one of those. Ours are checked when used.
    strict = [
        Entry(key, "ICRF" if key == "REFERENCE_FRAME" else value.upper(), line)
        for key, value, line, _ in entries
    ]
    ccsds.read_by_library(_XML_FRAME.sub(r"\1ICRF", text), strict, file)
    return segments


def _kvn_segments(entries: list[Entry], file: str) -> list[_Segment]:
    segments: list[_Segment] = []
    due = "META_START"
    for entry in entries:
        location = Location(file, entry.line)
        if entry.key == ROW:
            raise InputError(
                f"{excerpt(entry.value)} is not KEYWORD = value, or a COMMENT", location
            )
        if entry.key == due:
            due = _MARKERS[(_MARKERS.index(due) + 1) % len(_MARKERS)]
            if entry.key == "META_START":
                segments.append(_Segment(file, [entry]))
        elif entry.key in _MARKERS or (segments and due.endswith("START")):
            raise InputError(f"expected {due}, not {excerpt(entry.key)}", location)
        elif due == "META_STOP":
            segments[-1].metadata.append(entry)
        elif due == "DATA_STOP":
            if len(words := entry.value.split()) != 2:
                cause = "expected a time with no space in it, and one number"
                raise InputError(f"{entry.key}: {cause}, not {excerpt(entry.value)}", location)
            seen = _Observation(entry.key, words[0], words[1], entry.line, entry.unit)
            segments[-1].observations.append(seen)
    if due != "META_START":
        cause = f"the file ends before {due}; it may have been cut short"
        raise InputError(cause, Location(file, entries[-1].line))
    return segments


def _xml_segments(entries: list[Entry], file: str) -> list[_Segment]:
    segments: list[_Segment] = []
    time = None  # None until a segment's observations begin
    for entry in entries:
        if entry.key == "segment":
            segments.append(_Segment(file, [entry]))
            time = None
        elif entry.key in ("observation", "EPOCH"):
            time = entry.value
        elif segments and time is None:
            segments[-1].metadata.append(entry)
        elif segments and time is not None:
            seen = _Observation(entry.key, time, entry.value, entry.line, entry.unit)
            segments[-1].observations.append(seen)
    return segments


def _number(text: str) -> float:
    if not ccsds.NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError(f"{excerpt(text)} is not a finite number")
    return float(text)
