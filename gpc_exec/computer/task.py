"""A row of a computer's load, and what a table of them must satisfy."""

from collections import defaultdict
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
    then: Callable[..., object] | None = None
    """For a compiled function: the Python that does its rare work, whenever it returns True."""


def validated(tasks: Sequence[FlightTask], minor_cycle: int) -> Sequence[FlightTask]:
    """Refuse a table that is off the minor cycle, or ambiguous. An overload shows as it runs."""
    for what in ("name", "priority"):
        names = defaultdict(list)
        for task in tasks:
            names[getattr(task, what)].append(task.name)
        if alike := next((each for each in names.values() if len(each) > 1), None):
            raise ValueError(f"{' and '.join(alike)} have the same {what}")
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
    return tasks
