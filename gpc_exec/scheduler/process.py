"""Processes, and the events and waits that they synchronise on."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field

from gpc_exec.scheduler.clock import check_times

Task = Callable[[], object]
"""One cycle of work. A generator function is long work, which may be preempted at each yield."""


@dataclass(slots=True, eq=False)
class Event:
    """A latched HAL/S event. Change it through the executive's set, reset and signal."""

    name: str
    is_set: bool = False


def check_events(**events: object) -> None:
    for clause, event in events.items():
        if event is not None and not isinstance(event, Event):
            raise ValueError(f"{clause} takes an Event, not {event!r}")


@dataclass(frozen=True, slots=True)
class Wait:
    """The HAL/S WAIT. A task yields one, giving an interval, a time or an event."""

    interval: int | None = None
    until: int | None = None
    event: Event | None = None

    def __post_init__(self) -> None:
        if [self.interval, self.until, self.event].count(None) != 2:
            raise ValueError("WAIT takes exactly one of interval, until and event")
        check_times(interval=self.interval, until=self.until)
        check_events(event=self.event)


@dataclass(slots=True, eq=False)
class Process:
    """A task under the executive's control. Times are in microseconds."""

    name: str
    task: Task = field(repr=False)
    priority: int
    cost: int
    """GPC time charged for each step: a whole cycle, or a generator's run to its next yield."""
    external: bool = False
    """True for what happens outside the GPC, such as the world. It preempts nobody."""

    every: int | None = None
    after: int | None = None
    while_: Event | None = None
    until: Event | None = None

    scheduled: bool = False
    """A further cycle is still to come."""
    in_cycle: bool = False
    """A cycle has been released and has not finished."""
    owed: int | None = None
    """GPC time that the current step still needs; None between steps."""
    steps: Generator[Wait | None, None, object] | None = field(default=None, repr=False)
    wait: Wait | None = None
    awaiting: Event | None = None

    cycles: int = 0
    cycles_when_scheduled: int = 0
    busy: int = 0
    overruns: int = 0
    preemptions: int = 0
    preempted_by: str | None = None

    @property
    def has_begun(self) -> bool:
        """Whether some of the current cycle's code has run."""
        return self.owed is not None or self.steps is not None

    @property
    def is_active(self) -> bool:
        return self.scheduled or self.in_cycle
