"""The executive as its tasks and its owner see it: the HAL/S verbs, and running."""

from collections.abc import Iterable

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.dispatcher import NEVER, Dispatcher
from gpc_exec.scheduler.events import Condition, Event, Status, check_events
from gpc_exec.scheduler.lockstep import Lockstep
from gpc_exec.scheduler.process import Process, Task
from gpc_exec.scheduler.timers import Action
from gpc_exec.scheduler.units import check_times, checked_period


class Executive(Dispatcher):
    """Runs processes by priority, highest number first. Times are in microseconds.

    Every period is a whole number of minor cycles.
    """

    def __init__(self, minor_cycle: int = 1, now: int = 0) -> None:
        super().__init__(now)
        self.minor_cycle, self.lockstep = minor_cycle, Lockstep(self)
        self._ranks: dict[Process, int] = {}  # In the order of declaration.
        self._statuses: dict[tuple[str, str], Status] = {}

    def join(self, lockstep: Lockstep) -> None:
        """Keep time with other executives, and take the last turn in each instant."""
        self.lockstep = lockstep
        lockstep.executives.append(self)

    def declare(
        self,
        name: str,
        task: Task,
        *,
        priority: int,
        cost: int = 0,
        deadline: int | None = None,
        locks: Iterable[str] = (),
    ) -> Process:
        """Make a task known. It does nothing until it is scheduled."""
        if name in self.processes:
            raise ValueError(f"there is already a task named {name}")
        check_times(cost=cost, deadline=deadline)
        if cost < 0:
            raise ValueError(f"the cost of {name} is negative")
        process = Process(name, task, priority, cost, deadline, list(locks), urgency=priority)
        process.step_cost, self.processes[name] = cost, process
        self._ranks[process] = len(self._ranks)
        return process

    def schedule(
        self,
        name: str,
        *,
        at: int | None = None,
        in_: int | None = None,
        on: Condition | None = None,
        every: int | None = None,
        after: int | None = None,
        while_: Condition | None = None,
        until: Condition | int | None = None,
        dependent: bool = False,
    ) -> None:
        """SCHEDULE: start now, `at` a time, `in_` an interval or `on` an event.

        Repeat `every` period, anchored to the first due time, or `after` each cycle's end, which
        with 0 is a bare REPEAT. No cycle begins once `while_` is false or the time `until` has
        come. An `until` event lets the first cycle run. An `at` that is past means now, or with
        `every` its next repeat. A `dependent` process cannot outlive the task that schedules it.
        """
        process = self._find(name)
        if process.scheduled:
            raise ValueError(f"{name} is already scheduled")
        if process.is_active:
            raise ValueError(f"{name} is still in a cycle; terminate it, or let it finish")
        deadline = None if isinstance(until, Condition) else until
        check_times(at=at, in_=in_, every=every, after=after, until=deadline)
        check_events(on=on, while_=while_)
        if [at, in_, on].count(None) < 2:
            raise ValueError("SCHEDULE takes only one of AT, IN and ON")
        if every is not None and after is not None:
            raise ValueError("SCHEDULE takes only one of REPEAT EVERY and REPEAT AFTER")
        parent = self._caller() if dependent else None
        process.every = None if every is None else checked_period(every, self.minor_cycle)
        process.after = after and checked_period(after, self.minor_cycle)
        process.while_ = while_
        process.until = until if isinstance(until, Condition) else None
        if while_ is not None and not while_.value_in(self._events):
            return
        process.scheduled = True
        process.cycles_when_scheduled = process.cycles
        if deadline is not None:
            self._timers.add(max(deadline, self.now), Action.EXPIRE, process)
        if on is not None and not on.value_in(self._events):
            process.awaiting = on
        else:
            due = at if at is not None else self.now + (in_ or 0)
            if at is not None and at < self.now and every is not None:
                due = self.now + (at - self.now) % every
            self._timers.add(max(due, self.now), Action.START, process)
        if parent is not None:
            process.parent, parent.dependents = parent.name, parent.dependents + 1
            self._status_changed(parent)
        self._watch(process)
        self._status_changed(process)

    def cancel(self, name: str) -> None:
        """CANCEL: start no more cycles of it, or of its dependents. One that has begun finishes."""
        for process in self._family(name):
            if process.name == name or process.every is not None or process.after is not None:
                self._cancel(process)

    def terminate(self, name: str) -> None:
        """TERMINATE: stop it and its dependents at once, even in the middle of a cycle."""
        for process in reversed(self._family(name)):
            self._stop_repeating(process)
            self._abandon(process)

    def update_priority(self, name: str, priority: int) -> None:
        """UPDATE PRIORITY."""
        process = self._find(name)
        process.priority = priority
        self._rank_holders(process)
        self.lockstep.forget_tables()

    def set(self, event: Event) -> None:
        self._change(_latched(event), True)

    def reset(self, event: Event) -> None:
        self._change(_latched(event), False)

    def signal(self, event: Event) -> None:
        """Release whatever waits for the event, and leave it false."""
        self._change(event, True)
        self._change(event, False)

    def is_queued(self, name: str) -> Condition:
        """A process as an event, which is true from its SCHEDULE until it has ended."""
        return self._status(name, "is_active")

    def annunciate(self, message: str) -> None:
        """Raise an alarm on behalf of the running task."""
        source = self.running.name if self.running else "executive"
        self.alarms.add(Alarm(self.now, source, message))

    def halt(self) -> None:
        """End the run: nothing more is dispatched."""
        self.lockstep.halted = True

    def catch_up(self) -> None:
        self.lockstep.catch_up()

    @property
    def overruns(self) -> int:
        return sum(process.overruns for process in self.processes.values())

    @property
    def busy(self) -> int:
        """All the CPU time used. While a table is followed, that is up to this major cycle."""
        return self._busy + self.lockstep.busy_pending(self)

    def next_due(self, name: str) -> int | None:
        """When the process is next released or woken, if a time is set."""
        return self._timers.next_due(self._find(name))

    def step(self, until: int = NEVER) -> Process | None:
        return self.lockstep.step(until)

    def run(self, until: int, dispatches: int = NEVER) -> None:
        self.lockstep.run(until, dispatches)

    def _change(self, event: Event, value: bool) -> None:
        if not isinstance(event, Event):
            raise ValueError(f"only an Event can be set or signalled, not {event!r}")
        self.catch_up()
        event.value_in(self._events)
        self._events[event] = value
        self._judge_again(event)

    def _judge_again(self, changed: Condition) -> None:
        """For each process that it concerns, in the order of their declaration."""
        watchers = self._watchers[changed] = {
            p for p in self._watchers[changed] if changed in p.events
        }

        def gives(condition: Condition | None, value: bool) -> bool:
            if condition is None or changed not in condition.operands:
                return False
            return condition.value_in(self._events) == value

        for process in sorted(watchers, key=self._ranks.__getitem__):
            if process.scheduled and gives(process.until, True):
                if process.cycles > process.cycles_when_scheduled:
                    self.cancel(process.name)
                elif process.in_cycle:
                    self._stop_repeating(process)
                else:
                    process.every = process.after = None
            if gives(getattr(process.wait, "event", None), True):
                process.wait = None  # It has asked to wait, and is still paying for that step.
            if gives(process.awaiting, True):
                process.awaiting = None
                action = Action.WAKE if process.in_cycle else Action.START
                self._timers.add(self.now, action, process)
            if process.is_active and gives(process.while_, False):
                self.cancel(process.name)

    def _status(self, name: str, attribute: str) -> Status:
        def read() -> bool:
            return bool(getattr(self.processes.get(name), attribute, False))

        return self._statuses.setdefault((name, attribute), Status(f"{name}.{attribute}", read))

    def _has_dependents(self, name: str) -> Condition:
        return self._status(name, "dependents")

    def _status_changed(self, process: Process) -> None:
        if process.parent is not None and not process.is_active:
            parent, process.parent = self.processes[process.parent], None
            parent.dependents -= 1
            self._status_changed(parent)
        for attribute in ("is_active", "dependents") if self._statuses else ():
            if status := self._statuses.get((process.name, attribute)):
                self._judge_again(status)

    def _family(self, name: str) -> list[Process]:
        """A process, and then all that depend on it."""
        family = [self._find(name)]
        for member in family:
            if member.dependents:
                family += [each for each in self.processes.values() if each.parent == member.name]
        return family

    def _caller(self) -> Process:
        if self.running is None or not self.lockstep.is_running(self):
            raise ValueError("only a task can schedule a dependent")
        return self.running

    def _find(self, name: str) -> Process:
        self.catch_up()
        if name not in self.processes:
            raise KeyError(f"there is no task named {name}")
        return self.processes[name]


def _latched(event: Event) -> Event:
    if isinstance(event, Event) and not event.latched:
        raise ValueError(f"{event.name} is not latched, so it can only be signalled")
    return event
