"""UT1 and polar motion, from the IERS tables that astropy-iers-data installs.

The EOP C04 series serves as far as it goes, and then Bulletin A with its year of predictions.
Both give one row a day. They are opened on first use, and nothing is downloaded.
"""

import math
from datetime import date, timedelta
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from erfa import ufunc as erfa

from scenarios.text.remarks import remark_on

_ARCSECOND = math.pi / 648_000
_MJD_ZERO = date(1858, 11, 17)
_FADING_DAYS = 365
"""Past the tables, their last values fade to zero, so that an orbit has no jump in it."""


class Orientation(NamedTuple):
    ut1_minus_tai: float
    """In seconds. Unlike UT1 − UTC, it runs smoothly through a leap second."""
    pole_x: float
    pole_y: float
    """In radians."""


class _Series(NamedTuple):
    """Fixed columns, of which `fields` are UT1 − UTC and the pole's x and y."""

    rows: list[bytes]
    first_day: int
    fields: tuple[slice, slice, slice]

    @property
    def last_day(self) -> int:
        return self.first_day + len(self.rows) - 1


def orientation(tai_mjd: float) -> Orientation:
    """Interpolate between midnights, at a TAI Modified Julian Date."""
    day = math.floor(tai_mjd)
    fraction = tai_mjd - day - _tai_minus_utc(day) / 86_400
    if day > _final().last_day and day > (last := _rapid().last_day):
        remark_on(
            f"the Earth-orientation tables end on {_MJD_ZERO + timedelta(last)}, so after that an "
            "Earth-fixed position may be 500 m off, and UT1 a second; for newer tables, "
            "run `pip install --upgrade astropy-iers-data`"
        )
    ends = zip(_at_midnight(day), _at_midnight(day + 1), strict=True)
    return Orientation(*(before + (after - before) * fraction for before, after in ends))


@lru_cache(maxsize=1024)
def _at_midnight(day: int) -> Orientation:
    series = _final() if day <= _final().last_day else _rapid()
    row = series.rows[min(day, series.last_day) - series.first_day]
    weight = min(1.0, max(0.0, 1 - (day - series.last_day) / _FADING_DAYS))
    ut1_minus_utc, x, y = (weight * float(row[field]) for field in series.fields)
    return Orientation(ut1_minus_utc - _tai_minus_utc(day), x * _ARCSECOND, y * _ARCSECOND)


@lru_cache(maxsize=1024)
def _tai_minus_utc(day: int) -> float:
    when = _MJD_ZERO + timedelta(day)
    return float(erfa.dat(when.year, when.month, when.day, 0.0)[0])


@cache
def _final() -> _Series:
    from astropy_iers_data import IERS_B_FILE

    rows = [row for row in Path(IERS_B_FILE).read_bytes().splitlines() if row[:4].isdigit()]
    return _Series(rows, int(float(rows[0][16:26])), (slice(50, 62), slice(26, 38), slice(38, 50)))


@cache
def _rapid() -> _Series:
    from astropy_iers_data import IERS_A_FILE

    rows = [row for row in Path(IERS_A_FILE).read_bytes().splitlines() if row[58:68].strip()]
    return _Series(rows, int(float(rows[0][7:15])), (slice(58, 68), slice(18, 27), slice(37, 46)))
