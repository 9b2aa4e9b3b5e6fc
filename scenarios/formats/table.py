"""Every format that is recognised: what marks it, what it holds, and which module reads it.

According to what its format holds, a module has `list_orbits(text, file)`,
`read_tracking(text, file, orbiter, target)` or `read_coefficients(text, file)`. If it can hold more
than one of these, it also has `contents(text)`.
"""

import re
from enum import Flag, auto
from importlib import import_module
from pathlib import PurePath
from types import ModuleType
from typing import NamedTuple

from scenarios.text.errors import InputError, Location

_HEAD = 100_000
"""Characters in which a signature is sought."""


class Holds(Flag):
    STATES = auto()
    TRACKING = auto()
    GRAVITY = auto()


class Format(NamedTuple):
    name: str
    holds: Holds
    signature: str
    """A regular expression, in which case is ignored and `^` starts any line."""
    module: str = ""
    """Named, not imported, so that a flight loads only the readers that it needs."""
    suffixes: str = ""
    """When nothing has a signature, the reader for the file's name says what is lacking."""
    advice: str = ""
    """For a format with no reader: how to get one that has."""

    def reader(self, file: str) -> ModuleType:
        if not self.module:
            raise self.refusal(file)
        return import_module(f"scenarios.formats.{self.module}")

    def refusal(self, file: str) -> InputError:
        cause = f"the file is in the {self.name} format, which is not read; {self.advice}"
        return InputError(cause, Location(file))

    def contents(self, text: str, file: str) -> Holds:
        """What this one file holds."""
        return Holds(self.reader(file).contents(text)) if len(self.holds) > 1 else self.holds


def _ccsds(kind: str) -> str:
    return rf"^[ \t]*CCSDS_{kind}_VERS\b|<(\w+:)?{kind}[\s>]"


def _begin(block: str) -> str:
    return rf"^[ \t]*BEGIN[ \t]+{block}"


_STATES, _TRACKING, _GRAVITY = Holds
_OMM = _ccsds("OMM") + r'|(^|[",;\t|]) *MEAN_MOTION *[",;\t|=]'
_TLE = r"^[ \t]*[12][ \t]+((?-i:[0-9A-Z]?\d{1,4}[A-Z])[ \t].{30}|\w{1,5}[ \t]+\d+\.\d{4}[ \t].{30})"
_SENSOR_LOG = r"^(?=[^:#\n]*time)(?=[^:#\n]*\bsensor\b)[^:\n]*$"
_CELL = r'(?=(.*[,;\t|])?[ "#]*({})(?![a-z]))'
_MARKS = (
    "^"
    + "".join(
        map(
            _CELL.format,
            ("time|utc|epoch|timestamp|date|datetime", "range|distance|ra|right.ascension"),
        )
    )
    + r"[^:=\n]*$"
)
_FLATTENING = r'0*2[ \t,;"]+0+[ \t,;"]+-[0.,]*(4[.,]?84|1[.,]?08)'
"""The row of C(2,0), normalised or not, which tells the Earth's field from any other numbers."""
_COEFFICIENTS = rf'^[ \t"]*(end_of_head\b|gfct?[ \t]+\d+[ \t,;"]+\d|{_FLATTENING})'
_GRGS = r"^[ \t]*AE[ \t]+1/F[ \t]+GM\b"
_NOT_ORBITS = "CDM", "RDM", "ACM", "AEM", "APM"
"""The CCSDS messages of conjunctions, re-entries and attitudes."""
_AS_OEM = "have the tool that made it write an OEM"
_AS_ICGEM = "get the same field in the ICGEM layout"
_NO_ORBIT = "ask its source for the orbit as an OEM, OPM or OMM"

