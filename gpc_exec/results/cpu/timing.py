"""Each task's deadline, as analysis bounds it and as a run measured it."""

from collections.abc import Iterator
from dataclasses import replace
from inspect import isgeneratorfunction
from typing import Any

from gpc_exec.flight.machine import Machine
from gpc_exec.scheduler import NEVER, SECOND, Alarm, Process
from gpc_exec.scheduler.analysis import Bound, Demand, Section, bounds, margins
from gpc_exec.scheduler.history import DEADLOCK, RACE
from gpc_exec.scheduler.units import duration_text
from scenarios.text.formatting import counted

FORMAT = 1
Json = dict[str, Any]


def timing_of(machine: Machine, name: str) -> Json:
    """What `gpc schedule --json` prints."""
    executive, demands = machine.executive, demands_of(machine)
    protocol, alarms = executive.locks.protocol, list(executive.alarms)
    found, spare = bounds(demands, protocol), margins(demands, protocol)
    tasks = [
        _analysed(demand, found[demand.name], spare[demand.name])
        | _measured(executive.processes[demand.name], executive.now)
        for demand in demands
    ]
    deadlocks = [_deadlock(alarm) for alarm in alarms if alarm.kind == DEADLOCK]
    failures = [*_failures(tasks, alarms)]
    return {
        "format": FORMAT,
        "name": name,
        "locks": protocol,
        "simulated_s": machine.time,
        "passed": not failures,
        "failures": failures,
        "warnings": [*machine.own_tasks.warnings.values(), *_warnings(tasks, alarms, machine)],
        "schedulable": not any(bound.cause for bound in found.values()),
        "demand": round(sum(d.cost / d.period for d in demands if d.cost), 12),
        "cpu_load": executive.busy / max(executive.now, 1),
        "deadlock": deadlocks[0] if deadlocks else None,
        "races": [_race(alarm) for alarm in alarms if alarm.kind == RACE],
        "tasks": tasks,
        "variables": {v["as"]["name"]: v["now"] for v in machine.pool.own.snapshot().values()},
        "tracebacks": [alarm.traceback for alarm in alarms if alarm.traceback],
    }


def demands_of(machine: Machine) -> list[Demand]:
    """Highest priority first, as the priorities are now."""
    machine.clock.catch_up()
    declared = machine.declared_demands()
    locks = {section.lock for demand in declared.values() for section in demand.sections}
    return [
        replace(declared[p.name], priority=p.priority)
        if p.name in declared
        else _own_demand(p, machine, locks)
        for p in sorted(machine.executive.processes.values(), key=lambda p: -p.priority)
    ]


def _own_demand(process: Process, machine: Machine, locks: set[str]) -> Demand:
    """Nothing says how many steps a generator has, or for how long it may hold a lock."""
    is_long = isgeneratorfunction(machine.own_tasks.functions.get(process.name))
    is_long = is_long or process.busy > process.cycles * process.cost
    period = process.every or (NEVER if process.after is None else process.after + process.cost)
    held = (set(process.locks) - {"*"} or locks) if is_long else set()
    sections = tuple(Section(lock, NEVER, tuple(held - {lock})) for lock in sorted(held))
    deadline, cost = process.deadline or process.every, None if is_long else process.cost
    return Demand(process.name, process.priority, cost, period or 1, deadline, sections, not cost)


def _seconds(time: float | None) -> float | None:
    return None if time is None or time >= NEVER else time / SECOND


def _analysed(demand: Demand, bound: Bound, margin: int | None) -> Json:
    return {
        "name": demand.name,
        "priority": demand.priority,
        "period_s": _seconds(demand.period),
        "deadline_s": _seconds(demand.deadline),
        "cost_s": _seconds(demand.cost),
        "bound_s": _seconds(bound.response),
        "blocking_bound_s": _seconds(bound.blocking),
        "margin_s": _seconds(margin),
        "cause": bound.cause or None,
    }


def _measured(process: Process, now: int) -> Json:
    """A miss is a cycle that is late, finished or not, or one that an overrun left out."""
    age = 0 if process.released is None else now - process.released
    is_late = process.deadline is not None and age > process.deadline
    responses = {
        "worst_s": process.worst,
        "mean_s": process.total_response / max(process.finished, 1),
        "best_s": process.best,
        "jitter_s": process.worst - process.best,
        "worst_released_s": process.worst_released,
    }
    return {
        "cycles": process.finished,
        **{key: time / SECOND if process.finished else None for key, time in responses.items()},
        "blocked_s": max(process.worst_blocked, process.blocked) / SECOND,
        "misses": process.late + process.overruns + is_late,
        "overruns": process.overruns,
    }


def _deadlock(alarm: Alarm) -> Json:
    return {"time_s": alarm.time / SECOND, **(alarm.facts or {})}


def _race(alarm: Alarm) -> Json:
    facts = dict(alarm.facts or {})
    return {"time_s": facts.pop("time") / SECOND, **facts, "count": alarm.count}


def _failures(tasks: list[Json], alarms: list[Alarm]) -> Iterator[str]:
    """The worst first: what stopped, then what went wrong, and then what could."""
    for alarm in alarms:
        if alarm.traceback:
            yield f"{alarm.source} failed at {duration_text(alarm.time)} with {alarm.message}"
        elif alarm.kind == DEADLOCK:
            yield f"deadlock at {duration_text(alarm.time)}:{alarm.message.partition(':')[2]}"
    for alarm in (alarm for alarm in alarms if alarm.kind == RACE and alarm.facts):
        race, times = _race(alarm), f", {alarm.count:,} times in all" * (alarm.count > 1)
        when = duration_text(race["time_s"] * SECOND)
        how = alarm.message.partition(":")[2]
        yield f"{race['kind']} of {race['variable']} at {when}{times}:{how}"
    for task in sorted(tasks, key=lambda task: not task["misses"]):
        because = f", because {task['cause']}" if task["cause"] else ""
        if task["misses"]:
            yield f"{task['name']} missed {counted(task['misses'], 'deadline')}{because}"
        elif because:
            yield f"{task['name']} missed none in this run, but is not proved safe{because}"


def _warnings(tasks: list[Json], alarms: list[Alarm], machine: Machine) -> Iterator[str]:
    unseen = [t["name"] for t in tasks if t["deadline_s"] and not (t["cycles"] or t["misses"])]
    if unseen := [name for name in unseen if machine.executive.processes[name].is_active]:
        yield f"the run was too short to measure {', '.join(unseen)}"
    if not any(task["deadline_s"] for task in tasks):
        yield "no task has a period or a deadline, so there is nothing to prove"
