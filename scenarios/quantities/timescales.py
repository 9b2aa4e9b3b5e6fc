"""Instants, and the time scales in which they are written.

ERFA is called through its ufuncs, which return a status in place of a warning. Past the end of
its leap-second table, no further leap seconds are assumed.
"""

import calendar
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, overload

import numpy as np
from erfa import ufunc as erfa
from numpy.typing import ArrayLike

from scenarios.quantities.earth_orientation import orientation
from scenarios.text.errors import excerpt

# UTC has kept whole leap seconds since 1972.
_FIRST_YEAR, _LAST_YEAR = 1972, 2199
_YEARS = f"the years {_FIRST_YEAR} to {_LAST_YEAR}"
_SECOND = 10**9
_DAY = 86_400 * _SECOND
_ORIGIN, _ORIGIN_JD = date(2000, 1, 1), 2451544.5
_EARLIEST = (date(_FIRST_YEAR, 1, 1) - _ORIGIN).days * _DAY + 10 * _SECOND
_LATEST = (date(_LAST_YEAR + 1, 1, 1) - _ORIGIN).days * _DAY
_ORIGIN_MJD = 51_544
_TT_AHEAD = 32.184


def _tdb_ahead(days: float) -> float:
    """At the Earth's centre."""
    return _TT_AHEAD + float(erfa.dtdb(_ORIGIN_JD, days + _TT_AHEAD / 86_400, 0.0, 0.0, 0.0, 0.0))


def _tcg_ahead(days: float) -> float:
    return _TT_AHEAD + _gained(erfa.tttcg, days + _TT_AHEAD / 86_400)


def _tcb_ahead(days: float) -> float:
    tdb = _tdb_ahead(days)
    return tdb + _gained(erfa.tdbtcb, days + tdb / 86_400)


def _gained(conversion: Callable[..., Any], days: float) -> float:
    whole = _ORIGIN_JD + days
    day, fraction, _ = conversion(whole, 0.0)
    return float(day - whole + fraction) * 86_400


# The seconds by which each scale is ahead of TAI, given the TAI days since the origin.
_AHEAD_OF_TAI: dict[str, Callable[[float], float]] = {
    "TAI": lambda _: 0.0,
    "TT": lambda _: _TT_AHEAD,
    "GPS": lambda _: -19.0,
    "BDT": lambda _: -33.0,
    "A1": lambda _: 0.0343817,
    "TDB": _tdb_ahead,
    "TCG": _tcg_ahead,
    "TCB": _tcb_ahead,
    "UT1": lambda days: orientation(_ORIGIN_MJD + days).ut1_minus_tai,
}
SCALES = ("UTC", *_AHEAD_OF_TAI)
# Galileo, QZSS and NavIC keep GPS time to some tens of nanoseconds.
_ALIASES = {"GMT": "UTC", "TDT": "TT", "ET": "TDB", "BDS": "BDT", "BEIDOU": "BDT"}
_ALIASES |= dict.fromkeys(("GAL", "GALILEO", "GST", "QZS", "QZSS", "IRN", "NAVIC"), "GPS")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")

_TIMESTAMP = re.compile(
    r"(?P<date>\d{4}(?:[-/]\d\d?[-/]\d\d?|[-/:]\d{3}))"
    r"(?:(?:[T/:]| +)(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{0,30}))?)?"
    r" *(?:Z|(?P<sign>[-+])(?P<zone_hours>[01]\d):?(?P<zone_minutes>[0-5]\d)?)?)?"
    rf" *(?P<scale>GMT|{'|'.join(SCALES)})?",
    re.ASCII,
)


