"""Find races on shared variables.

There is one when a task is preempted between its read and its write, or between two reads, and
another writes the same variable with no lock in common.
"""

from collections import defaultdict
from dataclasses import dataclass

from gpc_exec.scheduler import history
from gpc_exec.scheduler.executive import Executive
from gpc_exec.scheduler.process import Process
from gpc_exec.scheduler.requests import Lock


@dataclass
class _Read:
    stint: tuple[int, int]
    """The task's counts of cycles and of waits. It knows that anything may change in a wait."""
    locks: list[Lock]
    writes: list[tuple[Process, int, list[Lock]]]
    """Who has written since, when first, and under which locks."""


class RaceDetector:
    def __init__(self, executive: Executive) -> None:
        self._executive = executive
        self._reads: dict[str, dict[Process, _Read]] = defaultdict(dict)

    def note(self, variable: str, is_write: bool) -> None:
        """Call at each access. One that no task of this executive makes is passed over."""
        executive = self._executive
        if (task := executive.running) is None or not executive.lockstep.is_running(executive):
            return
        executive.catch_up()
        reads, locks = self._reads[variable], list(executive.locks.held.get(task, ()))
        stint = task.cycles, task.waits
        if (earlier := reads.pop(task, None)) and earlier.stint == stint:
            for writer, time, its_locks in earlier.writes:
                if not any(_holds(lock, earlier.locks, locks) for lock in its_locks):
                    self._report(variable, task, writer, time, is_write)
        if not is_write:
            reads[task] = _Read(stint, locks, [])
            return
        for reader, read in reads.items():
            is_known = any((each, its) == (task, locks) for each, _, its in read.writes)
            if reader.in_cycle and not is_known:
                read.writes.append((task, executive.now, locks))

    def forget(self) -> None:
        """On going back. A snapshot is taken only when no task is between two steps."""
        self._reads.clear()

    def _report(self, name: str, task: Process, writer: Process, time: int, is_write: bool) -> None:
        between = "its read and its write" if is_write else "two reads"
        text = f"RACE on {name}: {writer.name} wrote it while {task.name} was between {between}"
        facts = {"variable": name, "task": task.name, "writer": writer.name, "time": time}
        facts["kind"] = "lost update" if is_write else "inconsistent read"
        self._executive.raise_alarm(task, history.RACE, text, facts)


def _holds(lock: Lock, *held: list[Lock]) -> bool:
    """Whether the reader kept that lock out at each of its accesses."""
    return all(any(map(lock.excludes, locks)) for locks in held)
