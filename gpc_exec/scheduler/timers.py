"""The queue of future times at which the executive has something to do."""

from bisect import bisect_left, insort
from dataclasses import dataclass
from enum import IntEnum

from gpc_exec.scheduler.process import Process


class Action(IntEnum):
    """What a timer does. Timers that are due together act in this order."""

    EXPIRE = 0
    REPEAT = 1
    START = 2
    WAKE = 3


@dataclass(slots=True, eq=False)
class Timer:
    due: int
    action: Action
    order: int
    """Of timers that are otherwise equal, the one that was set first acts first."""
    processes: list[Process]
    period: int


class Timers:
    """Timers in the order that they act. Processes of one period and phase share a rate group's.

    Nothing here looks through the whole queue, so a task costs no more for the many that wait.
    """

    def __init__(self) -> None:
        self.queue: list[tuple[int, Action, int, Timer]] = []
        self._added = 0
        self._of: dict[Process, list[Timer]] = {}

    def add(self, due: int, action: Action, *processes: Process, period: int = 0) -> None:
        self._added += 1
        timer = Timer(due, action, self._added, list(processes), period)
        insort(self.queue, (due, action, timer.order, timer))
        for process in processes:
            self._of.setdefault(process, []).append(timer)

    def join_rate_group(self, process: Process, due: int, period: int) -> None:
        first, last = self._place(due, Action.REPEAT), self._place(due, Action.REPEAT + 1)
        for *_, timer in self.queue[first:last]:
            if timer.period == period:
                timer.processes.append(process)
                self._of.setdefault(process, []).append(timer)
                return
        self.add(due, Action.REPEAT, process, period=period)

    def take_first(self) -> Timer:
        """The timer that acts next. A rate group's is set again, for its next period."""
        due, action, order, timer = self.queue.pop(0)
        if timer.period:
            timer.due = due = due + timer.period
            insort(self.queue, (due, action, order, timer))
        else:
            self._of[timer.processes[0]].remove(timer)
        return timer

    def remove(self, process: Process, *actions: Action) -> None:
        timers = self._of.get(process, [])
        for timer in [timer for timer in timers if timer.action in actions]:
            timers.remove(timer)
            timer.processes.remove(process)
            if not timer.processes:
                del self.queue[self._place(timer.due, timer.action, timer.order)]

    def before(self, time: int) -> list[Timer]:
        return [entry[-1] for entry in self.queue[: self._place(time)]]

    def first_due_from(self, time: int, default: int) -> int:
        place = self._place(time)
        return self.queue[place][0] if place < len(self.queue) else default

    def put_off(self, before: int, delay: int) -> None:
        """Delay every timer that is due before a time."""
        timers = self.before(before)
        del self.queue[: len(timers)]
        for timer in timers:
            timer.due += delay
            insort(self.queue, (timer.due, timer.action, timer.order, timer))

    def next_due(self, process: Process) -> int | None:
        """When the process is next released or woken, if a time is set."""
        timers = self._of.get(process, [])
        return min((timer.due for timer in timers if timer.action != Action.EXPIRE), default=None)

    def _place(self, *key: int) -> int:
        return bisect_left(self.queue, key)
