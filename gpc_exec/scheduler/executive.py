"""The executive as its tasks and its owner see it: the HAL/S verbs, and running."""

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.dispatcher import NEVER, Dispatcher, Slice
from gpc_exec.scheduler.lockstep import Lockstep
from gpc_exec.scheduler.process import Event, Process, Task, check_events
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

    def join(self, lockstep: Lockstep) -> None:
        """Keep time with other executives, and take the last turn in each instant."""
        self.lockstep = lockstep
        lockstep.executives.append(self)

    def declare(self, name: str, task: Task, *, priority: int, cost: int = 0) -> Process:
        """Make a task known. It does nothing until it is scheduled."""
        if name in self.processes:
            raise ValueError(f"there is already a task named {name}")
        check_times(cost=cost)
        if cost < 0:
            raise ValueError(f"the cost of {name} is negative")
        process = self.processes[name] = Process(name, task, priority, cost)
        self._ranks[process] = len(self._ranks)
        return process

    def schedule(
        self,
        name: str,
        *,
        at: int | None = None,
        in_: int | None = None,
        on: Event | None = None,
        every: int | None = None,
        after: int | None = None,
        while_: Event | None = None,
        until: Event | int | None = None,
    ) -> None:
        """SCHEDULE: start now, `at` a time, `in_` an interval or `on` an event.

        Repeat `every` period, anchored to the first due time, or `after` each cycle's end. No
        cycle begins once `while_` is false or the time `until` has come. An `until` event lets
        the first cycle run. An `at` that is past means now, or with `every` its next repeat.
        """
        process = self._find(name)
        if process.scheduled:
            raise ValueError(f"{name} is already scheduled")
        if process.in_cycle:
            raise ValueError(f"{name} is still in a cycle; terminate it, or let it finish")
        deadline = None if isinstance(until, Event) else until
        check_times(at=at, in_=in_, every=every, after=after, until=deadline)
        check_events(on=on, while_=while_)
        if [at, in_, on].count(None) < 2:
            raise ValueError("SCHEDULE takes only one of AT, IN and ON")
        if every is not None and after is not None:
            raise ValueError("SCHEDULE takes only one of REPEAT EVERY and REPEAT AFTER")
        process.every = None if every is None else checked_period(every, self.minor_cycle)
        process.after = None if after is None else checked_period(after, self.minor_cycle)
        process.while_ = while_
        process.until = until if isinstance(until, Event) else None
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
        self._watch(process)

    def cancel(self, name: str) -> None:
        """CANCEL: start no more cycles. One that has begun finishes."""
        self._cancel(self._find(name))

    def terminate(self, name: str) -> None:
        """TERMINATE: stop at once, even in the middle of a cycle."""
        process = self._find(name)
        self._stop_repeating(process)
        self._abandon(process)

    def set(self, event: Event) -> None:
        self._latch(event, True)
        for process in self._watching(event):
            if process.until is event and process.scheduled:
                if process.cycles > process.cycles_when_scheduled:
                    self.cancel(process.name)
                elif process.in_cycle:
                    self._stop_repeating(process)
                else:
                    process.every = process.after = None
            if process.wait is not None and process.wait.event is event:
                process.wait = None  # It has asked to wait, and is still paying for that step.
            if process.awaiting is event:
                process.awaiting = None
                action = Action.WAKE if process.in_cycle else Action.START
                self._timers.add(self.now, action, process)

    def reset(self, event: Event) -> None:
        self._latch(event, False)
        for process in self._watching(event):
            if process.while_ is event and process.is_active:
                self.cancel(process.name)

    def signal(self, event: Event) -> None:
        """Release whatever waits for the event, and leave it false."""
        self.set(event)
        self.reset(event)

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
    def trace(self) -> list[Slice] | None:
        """Set this to a list to collect every slice of CPU time."""
        return self._slices

    @trace.setter
    def trace(self, slices: list[Slice] | None) -> None:
        self.catch_up()
        self._slices = slices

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

    def _latch(self, event: Event, value: bool) -> None:
        self.catch_up()
        event.value_in(self._events)
        self._events[event] = value

    def _watching(self, event: Event) -> list[Process]:
        """The processes that an event concerns, in the order of their declaration."""
        watchers = self._watchers[event] = {p for p in self._watchers[event] if event in p.events}
        return sorted(watchers, key=self._ranks.__getitem__)

    def _find(self, name: str) -> Process:
        self.catch_up()
        if name not in self.processes:
            raise KeyError(f"there is no task named {name}")
        return self.processes[name]
