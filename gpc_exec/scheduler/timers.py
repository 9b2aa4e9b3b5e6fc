"""The queue of future times at which the executive has something to do."""

from dataclasses import dataclass
from enum import IntEnum
from heapq import heapify, heappush

from gpc_exec.scheduler.process import Process


class Action(IntEnum):
    """What a timer does. Timers that are due together act in this order."""

    EXPIRE = 0
    REPEAT = 1
    START = 2
    WAKE = 3


@dataclass(slots=True, eq=False)
class Timer:
    action: Action
    processes: list[Process]
    period: int = 0


class Timers:
    """A heap of timers. Processes of one period and phase share a timer: their rate group."""

    def __init__(self) -> None:
        self.heap: list[tuple[int, Action, int, Timer]] = []
        self.added = 0

    def add(self, due: int, action: Action, process: Process, period: int = 0) -> None:
        self.push(due, Timer(action, [process], period))

    def push(self, due: int, timer: Timer) -> None:
        self.added += 1
        heappush(self.heap, (due, timer.action, self.added, timer))

    def join_rate_group(self, process: Process, due: int, period: int) -> None:
        for group_due, _, _, timer in self.heap:
            if group_due == due and timer.period == period:
                timer.processes.append(process)
                return
        self.add(due, Action.REPEAT, process, period)

    def remove(self, process: Process, *actions: Action) -> None:
        for *_, timer in self.heap:
            if timer.action in actions and process in timer.processes:
                timer.processes.remove(process)
        self.heap[:] = [entry for entry in self.heap if entry[-1].processes]
        heapify(self.heap)

    def next_due(self, process: Process) -> int | None:
        """When the process is next released or woken, if a time is set."""
        return min(
            (
                due
                for due, action, _, timer in self.heap
                if action != Action.EXPIRE and process in timer.processes
            ),
            default=None,
        )
