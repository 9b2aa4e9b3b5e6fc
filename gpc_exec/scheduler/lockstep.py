"""Run several executives on one time. Within an instant, they take their turns in order.

Each has a CPU of its own, so none preempts another. A major cycle in which all of them are
uneventful is run from their tables, merged into one list of calls.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from operator import itemgetter

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.dispatcher import NEVER, Dispatcher
from gpc_exec.scheduler.events import running_events
from gpc_exec.scheduler.major_cycle import Table, rate_groups, rehearsed
from gpc_exec.scheduler.process import Process, Task
from gpc_exec.scheduler.units import check_times

_MOST_PLANS = 64

Dispatch = tuple[int, Dispatcher, Process, Task]
"""A time within the major cycle, and what is called then."""


class Unmade(list[Dispatch]):
    """What a call that stands for several dispatches returns, if it leaves some to be made."""


@dataclass(slots=True)
class _Plan:
    """A major cycle of all the executives."""

    tables: list[Table]
    order: list[tuple[int, Dispatcher, Process]]
    tasks: list[Task] = field(default_factory=list)
    calls: list[Dispatch] = field(default_factory=list)
    """They hold for as long as the processes have those tasks."""


class Lockstep:
    """`major_cycle` is a time that the usual periods divide, and `fuse` may put one call in place
    of several dispatches, as the last of them. Both change the speed, and nothing else.
    """

    def __init__(
        self, first: Dispatcher, fuse: Callable[[list[Dispatch]], Iterable[Dispatch]] = iter
    ) -> None:
        self.executives = [first]
        self.major_cycle = 0
        self.in_run = False
        """True for a caller that is itself a task."""
        self._current, self._fuse = first, fuse
        self._plans: dict[Hashable, _Plan | None] = {}
        self._following: _Plan | None = None
        self._rounds = 0  # Major cycles of that plan which the queues and accounts still lack.

    @property
    def now(self) -> int:
        return self._current.now

    @property
    def halted(self) -> bool:
        return self._current.halted

    @halted.setter
    def halted(self, halted: bool) -> None:
        self.catch_up()
        for executive in self.executives:
            executive.halted = halted

    @property
    def dispatches(self) -> int:
        self.catch_up()
        return sum([executive.dispatches for executive in self.executives])

    @property
    def alarms(self) -> list[Alarm]:
        alarms = (alarm for executive in self.executives for alarm in executive.alarms)
        return sorted(alarms, key=lambda alarm: alarm.time)

    @property
    def just_dispatched(self) -> Process | None:
        """The latest process whose code has run at this very instant, if any has."""
        self.catch_up()
        for executive in reversed(self.executives):
            if (process := executive.running) and process.owed == process.step_cost:
                return process
        return None

    def is_running(self, executive: Dispatcher) -> bool:
        """Whether the caller is one of its tasks."""
        return self.in_run and self._current is executive

    def forget_tables(self) -> None:
        """They hold only for the priorities and costs with which they were rehearsed."""
        self._plans.clear()

    def busy_pending(self, executive: Dispatcher) -> int:
        """The CPU time of the whole major cycles that its accounts still lack."""
        if self._following is None:
            return 0
        return self._rounds * self._following.tables[self.executives.index(executive)].busy

    def step(self, until: int = NEVER) -> Process | None:
        """Make one dispatch, and return its process; None if there is none before `until`."""
        before = [executive.dispatches for executive in self.executives]
        self.run(until, dispatches=1)
        counts = zip(self.executives, before, strict=True)
        return next((each.running for each, count in counts if each.dispatches > count), None)

    def run(self, until: int, dispatches: int = NEVER) -> None:
        """Make every dispatch that falls before `until`, but no more than `dispatches`."""
        check_times(until=until)
        if self.in_run:
            raise RuntimeError("a task may not run or step the executive that is running it")
        self.in_run, token = True, running_events.set(self.executives[-1]._events)
        try:
            self._run_by_table(until, self.dispatches + dispatches)
        finally:
            self.in_run = False
            running_events.reset(token)

    def catch_up(self) -> None:
        """Bring the queues and accounts up to date. A task must, before it reads or changes them.

        They stand still while a table is followed, so the rest of that major cycle does without.
        """
        plan, self._following = self._following, None
        if plan is None:
            return
        current, offset = self._current, self.now % self.major_cycle
        made = plan.order.index((offset, current, current.running)) + 1  # type: ignore[arg-type]
        self._settle(plan, self.now - offset)
        tasks = [(process, process.task) for table in plan.tables for process, _ in table.accounts]
        for process, _ in tasks:
            process.task = lambda: None
        try:
            self._run(NEVER, made)
        finally:
            for process, task in tasks:
                process.task = task

    def _run(self, until: int, dispatches: int) -> None:
        """The last executive runs freely, as far as the next instant at which another may act."""
        *others, last = self.executives
        while dispatches > 0 and last.now < until and not last.halted:
            horizon = until
            for self._current in others:
                dispatches -= self._current._dispatch_due(dispatches)
                horizon = min(horizon, self._current._next_activity())
            self._current, before = last, last.dispatches
            try:
                last._run(horizon, before + dispatches)
            finally:
                for executive in others:
                    executive._pass_time(last.now)
            dispatches -= last.dispatches - before
            if horizon == until:
                return

    def _run_by_table(self, until: int, last_dispatch: int) -> None:
        length = self.major_cycle
        while length and not self.halted and (left := last_dispatch - self.dispatches) > 0:
            start = self.now - self.now % length
            timers = [each._timers for each in self.executives]
            if start + length > until or not any(each.queue for each in timers):
                break
            plan = self._plan() if start == self.now else None
            if plan is None or len(plan.order) >= left:
                self._run(start + length, left)
                continue
            end = min([until, *(each.first_due_from(start + length, until) for each in timers)])
            self._follow(plan, min((end - start) // length, (left - 1) // (len(plan.order) or 1)))
        self._run(until, last_dispatch - self.dispatches)

    def _plan(self) -> _Plan | None:
        """For the major cycle that begins now, if it is uneventful."""
        length = self.major_cycle
        key = length, *(rate_groups(executive, length) for executive in self.executives)
        if None in key:
            return None
        if key not in self._plans:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            tables = [table for each in self.executives if (table := rehearsed(each, length))]
            order = [(at, t.executive, process) for t in tables for at, process in t.dispatches]
            fits = len(tables) == len(self.executives)
            self._plans[key] = _Plan(tables, sorted(order, key=itemgetter(0))) if fits else None
        return self._plans[key]

    def _follow(self, plan: _Plan, rounds: int) -> None:
        """Run so many major cycles, or as much of them as the plan serves for."""
        length, first = self.major_cycle, self.now
        tasks = [process.task for table in plan.tables for process, _ in table.accounts]
        if tasks != plan.tasks:
            calls = self._fuse([(*dispatch, dispatch[2].task) for dispatch in plan.order])
            plan.tasks, plan.calls = tasks, list(calls)
        self._following = plan
        try:
            for self._rounds in range(rounds):
                self._make(plan.calls, first + self._rounds * length)
                if self._following is None:
                    return
        except BaseException:
            self.catch_up()
            raise
        self._following, self._rounds = None, rounds
        self._settle(plan, first + rounds * length)

    def _make(self, calls: list[Dispatch], start: int) -> None:
        for offset, executive, process, task in calls:
            self._current, executive.running, executive.now = executive, process, start + offset
            try:
                if (result := task()) is not None:
                    if type(result) is Unmade:
                        self._make(result, start)
                    else:
                        self.catch_up()
                        executive._begin_long_work(process, result)
            except Exception as fault:
                self.catch_up()
                executive._fail(process, fault)
            if self._following is None:
                return

    def _settle(self, plan: _Plan, end: int) -> None:
        rounds, self._rounds = self._rounds, 0
        for table in plan.tables:
            table.settle(rounds, end)
