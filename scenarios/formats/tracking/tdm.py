"""CCSDS Tracking Data Messages: range, range rate and RADEC angles between the two vehicles."""

import math
import re
from collections import defaultdict
from collections.abc import Callable

from scenarios.formats.ccsds import fields
from scenarios.formats.ephemerides.state import FEET_PER_KM
from scenarios.formats.tracking.readings import NO_ATTITUDE, Readings, line_of_sight
from scenarios.formats.tracking.tdm_segments import Segment, read_segments
from scenarios.quantities.frames import frame_name
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location

_KM_PER_RANGE_UNIT = {"km": 1.0, "s": 299_792.458}
_LEAST_MODULUS_KM = 30_000.0
"""No round trip between two low orbits is so long, so such a modulus hides nothing."""
_ANGLES = ("ANGLE_1", "ANGLE_2")
_KINDS = {
    "RANGE": "range",
    **dict.fromkeys(("DOPPLER_INSTANTANEOUS", "DOPPLER_INTEGRATED"), "range_rate"),
    **dict.fromkeys(_ANGLES, "radec"),
}
_TAG_TO_MIDDLE = {"START": 0.5, "MIDDLE": 0.0, "END": -0.5}
_LONGEST_INTERVAL = 60.0
"""In relative orbital motion, the mean rate over a minute is the middle one to about 0.1%."""
_HORIZON_ANGLES = ("AZEL", "XEYN", "XSYE")
_DEEP_SPACE_STATION = re.compile(r"DSS[- _]?\d+", re.IGNORECASE)


class _UnusableError(Exception):
    """Why some observations cannot be used: a reason for the counts, a sentence, and a line."""


def _unusable(segment: Segment, reason: str, key: str, cause: str) -> _UnusableError:
    return _UnusableError(reason, cause, segment.line_of(key))


def read_tracking(text: str, file: str, orbiter: str, target: str) -> Readings:
    """Use what can be used, and count the rest. If nothing can, refuse the file and say why."""
    segments, readings = read_segments(text, file), Readings()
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
                    raise _unusable(segment, "other_participants", "PARTICIPANT_1", cause)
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


def _reader_for(segment: Segment, key: str) -> Callable[[Segment, Readings, tuple[str, str]], None]:
    if "FREQ" in key and not any(seen.key in _KINDS for seen in segment.observations):
        cause = "the data are radio frequencies, not range, range rate or angles"
        raise _UnusableError("unsupported", cause, segment.observations[0].line)
    _check_between_vehicles(segment)
    readers = {
        "RANGE": _ranges,
        "DOPPLER_INSTANTANEOUS": _range_rates,
        "DOPPLER_INTEGRATED": _mean_range_rates,
        "ANGLE_1": _directions,
    }
    if key not in readers:
        cause = f"the filter takes RANGE, Doppler in km/s and RADEC angles, not {key}"
        line = next(seen.line for seen in segment.observations if seen.key == key)
        raise _UnusableError("unsupported", cause, line)
    return readers[key]


def _check_between_vehicles(segment: Segment) -> None:
    ground = "this is a ground station's tracking, not one vehicle's of the other"
    if (angles := segment.text("ANGLE_TYPE").upper()) in _HORIZON_ANGLES:
        cause = f"{ground}: {angles} angles are measured from a horizon"
        raise _unusable(segment, "ground_station", "ANGLE_TYPE", cause)
    for entry in segment.metadata:
        if entry.key.startswith("PARTICIPANT_") and _DEEP_SPACE_STATION.fullmatch(entry.value):
            cause = f"{ground}: {entry.value} is an antenna of the Deep Space Network"
            raise _unusable(segment, "ground_station", entry.key, cause)
    if segment.text("MODE").upper() == "SINGLE_DIFF":
        raise _unusable(segment, "unsupported", "MODE", "the data are differences of two paths")
    if len(set(path := segment.path())) != 2 or len(path) > 3:
        cause = "the signal's path is not one way or two way between two participants"
        raise _unusable(segment, "unsupported", "PATH", cause)


def _ranges(segment: Segment, readings: Readings, names: tuple[str, str]) -> None:
    unit = segment.text("RANGE_UNITS", "km").lower()
    if unit not in _KM_PER_RANGE_UNIT:
        cause = f"RANGE is in {unit.upper()}, whose length the file does not give; use km or s"
        raise _unusable(segment, "unsupported", "RANGE_UNITS", cause)
    km = _KM_PER_RANGE_UNIT[unit]
    if 0 < segment.number("RANGE_MODULUS") * km < _LEAST_MODULUS_KM:
        cause = "RANGE is ambiguous by a whole number of RANGE_MODULUS"
        raise _unusable(segment, "unsupported", "RANGE_MODULUS", cause)
    for entry in segment.metadata:
        if "_DELAY_" in entry.key and segment.number(entry.key):
            cause = f"RANGE includes {entry.key}; take it out, or give it as CORRECTION_RANGE"
            raise _unusable(segment, "unsupported", entry.key, cause)
    correction, is_two_way = segment.correction("CORRECTION_RANGE"), len(segment.path()) == 3
    for epoch, value, _ in segment.values("RANGE", unit):
        if (feet := (value + correction) * km * FEET_PER_KM) > 0:
            readings.add("range", epoch, (feet, is_two_way, *NO_ATTITUDE))
        else:
            readings.skip("range", "invalid")


def _range_rates(segment: Segment, readings: Readings, names: tuple[str, str]) -> None:
    _add_rates(segment, readings, "DOPPLER_INSTANTANEOUS", 0.0)


def _mean_range_rates(segment: Segment, readings: Readings, names: tuple[str, str]) -> None:
    """A mean over an interval is taken as the rate at its middle."""
    interval = segment.number("INTEGRATION_INTERVAL")
    tag = segment.choice("INTEGRATION_REF", _TAG_TO_MIDDLE)
    if not 0 <= interval <= _LONGEST_INTERVAL:
        cause = f"INTEGRATION_INTERVAL must be from 0 to {_LONGEST_INTERVAL:g} s for a mean rate"
        raise _unusable(segment, "unsupported", "INTEGRATION_INTERVAL", f"{cause} to be a mark")
    if tag != "MIDDLE" and not (tag and interval):
        lacking = "INTEGRATION_INTERVAL" if tag else "INTEGRATION_REF"
        readings.note(f"There is no {lacking}, so DOPPLER_INTEGRATED is taken at its time tags.")
    _add_rates(segment, readings, "DOPPLER_INTEGRATED", interval * _TAG_TO_MIDDLE.get(tag, 0.0))


def _add_rates(segment: Segment, readings: Readings, key: str, delay: float) -> None:
    correction = segment.correction("CORRECTION_DOPPLER")
    for epoch, value, _ in segment.values(key, "km/s", delay):
        readings.add("range_rate", epoch, ((value + correction) * FEET_PER_KM, *NO_ATTITUDE))


def _directions(segment: Segment, readings: Readings, names: tuple[str, str]) -> None:
    if segment.text("ANGLE_TYPE").upper() != "RADEC":
        raise _unusable(segment, "unsupported", "ANGLE_TYPE", "ANGLE_TYPE is not RADEC")
    frame = fields.required(segment.metadata, "REFERENCE_FRAME", segment.file, frame_name)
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
            readings.add("radec", epoch, [sign * x for x in line_of_sight(frame, epoch, ra, dec)])
