"""Processes, and the events and waits that they synchronise on."""

from collections.abc import Callable, Generator
from contextvars import ContextVar
from dataclasses import dataclass, field
from inspect import isasyncgen, isasyncgenfunction, iscoroutine, iscoroutinefunction

from gpc_exec.scheduler.units import check_times

Task = Callable[[], object]
"""One cycle of work. A generator function is long work, which may be preempted at each yield."""


running_events: ContextVar["dict[Event, bool] | None"] = ContextVar("events", default=None)
"""The values of events in the executive whose task is running, if one is."""


class Event:
    """`Event(name, is_set=False)` is a flag that a task can wait for, as in HAL/S.

    Change it through the flight that uses it, as with `Mission.set_event`. Each flight's executive
    keeps its own value for it, so one event can serve several.
    """

    __slots__ = ("_initial", "_latest", "name")

    def __init__(self, name: str, is_set: bool = False) -> None:
        self.name, self._initial = name, is_set
        self._latest: dict[Event, bool] = {}

    def __repr__(self) -> str:
        return f"Event(name={self.name!r}, is_set={self.is_set})"

    @property
    def is_set(self) -> bool:
        """To a task, its value in that task's flight; otherwise in the last to use it."""
        return self._values.get(self, self._initial)

    @is_set.setter
    def is_set(self, value: bool) -> None:
        if self in self._values:
            self._values[self] = value
        else:
            self._initial = value

    @property
    def _values(self) -> "dict[Event, bool]":
        running = running_events.get()
        return self._latest if running is None else running

    def value_in(self, values: "dict[Event, bool]") -> bool:
        """For an executive, which passes its own table of values."""
        self._latest = values
        return values.get(self, self._initial)


def check_task(task: object) -> None:
    """Refuse an `async def`, or what one returns, whose body the executive would never run."""
    tests = iscoroutinefunction, isasyncgenfunction, iscoroutine, isasyncgen
    if any(test(task) for test in tests):
        if iscoroutine(task):
            task.close()  # Or Python warns that it was never awaited.
        raise ValueError("a task cannot be `async def`; write a generator, and `yield wait(...)`")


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
    def events(self) -> list[Event]:
        """Those whose change would start, wake or stop it."""
        named = self.while_, self.until, self.awaiting, self.wait.event if self.wait else None
        return [event for event in named if event is not None] if self.is_active else []

    @property
    def is_active(self) -> bool:
        return self.scheduled or self.in_cycle
