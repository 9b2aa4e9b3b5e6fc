"""The executive's state as plain data. It is the one module that may touch its private parts."""

from dataclasses import asdict, fields
from operator import attrgetter
from typing import Any

from gpc_exec.scheduler.alarms import Alarm, AlarmLog
from gpc_exec.scheduler.executive import Executive
from gpc_exec.scheduler.process import Process
from gpc_exec.scheduler.timers import Action

_STATE = [f.name for f in fields(Process) if f.name not in ("name", "task", "steps", "urgency")]
_read_state = attrgetter(*_STATE)


def snapshot(executive: Executive) -> dict[str, Any]:
    """Events, which only a user's tasks have, are held by reference."""
    executive.catch_up()
    return {
        "now": executive.now,
        "dispatches": executive.dispatches,
        "halted": executive.halted,
        "locks": executive.locks.protocol,
        "processes": {
            name: dict(zip(_STATE, _read_state(process), strict=True))
            for name, process in executive.processes.items()
        },
        "running": executive.running and executive.running.name,
        "holder": executive._holder and executive._holder.name,
        "ready": [process.name for process in executive._ready],
        "timers": [
            [due, action.name, timer.period, [process.name for process in timer.processes]]
            for due, action, _, timer in sorted(executive._timers.queue, key=lambda t: t[2])
        ],
        "alarms": [[key, asdict(alarm)] for (_, key), alarm in executive.alarms._alarms.items()],
        "events": [*executive._events.items()],
    }


def restore(executive: Executive, state: dict[str, Any]) -> None:
    """Go back to a snapshot taken at rest. A task declared since then is forgotten."""
    processes, entries = executive.processes, len(executive.history)
    executive._watchers.clear()  # So that to stop one starts no other.
    for name in list(processes):
        executive.terminate(name)
    for name in processes.keys() - state["processes"].keys():
        del processes[name]
    executive.history.cut_to(entries)
    priorities = [process.priority for process in processes.values()]
    for name, saved in state["processes"].items():
        for field in _STATE:
            setattr(processes[name], field, saved[field])
        processes[name].urgency = saved["priority"]
        executive._watch(processes[name])
    if priorities != [process.priority for process in processes.values()]:
        executive.lockstep.forget_tables()

    executive._busy = sum(process.busy for process in processes.values())
    executive._instant = -1
    executive.now, executive.dispatches = state["now"], state["dispatches"]
    executive.halted, executive.locks.protocol = state["halted"], state["locks"]
    executive.running = state["running"] and processes[state["running"]]
    executive._holder = state["holder"] and processes[state["holder"]]
    executive._ready[:] = [processes[name] for name in state["ready"]]
    for due, action, period, names in state["timers"]:
        executive._timers.add(due, Action[action], *(processes[n] for n in names), period=period)
    executive.alarms = AlarmLog()
    for key, alarm in state["alarms"]:
        executive.alarms.add(Alarm(**alarm), key)
    executive._events.clear()
    executive._events.update(state["events"])
