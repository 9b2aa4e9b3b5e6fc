"""The segments of a CCSDS Tracking Data Message (503.0-B-2): metadata, and then observations."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from scenarios.formats.ccsds import fields
from scenarios.formats.ccsds.messages import messages_of
from scenarios.formats.ccsds.outline import ROW, Entry
from scenarios.formats.numbers import read_number
from scenarios.quantities.timescales import Epoch, scale_name
from scenarios.text.errors import InputError, Location, excerpt

_MARKERS = ("META_START", "META_STOP", "DATA_START", "DATA_STOP")


def _keywords(names: str) -> set[str]:
    """A # stands for the number of a participant."""
    return {name.replace("#", number) for name in names.split() for number in "12345"}


_METADATA_KEYS = _keywords(
    """META_START TRACK_ID DATA_TYPES TIME_SYSTEM START_TIME STOP_TIME PARTICIPANT_# MODE PATH
    PATH_1 PATH_2 EPHEMERIS_NAME_# TRANSMIT_BAND RECEIVE_BAND TURNAROUND_NUMERATOR
    TURNAROUND_DENOMINATOR TIMETAG_REF INTEGRATION_INTERVAL INTEGRATION_REF FREQ_OFFSET RANGE_MODE
    RANGE_MODULUS RANGE_UNITS ANGLE_TYPE REFERENCE_FRAME INTERPOLATION INTERPOLATION_DEGREE
    DOPPLER_COUNT_BIAS DOPPLER_COUNT_SCALE DOPPLER_COUNT_ROLLOVER TRANSMIT_DELAY_# RECEIVE_DELAY_#
    DATA_QUALITY CORRECTION_ANGLE_1 CORRECTION_ANGLE_2 CORRECTION_DOPPLER CORRECTION_MAG
    CORRECTION_RANGE CORRECTION_RCS CORRECTION_RECEIVE CORRECTION_TRANSMIT
    CORRECTION_ABERRATION_YEARLY CORRECTION_ABERRATION_DIURNAL CORRECTIONS_APPLIED"""
)
_DATA_KEYS = _keywords(
    """ANGLE_1 ANGLE_2 CARRIER_POWER CLOCK_BIAS CLOCK_DRIFT DOPPLER_COUNT DOPPLER_INSTANTANEOUS
    DOPPLER_INTEGRATED DOR MAG PC_N0 PR_N0 PRESSURE RANGE RCS RECEIVE_FREQ RECEIVE_FREQ_#
    RECEIVE_PHASE_CT_# RHUMIDITY STEC TEMPERATURE TRANSMIT_FREQ_# TRANSMIT_FREQ_RATE_#
    TRANSMIT_PHASE_CT_# TROPO_DRY TROPO_WET VLBI_DELAY"""
)


class Observation(NamedTuple):
    key: str
    time: str
    value: str
    line: int
    unit: str


@dataclass
class Segment:
    file: str
    metadata: list[Entry]
    observations: list[Observation] = field(default_factory=list)

    def text(self, key: str, default: str = "") -> str:
        return fields.text_of(self.metadata, key) or default

    def number(self, key: str) -> float:
        return fields.number(self.metadata, key, "", self.file) if self.text(key) else 0.0

    def choice(self, key: str, choices: Collection[str]) -> str:
        """One of these words, or "" if none is given."""
        if (word := self.text(key).upper()) and word not in choices:
            cause = f"{key} is {' or '.join(choices)}, not {excerpt(word)}"
            raise InputError(cause, Location(self.file, self.line_of(key)))
        return word

    def line_of(self, key: str) -> int:
        return next((e.line for e in self.metadata if e.key == key), self.metadata[0].line)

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

    def values(
        self, key: str, unit: str, delay: float = 0.0
    ) -> Iterator[tuple[Epoch, float, Location]]:
        """Each is timed `delay` seconds after its tag."""
        scale = fields.required(self.metadata, "TIME_SYSTEM", self.file, scale_name)
        for seen in self.observations:
            if seen.key == key:
                location = Location(self.file, seen.line)
                if seen.unit.lower() not in ("", unit):
                    raise InputError(f"{key} is in {unit}, not {excerpt(seen.unit)}", location)
                try:
                    epoch = Epoch.parse(seen.time, scale) + delay
                except ValueError as fault:
                    raise InputError(str(fault), location) from None
                yield epoch, float(seen.value), location


def read_segments(text: str, file: str) -> list[Segment]:
    """Those of every TDM in the file, with their keywords and numbers checked."""
    segments = []
    for message in messages_of("TDM", text, file):
        parse = _xml_segments if message.is_xml else _kvn_segments
        segments += parse([entry for entry in message.entries() if entry.key != "COMMENT"], file)
    for segment in segments:
        _check(segment)
    return segments


def _check(segment: Segment) -> None:
    file = segment.file
    fields.check_keywords(segment.metadata, _METADATA_KEYS, file)
    is_said = segment.choice("CORRECTIONS_APPLIED", ("YES", "NO"))
    for entry in segment.metadata:
        if entry.key.startswith("CORRECTION_") and entry.value and not is_said:
            cause = f"{entry.key} needs CORRECTIONS_APPLIED, to say if the data include it"
            raise InputError(cause, Location(file, entry.line))
    for seen in segment.observations:
        if seen.key not in _DATA_KEYS:
            fields.refuse_slip(seen.key, _DATA_KEYS, Location(file, seen.line))
        read_number(seen.value, Location(file, seen.line), seen.key)


def _kvn_segments(entries: list[Entry], file: str) -> list[Segment]:
    segments: list[Segment] = []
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
                segments.append(Segment(file, [entry]))
        elif entry.key in _MARKERS or (segments and due.endswith("START")):
            raise InputError(f"expected {due}, not {excerpt(entry.key)}", location)
        elif due == "META_STOP":
            segments[-1].metadata.append(entry)
        elif due == "DATA_STOP":
            if len(words := entry.value.split()) != 2:
                cause = "expected a time with no space in it, and one number"
                raise InputError(f"{entry.key}: {cause}, not {excerpt(entry.value)}", location)
            seen = Observation(entry.key, words[0], words[1], entry.line, entry.unit)
            segments[-1].observations.append(seen)
    if due != "META_START":
        cause = f"the file ends before {due}; it may have been cut short"
        raise InputError(cause, Location(file, entries[-1].line))
    return segments


def _xml_segments(entries: list[Entry], file: str) -> list[Segment]:
    segments: list[Segment] = []
    time = None  # None until a segment's observations begin
    for entry in entries:
        if entry.key == "segment":
            segments.append(Segment(file, [entry]))
            time = None
        elif entry.key in ("observation", "EPOCH"):
            time = entry.value
        elif segments and time is None:
            segments[-1].metadata.append(entry)
        elif segments and time is not None:
            seen = Observation(entry.key, time, entry.value, entry.line, entry.unit)
            segments[-1].observations.append(seen)
    return segments
