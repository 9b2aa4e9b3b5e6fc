"""What a task may yield to the executive. Each takes effect when its step has been paid for."""

from collections.abc import Callable
from dataclasses import dataclass

from gpc_exec.scheduler.events import Condition, check_events
from gpc_exec.scheduler.units import check_times

EVERY_GROUP = "*"


@dataclass(frozen=True, slots=True)
class Wait:
    """The HAL/S WAIT. A task yields one, giving an interval, a time or an event."""

    interval: int | None = None
    until: int | None = None
    event: Condition | None = None

    def __post_init__(self) -> None:
        if [self.interval, self.until, self.event].count(None) != 2:
            raise ValueError("WAIT takes exactly one of interval, until and event")
        check_times(interval=self.interval, until=self.until)
        check_events(event=self.event)


@dataclass(frozen=True, slots=True)
class WaitForDependents:
    """WAIT FOR DEPENDENT."""


@dataclass(frozen=True, slots=True)
class Lock:
    """Enter an UPDATE block on some lock groups, all at once, or an EXCLUSIVE procedure."""

    groups: tuple[str, ...]
    read_only: bool = False
    is_procedure: bool = False

    def __str__(self) -> str:
        return " and ".join(self.groups)

    def overlaps(self, groups: tuple[str, ...]) -> bool:
        has_all = EVERY_GROUP in (*self.groups, *groups) and not self.is_procedure
        return (has_all and bool(groups)) or not set(self.groups).isdisjoint(groups)

    def excludes(self, other: "Lock") -> bool:
        """Two readers may be in their blocks together."""
        if self.is_procedure != other.is_procedure or (self.read_only and other.read_only):
            return False
        return self.overlaps(other.groups)


@dataclass(frozen=True, slots=True)
class Spend:
    """This step takes `cost` in place of the task's usual one, unless that is None.

    At its end `then` is called and the latest `unlocks` locks are released, with no dispatch that
    could be preempted. If it `is_last`, the cycle ends there too.
    """

    cost: int | None
    then: Callable[[], object] | None = None
    unlocks: int = 0
    is_last: bool = False


Request = Wait | WaitForDependents | Lock | Spend
