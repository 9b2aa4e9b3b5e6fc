"""The dispatcher: who has the CPU, and for how long.

A step's code runs all at once, at the moment it is dispatched, so no task ever sees another's
half-written data. The step then holds the CPU for its cost, and it is this time that a higher
priority preempts. Load and overruns therefore come from the model, never from the host.
"""

from bisect import insort_left
from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter
from types import GeneratorType
from typing import NamedTuple

from gpc_exec.scheduler.alarms import AlarmLog
from gpc_exec.scheduler.process import Event, Process, Wait, check_task
from gpc_exec.scheduler.timers import Action, Timers

NEVER = 2**62
MOST_IN_AN_INSTANT = 100_000
"""After so many dispatches with no time passing, tasks that cost nothing are in a loop."""
_PRIORITY = attrgetter("priority")


class Slice(NamedTuple):
    """An unbroken stretch of time for which one process held the CPU."""

    name: str
    start: int
    end: int


class Dispatcher:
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
        self._slices: list[Slice] | None = None
        self._events: dict[Event, bool] = {}  # The value of each that has been changed here.
        self._watchers: dict[Event, set[Process]] = defaultdict(set)  # Any it may concern.
        self._busy = 0  # That of all the processes together.
        self._instant, self._instant_began = -1, 0  # A time, and the count of dispatches then.
        self._timers = Timers()
        self._ready: list[Process] = []  # The next to run is last.
        self._holder: Process | None = None  # It had the CPU last, and wants more.

    def _run(self, until: int, last_dispatch: int) -> None:
        ready, timers = self._ready, self._timers.queue
        while self.now < until and self.dispatches < last_dispatch and not self.halted:
            horizon = timers[0][0] if timers else NEVER
            if horizon <= self.now:
                self._fire_timer()
            elif not ready:
                if horizon == NEVER == until:
                    return
                self.now = min(horizon, until)
            elif ready[-1].owed is not None:
                self._hold_cpu(ready[-1], min(horizon, until))
            else:
                self._dispatch(ready[-1])

    def _dispatch_due(self, most: int) -> int:
        """Make this instant's dispatches, and let no time pass. Returns how many it made."""
        ready, timers, made = self._ready, self._timers.queue, 0
        while made < most and not self.halted:
            if timers and timers[0][0] <= self.now:
                self._fire_timer()
            elif not ready or ready[-1].owed:
                break
            elif ready[-1].owed is None:
                self._dispatch(ready[-1])
                made += 1
            else:
                self._finish_step(ready[-1], self.now)
        return made

    def _next_activity(self) -> int:
        """No dispatch can come before this time."""
        due = self._timers.queue[0][0] if self._timers.queue else NEVER
        return min(due, self.now + (self._ready[-1].owed or 0)) if self._ready else due

    def _pass_time(self, to: int) -> None:
        """It may not be later than the next activity."""
        if to > self.now and self._ready:
            self._hold_cpu(self._ready[-1], to)
        self.now = to

    def _dispatch(self, process: Process) -> None:
        holder, self._holder = self._holder, process
        if holder is not None and holder is not process:
            holder.preemptions += 1
            holder.preempted_by = process.name
        self.dispatches += 1
        self.running = process
        process.owed = process.cost
        try:
            if not process.cost:
                self._check_time_passes(process)
            if process.steps is not None:
                self._resume(process)
            else:
                process.cycles += 1
                self._begin_long_work(process, process.task())
        except Exception as fault:
            self._fail(process, fault)

    def _check_time_passes(self, process: Process) -> None:
        if self.now != self._instant:
            self._instant, self._instant_began = self.now, self.dispatches
        elif self.dispatches - self._instant_began >= MOST_IN_AN_INSTANT:
            self._instant_began = self.dispatches
            self._stop_repeating(process)
            raise RuntimeError(
                f"{process.name} was stopped, because {MOST_IN_AN_INSTANT:,} steps ran with no "
                "time passing; give it a cost, or have it wait for a later time"
            )

    def _fail(self, process: Process, fault: Exception) -> None:
        process.steps = None
        self.alarms.add_fault(self.now, process.name, fault)
        self.on_fault(process.name)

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
        self._busy += end - start
        if self._slices is not None and end > start:
            self._trace(self._slices, process.name, start, end)
        self.now = end

    def _fire_timer(self) -> None:
        """A process is queued behind its equals, so they run in the order of their release."""
        timer, ready = self._timers.take_first(), self._ready
        if timer.period:
            for process in timer.processes:
                if process.in_cycle:
                    process.overruns += 1
                else:
                    process.in_cycle = True
                    insort_left(ready, process, key=_PRIORITY)
        else:
            process = timer.processes[0]
            if timer.action == Action.EXPIRE:
                self._cancel(process)
                return
            if timer.action == Action.START:
                self._start(process)
            insort_left(ready, process, key=_PRIORITY)

    def _start(self, process: Process) -> None:
        process.in_cycle = True
        is_last = process.until is not None and process.until.value_in(self._events)
        if is_last or (process.every is None and process.after is None):
            self._stop_repeating(process)
        elif process.every is not None:
            self._timers.join_rate_group(process, self.now + process.every, process.every)

    def _begin_long_work(self, process: Process, result: object) -> None:
        # A process that is no longer in its cycle has terminated itself.
        if isinstance(result, GeneratorType) and process.in_cycle:
            process.steps = result
            self._resume(process)
        elif result is not None:
            check_task(result)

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
            elif wait.event is None or not wait.event.value_in(self._events):
                process.wait = wait
                self._watch(process)

    def _watch(self, process: Process) -> None:
        for event in process.events:
            self._watchers[event].add(process)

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

    def _cancel(self, process: Process) -> None:
        self._stop_repeating(process)
        if not process.has_begun:
            self._abandon(process)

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
