"""The dispatcher and the HAL/S verbs.

A step's code runs all at once, at the moment it is dispatched, so no task ever sees another's
half-written data. The step then holds the CPU for its cost, and it is this time that a higher
priority preempts. Load and overruns therefore come from the model, never from the host.
"""

from collections.abc import Callable
from heapq import heappop, heapreplace
from operator import attrgetter
from types import GeneratorType
from typing import NamedTuple

from gpc_exec.scheduler.alarms import Alarm, AlarmLog
from gpc_exec.scheduler.clock import check_times, checked_period
from gpc_exec.scheduler.process import Event, Process, Task, Wait, check_events
from gpc_exec.scheduler.timers import Action, Timers

NEVER = 2**62
_PRIORITY = attrgetter("priority")


class Slice(NamedTuple):
    """An unbroken stretch of time for which one process held the CPU."""

    name: str
    start: int
    end: int


class Executive:
    """Runs processes by priority, highest number first. Times are in microseconds."""

    def __init__(self, now: int = 0) -> None:
        self.now = now
        self.processes: dict[str, Process] = {}
        self.alarms = AlarmLog()
        self.on_fault: Callable[[str], None] = lambda task: None
        self.dispatches = 0
        self.halted = False
        self.running: Process | None = None
        """The process whose code is executing, or executed last."""
        self.trace: list[Slice] | None = None
        """Set this to a list to collect every slice of CPU time."""
        self._timers = Timers()
        self._ready: list[Process] = []  # The next to run is last.
        self._holder: Process | None = None  # It had the CPU last, and wants more.
        self._first_values: dict[Event, bool] = {}  # Of each event that has been changed.
        self.in_run = False
        """True for a caller that is itself a task."""

    def declare(
        self, name: str, task: Task, *, priority: int, cost: int = 0, external: bool = False
    ) -> Process:
        """Make a task known. It does nothing until it is scheduled."""
        if name in self.processes:
            raise ValueError(f"there is already a task named {name}")
        check_times(cost=cost)
        if cost < 0:
            raise ValueError(f"the cost of {name} is negative")
        process = self.processes[name] = Process(name, task, priority, cost, external)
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
        process.every = None if every is None else checked_period(every)
        process.after = None if after is None else checked_period(after)
        process.while_ = while_
        process.until = until if isinstance(until, Event) else None
        if while_ is not None and not while_.is_set:
            return
        process.scheduled = True
        process.cycles_when_scheduled = process.cycles
        if deadline is not None:
            self._timers.add(max(deadline, self.now), Action.EXPIRE, process)
        if on is not None and not on.is_set:
            process.awaiting = on
        else:
            due = at if at is not None else self.now + (in_ or 0)
            if at is not None and at < self.now and every is not None:
                due = self.now + (at - self.now) % every
            self._timers.add(max(due, self.now), Action.START, process)

    def cancel(self, name: str) -> None:
        """CANCEL: start no more cycles. One that has begun finishes."""
        process = self._find(name)
        self._stop_repeating(process)
        if not process.has_begun:
            self._abandon(process)

    def terminate(self, name: str) -> None:
        """TERMINATE: stop at once, even in the middle of a cycle."""
        process = self._find(name)
        self._stop_repeating(process)
        self._abandon(process)

    def set(self, event: Event) -> None:
        self._first_values.setdefault(event, event.is_set)
        event.is_set = True
        for process in self.processes.values():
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
        self._first_values.setdefault(event, event.is_set)
        event.is_set = False
        for process in self.processes.values():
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
        self.halted = True

    @property
    def overruns(self) -> int:
        return sum(process.overruns for process in self.processes.values())

    @property
    def has_just_dispatched(self) -> bool:
        """Whether a process's code has run at this very instant."""
        return self.running is not None and self.running.owed == self.running.cost

    def next_due(self, name: str) -> int | None:
        """When the process is next released or woken, if a time is set."""
        return self._timers.next_due(self._find(name))

    def step(self, until: int = NEVER) -> Process | None:
        """Make one dispatch, and return its process; None if there is none before `until`."""
        before = self.dispatches
        self.run(until, dispatches=1)
        return self.running if self.dispatches > before else None

    def run(self, until: int, dispatches: int = NEVER) -> None:
        """Make every dispatch that falls before `until`, but no more than `dispatches`."""
        check_times(until=until)
        if self.in_run:
            raise RuntimeError("a task may not run or step the executive that is running it")
        self.in_run = True
        try:
            self._run(until, self.dispatches + dispatches)
        finally:
            self.in_run = False

    def _find(self, name: str) -> Process:
        if name not in self.processes:
            raise KeyError(f"there is no task named {name}")
        return self.processes[name]

    def _run(self, until: int, last_dispatch: int) -> None:
        ready, timers = self._ready, self._timers.heap
        while self.now < until and self.dispatches < last_dispatch and not self.halted:
            horizon = timers[0][0] if timers else NEVER
            if horizon <= self.now:
                self._fire_timer()
            elif not ready:
                if horizon == NEVER == until:
                    return
                self.now = horizon if horizon < until else until
            elif ready[-1].owed is not None:
                self._hold_cpu(ready[-1], horizon if horizon < until else until)
            else:
                self._dispatch(until, last_dispatch)

    def _dispatch(self, until: int, last_dispatch: int) -> None:
        """Run the next process's code, and go on to others' while each cycle is plain.

        A plain cycle repeats at a period, and ends before anything else can happen. Nearly all
        are, and settling their accounts here, not through `_hold_cpu`, is much faster.
        """
        ready, timers, now = self._ready, self._timers.heap, self.now
        if self.trace is not None:
            until = now
        while True:
            self.running = process = ready[-1]
            if self._holder is not None and not process.external:
                self._take_cpu(self._holder, process)
            self.dispatches = dispatches = self.dispatches + 1
            process.owed = cost = process.cost
            try:
                if process.steps is not None:
                    self._resume(process)
                    break
                process.cycles += 1
                if (result := process.task()) is not None:
                    self._begin_long_work(process, result)
                    break
            except Exception as fault:
                process.steps = None
                self.alarms.add_fault(now, process.name, fault)
                self.on_fault(process.name)
                break

            now += cost
            if not (process.scheduled and process.every and process.in_cycle) or self.halted:
                break
            if now >= timers[0][0] or now >= until or dispatches >= last_dispatch:
                break
            process.owed, process.in_cycle = None, False
            process.busy += cost
            self.now = now
            ready.pop()
            if not ready or ready[-1].owed is not None:
                return
        if process.in_cycle and not process.external:
            self._holder = process

    def _hold_cpu(self, process: Process, horizon: int) -> None:
        """Let a process use the time that it owes, up to the horizon."""
        assert process.owed is not None
        start, end = self.now, self.now + process.owed
        if end > horizon:
            process.owed, end = end - horizon, horizon
            self._holder = process
        else:
            self._finish_step(process, end)
        process.busy += end - start
        if self.trace is not None and end > start:
            self._trace(self.trace, process.name, start, end)
        self.now = end

    def _take_cpu(self, holder: Process, process: Process) -> None:
        self._holder = None
        if holder is not process:
            holder.preemptions += 1
            holder.preempted_by = process.name

    def _fire_timer(self) -> None:
        heap, ready = self._timers.heap, self._ready
        due, action, order, timer = heap[0]
        if timer.period:
            heapreplace(heap, (due + timer.period, action, order, timer))
            for process in timer.processes:
                if process.in_cycle:
                    process.overruns += 1
                else:
                    process.in_cycle = True
                    ready.insert(0, process)
        else:
            heappop(heap)
            process = timer.processes[0]
            if action == Action.EXPIRE:
                self.cancel(process.name)
                return
            if action == Action.START:
                self._start(process)
            ready.insert(0, process)
        ready.sort(key=_PRIORITY)  # It is stable, so equals run in the order of their release.

    def _start(self, process: Process) -> None:
        process.in_cycle = True
        is_last = process.until is not None and process.until.is_set
        if is_last or (process.every is None and process.after is None):
            self._stop_repeating(process)
        elif process.every is not None:
            self._timers.join_rate_group(process, self.now + process.every, process.every)

    def _begin_long_work(self, process: Process, result: object) -> None:
        # A process that is no longer in its cycle has terminated itself.
        if isinstance(result, GeneratorType) and process.in_cycle:
            process.steps = result
            self._resume(process)

    def _resume(self, process: Process) -> None:
        steps = process.steps
        assert steps is not None
        try:
            wait = next(steps)
        except StopIteration:
            process.steps = None
            return
        if not process.in_cycle:  # It has terminated itself.
            steps.close()
        elif wait is not None:
            if not isinstance(wait, Wait):
                steps.throw(TypeError(f"a task may yield only None or a Wait, not {wait!r}"))
            elif wait.event is None or not wait.event.is_set:
                process.wait = wait

    def _finish_step(self, process: Process, now: int) -> None:
        process.owed = None
        if process.steps is None:
            self._ready.pop()
            process.in_cycle = False
            if not process.scheduled:
                self._timers.remove(process, Action.EXPIRE)
            elif process.after is not None:
                self._timers.add(now + process.after, Action.START, process)
        elif process.wait is None or not self._block(process, process.wait, now):
            self._holder = process
            return
        if self._holder is process:
            self._holder = None

    def _block(self, process: Process, wait: Wait, now: int) -> bool:
        """Suspend a process, unless what it waits for has already happened."""
        process.wait = None
        if wait.event is not None:
            process.awaiting = wait.event
        else:
            due = wait.until if wait.until is not None else now + (wait.interval or 0)
            if due <= now:
                return False
            self._timers.add(due, Action.WAKE, process)
        self._ready.pop()
        return True

    def _stop_repeating(self, process: Process) -> None:
        """Release no more cycles. An UNTIL time still bars one that is waiting for the CPU."""
        process.scheduled = False
        self._timers.remove(process, Action.REPEAT, Action.START)

    def _abandon(self, process: Process) -> None:
        steps, process.in_cycle = process.steps, False
        process.owed = process.steps = process.wait = process.awaiting = None
        self._timers.remove(process, Action.WAKE, Action.EXPIRE)
        if process in self._ready:
            self._ready.remove(process)
        if self._holder is process:
            self._holder = None
        if isinstance(steps, GeneratorType) and not steps.gi_running:
            try:
                steps.close()
            except Exception as fault:
                self.alarms.add_fault(self.now, process.name, fault)

    @staticmethod
    def _trace(trace: list[Slice], name: str, start: int, end: int) -> None:
        if trace and trace[-1].name == name and trace[-1].end == start:
            start = trace.pop().start
        trace.append(Slice(name, start, end))
