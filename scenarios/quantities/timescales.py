"""Instants, and the UTC, TAI, TT and GPS time scales.

ERFA is called through its ufuncs, which return a status in place of a warning. Past the end of
its leap-second table, no further leap seconds are assumed.
"""

import calendar
import math
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, overload

import numpy as np
from erfa import ufunc as erfa
from numpy.typing import ArrayLike

from scenarios.text.errors import excerpt

SCALES = ("UTC", "TAI", "TT", "GPS")

# UTC has kept whole leap seconds since 1972.
_FIRST_YEAR, _LAST_YEAR = 1972, 2199
_YEARS = f"the years {_FIRST_YEAR} to {_LAST_YEAR}"
_SECOND = 10**9
_DAY = 86_400 * _SECOND
_ORIGIN, _ORIGIN_JD = date(2000, 1, 1), 2451544.5
_EARLIEST = (date(_FIRST_YEAR, 1, 1) - _ORIGIN).days * _DAY + 10 * _SECOND
_LATEST = (date(_LAST_YEAR + 1, 1, 1) - _ORIGIN).days * _DAY
_AHEAD_OF_TAI = {"TAI": 0, "TT": 32_184_000_000, "GPS": -19 * _SECOND}

_TIMESTAMP = re.compile(
    r"(?P<date>\d{4}(?:[-/]\d\d?[-/]\d\d?|[-/:]\d{3}))"
    r"(?:(?:[T/:]| +)(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{0,30}))?)?"
    r" *(?:Z|(?P<sign>[-+])(?P<zone_hours>[01]\d):?(?P<zone_minutes>[0-5]\d)?)?)?"
    r" *(?P<scale>UTC|GMT|TAI|TT|GPS)?",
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
            day, fraction = self._julian_date(scale)
            return _iso_strings(scale, digits, day + days, fraction + rest / 86_400.0)
        day, fraction = self._julian_date("TAI")
        utc_day, utc_fraction, _ = erfa.taiutc(day + days, fraction + rest / 86_400.0)
        return _iso_strings("UTC", digits, utc_day, utc_fraction)

    @property
    def tt(self) -> tuple[float, float]:
        """Terrestrial Time, as a two-part Julian date."""
        return self._julian_date("TT")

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
        since_midnight = self.tai_nanoseconds - _midnight(self._utc_date(), "UTC")
        return (self.day_of_year * _DAY + since_midnight) / _SECOND

    def _julian_date(self, scale: str) -> tuple[float, float]:
        days, rest = divmod(self.tai_nanoseconds + _AHEAD_OF_TAI[scale], _DAY)
        return _ORIGIN_JD + days, rest / _DAY

    def _utc_date(self) -> date:
        day = _ORIGIN + timedelta(self.tai_nanoseconds // _DAY)
        return day if self.tai_nanoseconds >= _midnight(day, "UTC") else day - timedelta(1)


def scale_name(scale: str) -> str:
    """Give the standard name of a time scale, or raise ValueError if it is not one of SCALES."""
    name = scale.strip().upper().replace("GMT", "UTC")
    if name not in SCALES:
        raise ValueError(f"unknown time scale {excerpt(scale)}; use one of {', '.join(SCALES)}")
    return name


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
        length = _midnight(day + timedelta(1), scale) - _midnight(day, scale)
        if minutes != 1439 or length == _DAY:
            raise ValueError(f"{scale} had no leap second then")
    fraction = round(float(f"0.{match['fraction'] or 0}") * _SECOND)
    return _midnight(day, scale) + (minutes * 60 + second) * _SECOND + fraction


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
def _midnight(day: date, scale: str) -> int:
    """Give the TAI nanoseconds at which a day of this scale starts."""
    start = (day - _ORIGIN).days * _DAY
    if scale != "UTC":
        return start - _AHEAD_OF_TAI[scale]
    leap_seconds, _ = erfa.dat(day.year, day.month, day.day, 0.0)
    return start + round(float(leap_seconds) * _SECOND)


def _iso_strings(scale: str, digits: int, day: Any, fraction: Any) -> list[str]:
    if not 0 <= digits <= 9:
        raise ValueError(f"a time has 0 to 9 decimals, not {digits}")
    years, months, days, clocks, _ = erfa.d2dtf(scale.encode(), digits, day, fraction)
    layout = "%04d-%02d-%02dT%02d:%02d:%02d" + (f".%0{digits}d" if digits else "%.0s")
    fields = zip(years.tolist(), months.tolist(), days.tolist(), clocks.tolist(), strict=True)
    return [layout % (year, month, day, *clock) for year, month, day, clock in fields]