# The first signature that is found decides, so the loosest come last.
# fmt: off
FORMATS = (
    Format("NDM", _STATES | _TRACKING, r"<(\w+:)?ndm[\s>]", "ndm"),
    Format("OEM", _STATES, _ccsds("OEM"), "ephemerides.oem", ".oem"),
    Format("OPM", _STATES, _ccsds("OPM"), "ephemerides.opm", ".opm"),
    Format("TDM", _TRACKING, _ccsds("TDM"), "tracking.tdm", ".tdm"),
    Format("OCM", _STATES, _ccsds("OCM"), advice=_AS_OEM),
    *(Format(name, _STATES, _ccsds(name), advice=_NO_ORBIT) for name in _NOT_ORBITS),
    Format("OMM", _STATES, _OMM, "ephemerides.omm", ".omm"),
    Format("STK ephemeris", _STATES, _begin("Ephemeris"), "ephemerides.stk", ".e"),
    Format("STK gravity field", _GRAVITY, _begin("(Gravity|Coefficients)"), "gravity.grv", ".grv"),
    Format("STK attitude", _STATES, _begin("Attitude"), advice="export a .e file"),
    Format("SP3", _STATES, r"^[ \t]*#[a-d ][PV ]\d{4} [ \d]", "ephemerides.sp3", ".sp3"),
    Format("Horizons table", _STATES, r"\$\$SOE|Target body name:", "ephemerides.horizons"),
    Format("Starlink ephemeris", _STATES, r"^[ \t]*ephemeris_start:", "ephemerides.starlink"),
    Format("GMAT gravity field", _GRAVITY, r"^[ \t]*POTFIELD", "gravity.cof", ".cof"),
    Format("IIRV", _STATES, r"^\w{0,12}GIIRV[ A-Z]", advice=_NO_ORBIT),
    Format("ILRS prediction (CPF)", _STATES, r"^H1[ \t]+CPF\b", advice=_NO_ORBIT),
    Format("ILRS ranging (CRD)", _TRACKING, r"^H1[ \t]+CRD\b", advice=_NO_ORBIT),
    Format("GEORB", _STATES, r"^GEORB format file", advice=_NO_ORBIT),
    Format("GRGS gravity field", _GRAVITY, _GRGS, advice=_AS_ICGEM),
    Format("TLE", _STATES, _TLE, "ephemerides.tle", ".tle .3le"),
    Format("sensor log", _TRACKING, _SENSOR_LOG, "tracking.sensor_log", ".csv"),
    Format("table of marks", _TRACKING, _MARKS, "tracking.marks_table"),
    Format("gravity field", _GRAVITY, _COEFFICIENTS, "gravity.icgem", ".gfc"),
)
# fmt: on


def recognise(text: str, file: str) -> Format | None:
    """Tell a file's format by its content, or failing that by its name."""
    if not (head := text[:_HEAD].lstrip()):
        return None
    found = (each for each in FORMATS if re.search(each.signature, head, re.I | re.M))
    return next(found, None) or format_of_name(file)


def format_of_name(file: str) -> Format | None:
    suffix = PurePath(file).suffix.lower()
    return next((each for each in FORMATS if suffix in each.suffixes.split()), None)


def reader_for(text: str, file: str, wanted: Holds, otherwise: str = "") -> ModuleType:
    """The module that reads this text. `otherwise` names a format to assume if none shows."""
    found = recognise(text, file)
    if found and (wanted in found.holds or not found.module):
        return found.reader(file)
    is_only_named = found and not recognise(text, "")
    if otherwise and text.strip() and (is_only_named or not found):
        return format_named(otherwise).reader(file)
    if found and not is_only_named:
        cause = f"the file is in the {found.name} format"
    else:
        cause = "the format is not recognised" if text.strip() else "the file is empty"
    raise InputError(f"{cause}; expected {names_of(wanted)}", Location(file))


def format_named(name: str) -> Format:
    return next(each for each in FORMATS if each.name == name)


def names_of(wanted: Holds) -> str:
    *names, last = (each.name for each in FORMATS if each.module and wanted & each.holds)
    return f"{', '.join(names)} or {last}"
