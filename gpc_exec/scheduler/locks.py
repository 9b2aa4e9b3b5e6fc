"""Who holds each lock, who waits for it, and how urgent that makes them.

HAL/S left priorities alone, which is the protocol "none". The others are our additions, after Sha,
Rajkumar and Lehoczky (1990). With "inherit", a holder runs at the priority of whoever waits for it.
With "ceiling", it runs from the start at that of the highest task that ever takes the lock.
"""

from collections.abc import Iterable

from gpc_exec.scheduler.process import Process
from gpc_exec.scheduler.requests import EVERY_GROUP, Lock

PROTOCOLS = NONE, INHERIT, CEILING = "none", "inherit", "ceiling"


class Locks:
    def __init__(self) -> None:
        self.protocol = NONE
        self.held: dict[Process, list[Lock]] = {}
        """Each holder's, in the order that it took them."""
        self.wanted: dict[Process, Lock] = {}

    def check_declared(self, process: Process, lock: Lock) -> None:
        """A ceiling comes from what the tasks say that they will take."""
        unknown = [group for group in lock.groups if group not in process.locks]
        if self.protocol == CEILING and unknown and EVERY_GROUP not in process.locks:
            raise ValueError(
                f"under the ceiling protocol a task declares its locks; "
                f"schedule {process.name} with locks={[*process.locks, *unknown]}"
            )

    def blockers(self, lock: Lock) -> list[Process]:
        return [holder for holder, its in self.held.items() if any(map(lock.excludes, its))]

    def urgencies(self, processes: Iterable[Process]) -> dict[Process, int]:
        """The priority at which each holder is to run."""
        urgency = {process: process.priority for process in (*self.held, *self.wanted)}
        if self.protocol == CEILING:
            users = [process for process in processes if process.locks]
            for holder, locks in self.held.items():
                sharers = (u for u in users if any(k.overlaps(tuple(u.locks)) for k in locks))
                urgency[holder] = max(each.priority for each in (holder, *sharers))
        if self.protocol != NONE:
            for _ in self.wanted:  # A priority passes down a chain of waiters, a link at a time.
                for waiter, lock in self.wanted.items():
                    for holder in self.blockers(lock):
                        urgency[holder] = max(urgency[holder], urgency[waiter])
        return urgency

    def deadlock(self, first: Process) -> list[dict[str, str]]:
        """The ring of waits that leads from a process back to it, if there is one."""
        paths, seen = [[first]], set()
        for path in paths:
            for holder in self.blockers(self.wanted[path[-1]]):
                if holder is first:
                    return [
                        {"task": each.name, "lock": str(self.wanted[each]), "held_by": next_.name}
                        for each, next_ in zip(path, [*path[1:], first], strict=True)
                    ]
                if holder in self.wanted and holder not in seen:
                    seen.add(holder)
                    paths.append([*path, holder])
        return []
