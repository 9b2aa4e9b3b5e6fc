"""Put a new flight into a stored state, which an earlier release may have written.

Whatever has been added since is missing from the file, and begins as it would in a new flight.
"""

import base64
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from gpc_exec.flight.flight import Flight, members_in
from gpc_exec.flight.limits import check_indices
from gpc_exec.flight.machine import MAX_PRIORITY
from gpc_exec.flight.table import split_columns, width_of
from gpc_exec.storage.saved_state import check_saved_state
from principal_functions.moding import overlay


def stored_start(flight: Flight, state: dict[str, Any]) -> dict[str, Any]:
    """One of the flight's snapshots, with its tables as they then were."""
    tables = {}
    for topic, table in flight.tables.items():
        rows = table.rows()[: state["rows"][topic]].astype("<f8").tobytes()
        tables[topic] = {"layout": table.layout, "rows": base64.b64encode(rows).decode()}
    return {"state": state, "tables": tables}


def resume(flight: Flight, start: dict[str, Any]) -> None:
    """`start` is what a checkpoint, or a resumed flight's log, begins with."""
    state, computers = start["state"], flight.computers.members
    if "outside" not in state:
        state = state | _parted(state["executive"], flight.clock.outside.processes)
    # The OPS's own tasks and I-loads are part of a beginning too.
    executives = [(flight.clock.outside, state["outside"])]
    for computer, saved in zip(computers, members_in(state), strict=True):
        overlay(computer.pool, computer.iloads, computer, int(saved["pool"]["OPS"]))
        executives.append((computer.executive, saved["executive"]))
    if "own" in state:
        flight.own_tasks.stand_in_for(state["executive"]["processes"])
    added = [
        (executive, name, executive.next_due(name), process.every)
        for executive, saved in executives
        for name, process in executive.processes.items()
        if process.scheduled and name not in saved["processes"]
    ]
    for executive, name, *_ in added:
        executive.terminate(name)
    state = _completed(state, flight.snapshot())
    check_saved_state(state)

    for topic, table in flight.tables.items():
        if stored := start["tables"].get(topic):
            rows = np.frombuffer(base64.b64decode(stored["rows"]), "<f8")
            layout = stored["layout"]
            table.replace(split_columns(layout, rows.reshape(-1, width_of(layout))))
    flight.restore(state)
    for computer in flight.computers.running:
        check_indices(computer.pool)
    for executive, name, first, every in added:
        executive.schedule(name, at=first, every=every)


def _parted(whole: dict[str, Any], outsiders: Collection[str]) -> dict[str, Any]:
    """Until release 0.3.0, the world, the telemetry and the crew ran on the GPC's executive."""

    def part(is_outside: bool) -> dict[str, Any]:
        def own(names: Iterable[str]) -> list[str]:
            return [name for name in names if (name in outsiders) == is_outside]

        return whole | {
            "processes": {name: dict(whole["processes"][name]) for name in own(whole["processes"])},
            "ready": own(whole["ready"]),
            "timers": [[*timer[:3], own(timer[3])] for timer in whole["timers"] if own(timer[3])],
            **{key: whole[key] if own([whole[key]]) else None for key in ("running", "holder")},
        }

    inside, outside = part(False), part(True)
    outside["alarms"] = []
    outside["dispatches"] = sum(process["cycles"] for process in outside["processes"].values())
    inside["dispatches"] -= outside["dispatches"]
    for process in outside["processes"].values():
        process["priority"] -= MAX_PRIORITY
    return {"executive": inside, "outside": outside}


def _completed(stored: Any, initial: Any) -> Any:
    if not (isinstance(stored, dict) and isinstance(initial, dict)):
        return stored
    return initial | {key: _completed(value, initial.get(key)) for key, value in stored.items()}
