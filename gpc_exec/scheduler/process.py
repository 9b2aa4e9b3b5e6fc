"""A task as the executive knows it."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from inspect import isasyncgen, isasyncgenfunction, iscoroutine, iscoroutinefunction

from gpc_exec.scheduler.events import Condition
from gpc_exec.scheduler.requests import Lock, Request, Spend, Wait

Task = Callable[[], object]
"""One cycle of work. A generator function is long work, which may be preempted at each yield."""


def check_task(task: object) -> None:
    """Refuse an `async def`, or what one returns, whose body the executive would never run."""
    tests = iscoroutinefunction, isasyncgenfunction, iscoroutine, isasyncgen
    if any(test(task) for test in tests):
        if iscoroutine(task):
            task.close()  # Or Python warns that it was never awaited.
        raise ValueError("a task cannot be `async def`; write a generator, and `yield wait(...)`")


@dataclass(slots=True, eq=False)
class Process:
    """A task under the executive's control. Times are in microseconds."""

    name: str
    task: Task = field(repr=False)
    priority: int
    cost: int
    """GPC time charged for each step: a whole cycle, or a generator's run to its next yield."""
    deadline: int | None = None
    """From a release. Without one, a cycle is late only if it overruns."""
    locks: list[str] = field(default_factory=list)
    """Those that it says that it may take."""
    urgency: int = 0
    """The priority at which it runs, which a lock that it holds may raise."""

    every: int | None = None
    after: int | None = None
    while_: Condition | None = None
    until: Condition | None = None

    scheduled: bool = False
    """A further cycle is still to come."""
    in_cycle: bool = False
    """A cycle has been released and has not finished."""
    owed: int | None = None
    """GPC time that the current step still needs; None between steps."""
    step_cost: int = 0
    steps: Generator[Request | None, None, object] | None = field(default=None, repr=False)
    wait: Wait | Lock | Spend | None = None
    """What it asked for at the end of the current step."""
    awaiting: Condition | None = None
    parent: str | None = None
    """The process that it depends on, for as long as it is active."""
    dependents: int = 0

    cycles: int = 0
    waits: int = 0
    cycles_when_scheduled: int = 0
    busy: int = 0
    overruns: int = 0
    preemptions: int = 0
    preempted_by: str | None = None

    released: int | None = None
    """When the current cycle was."""
    finished: int = 0
    """Cycles whose response, from release to finish, has been measured."""
    total_response: int = 0
    best: int = 0
    worst: int = 0
    worst_released: int = 0
    late: int = 0
    blocked: int = 0
    """In the current cycle, the time for which a lower priority has run in its place."""
    worst_blocked: int = 0

    @property
    def has_begun(self) -> bool:
        """Whether some of the current cycle's code has run."""
        return self.owed is not None or self.steps is not None

    @property
    def events(self) -> list[Condition]:
        """Those whose change may start, wake or stop it."""
        if not self.is_active:
            return []
        named = self.while_, self.until, self.awaiting, getattr(self.wait, "event", None)
        return [event for each in named if each is not None for event in each.operands]

    @property
    def is_active(self) -> bool:
        """One that has come to its end stays in the queue until its dependents have."""
        return self.scheduled or self.in_cycle or self.dependents > 0

    def add_responses(self, count: int, total: int, best: int, worst: int, released: int) -> None:
        """`released` is when the worst of them was."""
        if best < self.best or not self.finished:
            self.best = best
        if worst > self.worst or not self.finished:
            self.worst, self.worst_released = worst, released
        self.finished += count
        self.total_response += total
