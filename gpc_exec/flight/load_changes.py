"""The flight load as a scenario's `computers` section changes it."""

from collections.abc import Sequence
from dataclasses import replace

from gpc_exec.computer.flight_load import MINOR_CYCLE, flight_load
from gpc_exec.computer.task import FlightTask, validated
from iloads import ILoads
from scenarios.schema.computers import Computers
from scenarios.text.errors import suggestion


def changed_load(iloads: ILoads, computers: Computers) -> Sequence[FlightTask]:
    """Raises ValueError if the changes name no task of this flight, or spoil the table."""
    tasks = {task.name: task for task in flight_load(iloads)}
    if computers.count > 1:
        from gpc_exec.computer.member import SET_SYNC  # Other flights do not compile it.

        tasks[SET_SYNC.name] = SET_SYNC
    for name, change in computers.tasks.items():
        if (task := tasks.get(name.upper())) is None:
            hint = suggestion(name, tasks) or f"; it has {', '.join(tasks)}"
            raise ValueError(f"this flight has no task named {name}{hint}")
        if task.period is None and change.phase is not None:
            raise ValueError(f"{task.name} has no period, so it can have no phase")
        tasks[task.name] = replace(
            task,
            cost_ms=task.cost_ms if change.cost is None else 1000 * change.cost,
            priority=change.priority or task.priority,
            phase=change.phase or task.phase,
        )
    slowed = [replace(task, cost_ms=task.cost_ms / computers.speed) for task in tasks.values()]
    return validated(slowed, MINOR_CYCLE)
