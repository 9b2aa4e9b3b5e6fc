"""Run a flight at nearly full speed, and stop after the dispatch that meets a condition."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from gpc_exec.scheduler import Lockstep, Process, Task


@dataclass(frozen=True)
class StopCondition:
    """A dispatch meets it by changing what `read` gives, or by being one of these tasks'."""

    read: Callable[[], Any] = lambda: None
    tasks: Collection[str] = ()

    def run(self, clock: Lockstep, until: int) -> Process | None:
        """Returns the process after which it stopped, or None at `until`.

        It may stop needlessly. It does so at each step of long work, and when a task fails.
        """
        processes = [process for each in clock.executives for process in each.processes.values()]
        read, before = self.read, self.read()
        is_stepping = any(process.steps for process in processes)
        changers: list[Process] = []
        stepped = None
        stops: list[tuple[Process, bool]] = []

        def stop(process: Process) -> None:
            stops.append((process, clock.halted))
            clock.halted = True

        def watched(process: Process, task: Task, always: bool) -> Task:
            def watched_task() -> object:
                try:
                    result = task()
                except Exception:
                    stop(process)
                    raise
                if always or result is not None or read() != before:
                    stop(process)
                return result

            return watched_task

        def changed(process: Process) -> None:
            if read() != before:
                changers.append(process)
                stop(process)

        tasks = [(process, process.task) for process in processes] * (not is_stepping)
        for process, task in tasks:
            process.task = watched(process, task, process.name in self.tasks)
        for executive in clock.executives:
            executive.on_change = changed
        try:
            if is_stepping:
                stepped = clock.step(until)
            else:
                clock.run(until)
        finally:
            for process, task in tasks:
                process.task = task
            for executive in clock.executives:
                executive.on_change = lambda process: None
            if stops:
                clock.halted = stops[0][1]
        if changers and clock.just_dispatched is None:
            clock.step(clock.now + 1)  # Only a dispatch, or an instant's end, can be found again.
        return stops[0][0] if stops else stepped
