"""A row of a computer's load, and what a table of them must satisfy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gpc_exec.scheduler import checked_period, microseconds


@dataclass(frozen=True)
class FlightTask:
    name: str
    function: Callable[..., object]
    """Its parameters are filled by name, from `pool`, `iloads`, `raw`, `model` and `fcos`."""
    period: float | None
    """Seconds; None for background work."""
    priority: int
    cost_ms: float
    """For each cycle, or each step of background work."""
    resident: bool = False
    """It runs from the start. The others wait for flight software to schedule them."""
    phase: float = 0.0


def validated(tasks: Sequence[FlightTask], minor_cycle: int) -> Sequence[FlightTask]:
    """Refuse a table that is off the minor cycle, ambiguous, or more than the CPU can do."""
    for what in ("name", "priority"):
        if len({getattr(task, what) for task in tasks}) < len(tasks):
            raise ValueError(f"two tasks of the flight load have the same {what}")
    load = 0.0
    for task in tasks:
        if not task.cost_ms > 0:
            raise ValueError(f"{task.name}'s cost must be positive")
        if task.period is not None:
            try:
                every = checked_period(microseconds(task.period), minor_cycle)
                phase = microseconds(task.phase)
            except ValueError as fault:
                raise ValueError(f"{task.name}: {fault}") from None
            if phase % minor_cycle or not 0 <= phase < every:
                raise ValueError(f"{task.name}'s phase is not a minor cycle within its period")
            load += task.cost_ms / 1000 / task.period
    if load >= 1.0:
        raise ValueError(f"the cyclic tasks need {load:.0%} of the CPU")
    return tasks