@dataclass(frozen=True, order=True, repr=False)
class Epoch:
    """An instant, held as whole nanoseconds since 2000-01-01 00:00 TAI."""

    tai_nanoseconds: int

    def __post_init__(self) -> None:
        if not _EARLIEST <= self.tai_nanoseconds < _LATEST:
            raise ValueError(f"the time is outside {_YEARS}")

    @classmethod
    def parse(cls, text: str, scale: str = "UTC") -> "Epoch":
        """Read `2023-03-24T18:41:29.004` or `2023-083T18:41:29`; a scale in the text wins."""
        match = _TIMESTAMP.fullmatch(text.strip().upper())
        if match is None:
            raise ValueError(
                f"cannot read the date and time {excerpt(text)}; "
                "write it as 2023-03-24T18:41:29 or 2023-083T18:41:29"
            )
        try:
            # A scenario is stored as it was written, and must outlive this edition of the tables.
            if match["scale"] == "UT1":
                raise ValueError("UT1 is read only as a file's time scale; give this time in UTC")
            return cls(_tai_nanoseconds(match, scale_name(match["scale"] or scale)))
        except ValueError as error:
            raise ValueError(f"{excerpt(text)} is not a valid time: {error}") from None

    def __add__(self, seconds: float) -> "Epoch":
        if not abs(seconds) < (_LATEST - _EARLIEST) / _SECOND:
            raise ValueError(f"a time {seconds:g} s from {self} is outside {_YEARS}")
        fraction, whole = math.modf(seconds)
        return Epoch(self.tai_nanoseconds + int(whole) * _SECOND + round(fraction * _SECOND))

    @overload
    def __sub__(self, other: "Epoch") -> float: ...
    @overload
    def __sub__(self, other: float) -> "Epoch": ...
    def __sub__(self, other: "Epoch | float") -> "float | Epoch":
        if isinstance(other, Epoch):
            return (self.tai_nanoseconds - other.tai_nanoseconds) / _SECOND
        return self + -other

    def __str__(self) -> str:
        return self.iso()

    def __repr__(self) -> str:
        return f"Epoch.parse({self.iso(digits=9)!r})"

    def iso(self, scale: str = "UTC", digits: int = 3) -> str:
        """Write the instant as `2023-03-24T18:41:29.004`, rounded to `digits` decimals."""
        scale = scale_name(scale)
        day, fraction = self.utc if scale == "UTC" else self._julian_date(scale)
        return _iso_strings(scale, digits, day, [fraction])[0]

    def isos(self, offsets: ArrayLike, digits: int = 6, scale: str = "UTC") -> list[str]:
        """Write the instants that lie `offsets` seconds after this one."""
        seconds = np.asarray(offsets, dtype=float).ravel()
        instants = self.tai_nanoseconds + seconds * _SECOND
        if not np.all((instants >= _EARLIEST) & (instants < _LATEST)):
            raise ValueError(f"a time is outside {_YEARS}")
        days, rest = np.divmod(seconds, 86_400.0)
        if (scale := scale_name(scale)) != "UTC":
            day, fraction = self._julian_date("TAI")
            ahead = np.array([_AHEAD_OF_TAI[scale](t) for t in (instants / _DAY).tolist()])
            return _iso_strings(scale, digits, day + days, fraction + (rest + ahead) / 86_400.0)
        day, fraction = self._julian_date("TAI")
        utc_day, utc_fraction, _ = erfa.taiutc(day + days, fraction + rest / 86_400.0)
        return _iso_strings("UTC", digits, utc_day, utc_fraction)

    @property
    def tt(self) -> tuple[float, float]:
        """Terrestrial Time, as a two-part Julian date."""
        return self._julian_date("TT")

    @property
    def tai(self) -> tuple[float, float]:
        """International Atomic Time, as a two-part Julian date."""
        return self._julian_date("TAI")

    @property
    def utc(self) -> tuple[float, float]:
        """UTC as ERFA's two-part Julian date, in which a leap second stretches its day."""
        day, fraction, _ = erfa.taiutc(*self._julian_date("TAI"))
        return float(day), float(fraction)

    @property
    def year(self) -> int:
        """The UTC year."""
        return self._utc_date().year

    @property
    def day_of_year(self) -> int:
        """The UTC day of the year, 1 on 1 January."""
        return self._utc_date().timetuple().tm_yday

    @property
    def gmt(self) -> float:
        """The flight clock: UTC seconds of the year, with 1 January 00:00 at 86,400."""
        since_midnight = self.tai_nanoseconds - _midnight(self._utc_date())
        return (self.day_of_year * _DAY + since_midnight) / _SECOND

    def _julian_date(self, scale: str) -> tuple[float, float]:
        days, rest = divmod(self.tai_nanoseconds + _ahead(scale, self.tai_nanoseconds), _DAY)
        return _ORIGIN_JD + days, rest / _DAY

    def _utc_date(self) -> date:
        day = _ORIGIN + timedelta(self.tai_nanoseconds // _DAY)
        return day if self.tai_nanoseconds >= _midnight(day) else day - timedelta(1)


def scale_name(scale: str) -> str:
    """Give the standard name of a time scale, or raise ValueError if it is not one of SCALES."""
    name = _ALIASES.get(scale.strip().upper(), scale.strip().upper())
    if name not in SCALES:
        raise ValueError(f"unknown time scale {excerpt(scale)}; use one of {', '.join(SCALES)}")
    return name


def month_number(name: str) -> int:
    """Read `Jan` or `January`, whatever the locale."""
    if name[:3].upper() not in _MONTHS:
        raise ValueError(f"{excerpt(name)} is not a month")
    return _MONTHS.index(name[:3].upper()) + 1


def _ahead(scale: str, tai_nanoseconds: int) -> int:
    return round(_AHEAD_OF_TAI[scale](tai_nanoseconds / _DAY) * _SECOND)


def _tai_nanoseconds(match: re.Match[str], scale: str) -> int:
    day = _date(match["date"])
    hour, minute = int(match["hour"] or 0), int(match["minute"] or 0)
    second = int(match["second"] or 0)
    if hour > 23 or minute > 59 or second > 60:
        raise ValueError("the hour, minute or second is out of range")
    minutes = hour * 60 + minute
    if match["sign"]:
        zone = int(match["zone_hours"]) * 60 + int(match["zone_minutes"] or 0)
        days, minutes = divmod(minutes - (zone if match["sign"] == "+" else -zone), 1440)
        day += timedelta(days)
    if second == 60:
        length = _midnight(day + timedelta(1)) - _midnight(day)
        if scale != "UTC" or minutes != 1439 or length == _DAY:
            raise ValueError(f"{scale} had no leap second then")
    fraction = round(float(f"0.{match['fraction'] or 0}") * _SECOND)
    time_of_day = (minutes * 60 + second) * _SECOND + fraction
    if scale == "UTC":
        return _midnight(day) + time_of_day
    reading = (day - _ORIGIN).days * _DAY + time_of_day
    return reading - _ahead(scale, reading - _ahead(scale, reading))


@lru_cache(maxsize=256)
def _date(text: str) -> date:
    year, *rest = map(int, re.split("[-/:]", text))
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise ValueError(f"it is outside {_YEARS}")
    if len(rest) == 2:
        return date(year, *rest)
    if not 1 <= rest[0] <= 365 + calendar.isleap(year):
        raise ValueError(f"{year} has no day {rest[0]}")
    return date(year, 1, 1) + timedelta(rest[0] - 1)


@lru_cache(maxsize=256)
def _midnight(day: date) -> int:
    """Give the TAI nanoseconds at which a UTC day starts."""
    start = (day - _ORIGIN).days * _DAY
    leap_seconds, _ = erfa.dat(day.year, day.month, day.day, 0.0)
    return start + round(float(leap_seconds) * _SECOND)


def _iso_strings(scale: str, digits: int, day: Any, fraction: Any) -> list[str]:
    if not 0 <= digits <= 9:
        raise ValueError(f"a time has 0 to 9 decimals, not {digits}")
    years, months, days, clocks, _ = erfa.d2dtf(scale.encode(), digits, day, fraction)
    layout = "%04d-%02d-%02dT%02d:%02d:%02d" + (f".%0{digits}d" if digits else "%.0s")
    fields = zip(years.tolist(), months.tolist(), days.tolist(), clocks.tolist(), strict=True)
    return [layout % (year, month, day, *clock) for year, month, day, clock in fields]
