"""The epochs of an SP3 file, which some writers round up to a minute of 60 or an hour of 24."""

import re
from datetime import datetime, timedelta
from itertools import product

from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location, excerpt

_EPOCH_LINE = re.compile(r"\*\s*(\d{4})" + r"\s+(\d\d?)" * 4 + r"\s+(\d{0,2})(\.\d*)?")
_SECOND_LINE = re.compile(r"##\s*\d+\s+[\d.]+\s+(\d{1,5}\.\d+)\s+(\d{5})\s+(0?\.\d+)")
"""The week and its seconds; then the interval, and the first epoch's MJD and fraction of a day."""
_MJD_ZERO = datetime(1858, 11, 17)
_TOLERANCE = 0.01


class EpochReader:
    """Give it each epoch's line in turn."""

    def __init__(self, second_line: str, scale: str) -> None:
        self._scale, self._interval, self._due = scale, 0.0, _MJD_ZERO
        if found := _SECOND_LINE.match(second_line):
            self._interval = float(found[1])
            self._due += timedelta(int(found[2]) + float(found[3]))

    def read(self, line: str, location: Location) -> Epoch:
        if not (found := _EPOCH_LINE.fullmatch(line)):
            raise InputError(f"cannot read the epoch {excerpt(line)}", location)
        year, month, day, hour, minute, whole = (int(part or 0) for part in found.groups()[:6])
        second = whole + float(f"0{found[7] or ''}")
        try:
            if day == 0 or hour == 24 or minute == 60:
                time = self._meant(datetime(year, month, 1), day, hour, minute, second)
                year, month, day, hour, minute = time.timetuple()[:5]
            start = Epoch.parse(f"{year}-{month}-{day}T{hour}:{minute:02}", self._scale)
            self._due = datetime(year, month, day) + timedelta(
                hours=hour, minutes=minute, seconds=second + self._interval
            )
            return start + second  # Which may be 60 too.
        except (ValueError, OverflowError) as error:
            raise InputError(str(error), location) from None

    def _meant(self, month: datetime, day: int, hour: int, minute: int, second: float) -> datetime:
        """A writer may or may not have carried into the next field. The interval tells which."""
        for d, h, m in product({day, day or 1}, {hour, hour % 24}, {minute, minute % 60}):
            time = month + timedelta(days=d - 1, hours=h, minutes=m)
            if self._interval and abs((time - self._due).total_seconds() + second) < _TOLERANCE:
                return time
        raise ValueError(
            f"day {day} at {hour}:{minute:02} is not in the calendar, and the header's interval "
            "does not tell what time is meant"
        )
