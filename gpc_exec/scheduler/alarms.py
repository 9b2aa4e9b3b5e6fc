"""The alarm log."""

import traceback
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Alarm:
    """Something that went wrong: its first occurrence, and how often it has happened."""

    time: int
    source: str
    message: str
    traceback: str | None = None
    """Set when a task raised an exception."""
    count: int = 1
    kind: str | None = None
    """For one of the executive's own, which of history.TROUBLES it is."""
    facts: dict[str, Any] | None = None


class AlarmLog:
    """Alarms in order of first occurrence. A task that fails every cycle makes one entry."""

    def __init__(self) -> None:
        self._alarms: dict[tuple[str, str], Alarm] = {}

    def add(self, alarm: Alarm, kind: str | None = None) -> None:
        """Log an alarm, or count it against an earlier one of the same source and kind."""
        earlier = self._alarms.setdefault((alarm.source, kind or alarm.message), alarm)
        if earlier is not alarm:
            earlier.count += 1

    def add_fault(self, time: int, source: str, fault: Exception) -> None:
        """Log an exception. One from the same line is a repeat, whatever its message says."""
        place = traceback.extract_tb(fault.__traceback__)[-1]
        text = "".join(traceback.format_exception(fault))
        alarm = Alarm(time, source, f"{type(fault).__name__}: {fault}", text)
        self.add(alarm, kind=f"{type(fault)} {place.filename} {place.lineno}")

    def __iter__(self) -> Iterator[Alarm]:
        return iter(self._alarms.values())

    def __len__(self) -> int:
        return len(self._alarms)
