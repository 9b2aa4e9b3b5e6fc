"""The GPC: the flight load, on the executive, over COMPOOL. It knows nothing of the world."""

import inspect
from functools import partial
from typing import Any

from compool import Compool
from gpc_exec.computer.flight_load import flight_load
from gpc_exec.scheduler import SECOND, Executive, microseconds, period
from iloads import ILoads
from principal_functions.compiler.jit import Call, Fusable
from principal_functions.displays.keyboard import show_fault
from principal_functions.dynamics.force_model import model_of
from principal_functions.moding import initial_program_load
from sops.samples import RawSamples


class Computer:
    """Starts the flight software, and is its operating system (principal_functions.fcos.Fcos)."""

    def __init__(self, executive: Executive, pool: Compool, iloads: ILoads, gmt: float) -> None:
        self.executive, self.pool, self.iloads, self.raw = executive, pool, iloads, RawSamples()
        self.tasks = {task.name: task for task in flight_load(iloads)}
        self._gmt_at_zero = gmt
        executive.major_cycle = period(iloads.dt_nav_state_prop)
        executive.on_fault = self._task_failed
        initial_program_load(pool, iloads)

        offered = {
            "pool": pool,
            "iloads": iloads,
            "raw": self.raw,
            "fcos": self,
            "model": model_of(iloads),
        }
        for task in self.tasks.values():
            parameters = inspect.signature(task.function).parameters.values()
            arguments = [offered[p.name] for p in parameters if p.kind is not p.KEYWORD_ONLY]
            bind: Any = Call if isinstance(task.function, Fusable) else partial
            cost = microseconds(task.cost_ms / 1000)
            executive.declare(
                task.name, bind(task.function, *arguments), priority=task.priority, cost=cost
            )
            if task.resident:
                self.schedule(task.name)

    def gmt(self) -> float:
        return self._gmt_at_zero + self.executive.now / SECOND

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
            every = period(entry.period)
            wait = (microseconds(entry.phase) - executive.now) % every
            executive.schedule(task, in_=wait, every=every)

    def cancel(self, task: str) -> None:
        self.executive.cancel(task)

    def terminate(self, task: str) -> None:
        self.executive.terminate(task)

    def annunciate(self, message: str) -> None:
        self.executive.annunciate(message)
        show_fault(self.pool, message, self.gmt())

    def _task_failed(self, task: str) -> None:
        show_fault(self.pool, f"TASK FAIL {task}", self.gmt())
