"""Run the executive at nearly full speed, and stop after the dispatch that meets a condition."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from gpc_exec.scheduler import Executive, Process, Task, snapshot


@dataclass(frozen=True)
class StopCondition:
    """A dispatch meets it by changing what `read` gives, or by being one of these tasks'."""

    read: Callable[[], Any] = lambda: None
    tasks: Collection[str] = ()

    def run(self, executive: Executive, until: int) -> Process | None:
        """Returns the process after which it stopped, or None at `until`.

        It may stop needlessly. It does so at each step of long work, and when a task fails.
        """
        if not snapshot.is_at_rest(executive):
            return executive.step(until)
        read, before = self.read, self.read()
        has_ended: list[bool] = []

        def stop() -> None:
            has_ended.append(executive.halted)
            executive.halt()

        def watched(task: Task, always: bool) -> Task:
            def watched_task() -> object:
                try:
                    result = task()
                except Exception:
                    stop()
                    raise
                if always or result is not None or read() != before:
                    stop()
                return result

            return watched_task

        tasks = [(process, process.task) for process in executive.processes.values()]
        for process, task in tasks:
            process.task = watched(task, process.name in self.tasks)
        try:
            executive.run(until)
        finally:
            for process, task in tasks:
                process.task = task
            if has_ended:
                executive.halted = has_ended[0]
        return executive.running if has_ended else None
