"""A computer: a load of tasks, on its own executive, over its memory. It knows no task's name."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial

from gpc_exec.computer.task import FlightTask, validated
from gpc_exec.scheduler import SECOND, Executive, Task, microseconds
from principal_functions.compiler.jit import Fusable
from principal_functions.compiler.loop import Call, Chain


class Computer:
    """It is also its tasks' operating system, principal_functions.fcos.Fcos.

    A task's parameters are filled by name, from `fcos` and from `memory`, such as `pool=...`.
    """

    def __init__(
        self, load: Sequence[FlightTask], minor_cycle: int, gmt: float = 0.0, **memory: object
    ) -> None:
        self.tasks = {task.name: task for task in validated(load, minor_cycle)}
        self.executive, self._gmt_at_zero = Executive(minor_cycle), gmt
        self.executive.on_fault = lambda task: self._show(f"TASK FAIL {task}")
        self.executive.on_alarm = self._show
        for task in load:
            code, cost = _with_arguments(task, memory | {"fcos": self}), task.cost_ms / 1000
            self.executive.declare(
                task.name, code, priority=task.priority, cost=microseconds(cost) or 1
            )
            if task.resident:
                self.schedule(task.name)

    def gmt(self) -> float:
        return self._gmt_at_zero + self.executive.lockstep.now / SECOND

    def schedule(self, task: str) -> None:
        executive, entry = self.executive, self.tasks[task]
        executive.catch_up()
        process = executive.processes[task]
        if process.scheduled:
            return
        if process.in_cycle and process.steps is None:
            executive.terminate(task)  # Its work is done, and only its last step's time was owed.
        if entry.period is None:
            executive.schedule(task)
        else:
            every = microseconds(entry.period)
            wait = (microseconds(entry.phase) - executive.now) % every
            executive.schedule(task, in_=wait, every=every)

    def cancel(self, task: str) -> None:
        self.executive.cancel(task)

    def terminate(self, task: str) -> None:
        self.executive.terminate(task)

    def annunciate(self, message: str) -> None:
        self.executive.annunciate(message)
        self._show(message)

    def _show(self, message: str) -> None:
        """Tell the crew, if this computer has a display."""


def _with_arguments(task: FlightTask, offered: dict[str, object]) -> Task:
    def arguments_of(function: Callable[..., object]) -> list[object]:
        parameters = inspect.signature(function).parameters.values()
        return [offered[each.name] for each in parameters if each.kind is not each.KEYWORD_ONLY]

    if not isinstance(task.function, Fusable):
        return partial(task.function, *arguments_of(task.function))
    call = Call(task.function, *arguments_of(task.function))
    return Chain([call.then(partial(task.then, *arguments_of(task.then))) if task.then else call])
