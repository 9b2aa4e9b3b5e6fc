"""The executive's unit of time: whole microseconds, so that nothing drifts."""

import math
from numbers import Integral

SECOND = 1_000_000


def microseconds(seconds: float) -> int:
    """Convert seconds to executive time."""
    if not math.isfinite(seconds * SECOND):
        raise ValueError(f"a time must be finite, not {seconds}")
    return round(seconds * SECOND)


def check_times(**times: object) -> None:
    """Refuse anything but executive time, such as seconds given by mistake."""
    for clause, time in times.items():
        if time is not None and not isinstance(time, Integral):
            raise ValueError(f"{clause} takes whole microseconds, not {time!r}")


def checked_period(interval: int, minor_cycle: int) -> int:
    """Refuse a repetition interval that is not a whole number of minor cycles."""
    if interval <= 0 or interval % minor_cycle:
        nearest = max(1, round(interval / minor_cycle)) * minor_cycle
        raise ValueError(
            f"a period must be a positive multiple of the {minor_cycle / SECOND:g} s minor cycle, "
            f"not {interval / SECOND:g} s; the nearest is {nearest / SECOND:g} s"
        )
    return interval


def duration_text(time: float) -> str:
    """In the unit that suits it, to the microsecond."""
    for unit, size in (("s", SECOND), ("ms", 1000)):
        if abs(time) >= size:
            return f"{round(time) / size:,.6f}".rstrip("0").rstrip(".") + f" {unit}"
    return f"{round(time)} µs" if round(time) else "0"
