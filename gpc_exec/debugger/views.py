"""The flight's present state, as lines of text."""

from compool import variables
from gpc_exec.debugger.estimates import estimate_flown
from gpc_exec.debugger.values import clock, shown
from gpc_exec.flight.flight import Flight
from gpc_exec.scheduler import SECOND, Process, microseconds
from scenarios.schema.scenario import Step


def place(flight: Flight, with_seconds: bool = True) -> str:
    seconds = f" ({flight.time:.3f} s)" if with_seconds else ""
    text = f"{clock(flight.clock.now)}{seconds}  MM {flight.pool.msc.mm_code}"
    members = flight.computers.members
    if len(members) > 1:
        text += f"  GPC {members.index(flight.computer) + 1}"
    if flight.finished:
        return f"{text}  the flight is over: {flight.outcome}"
    if process := flight.clock.just_dispatched:
        peers = enumerate(each.executive for each in members)
        whose = [n + 1 for n, e in peers if e.running is process and e is not flight.executive]
        return f"{text}  after {process.name}" + "".join(f" on GPC {n}" for n in whose)
    return text


def situation(flight: Flight) -> str:
    """Who flies, the navigated range, and mission elapsed time."""
    days, time = divmod(flight.setup.scenario.met + flight.time, 86400)
    pilot = "log" if flight.surroundings.is_replay else "crew"
    parts = ["you fly" if flight.surroundings.is_manual else f"{pilot} flies"]
    parts += estimate_flown(flight).status(flight.pool)
    return "  ".join([*parts, f"MET {days:.0f}/{clock(microseconds(time))[:-4]:0>8}"])


def process_table(flight: Flight) -> list[str]:
    executive = flight.executive
    processes = list(executive.processes.values())
    processes.sort(key=lambda process: -process.priority)
    on_cpu = next((p for p in processes if p.owed is not None), None)
    elapsed, width = max(executive.now, 1), max(len(process.name) for process in processes)
    lines = [f"{'Task':{width}} {'State':9} Pri {'Due in':>6} {'Load':>5} Preempted by"]
    for process in processes:
        due = executive.next_due(process.name)
        wait = "" if due is None else f"{(due - executive.now) / SECOND:.3f}"
        lines.append(
            f"{process.name:{width}} {_state(flight, process, on_cpu):9} {process.priority:3} "
            f"{wait:>6} {process.busy / elapsed:5.1%} {process.preempted_by or ''}".rstrip()
        )
    load = sum(process.busy for process in processes) / elapsed
    counts = f"{flight.gpc_dispatches:,} dispatches, {executive.overruns:,} overruns"
    return [*lines, f"CPU load {load:.1%}, {counts}"]


def _state(flight: Flight, process: Process, on_cpu: Process | None) -> str:
    if process is on_cpu:
        return "running"
    if not process.in_cycle:
        return "scheduled" if process.scheduled else "inactive"
    if process.owed is None and process.steps is not None:
        is_asleep = not process.every and flight.executive.next_due(process.name) is not None
        if process.awaiting or is_asleep:
            return "waiting"
    return "preempted" if process.has_begun and on_cpu else "ready"


def events(flight: Flight) -> list[str]:
    """The crew's log and the alarms, oldest first."""
    entries = [(microseconds(time), text) for time, text in flight.telemetry.log]
    for alarm in flight.clock.alarms:
        repeats = f" ({alarm.count} times)" if alarm.count > 1 else ""
        entries.append((alarm.time, f"ALARM from {alarm.source}: {alarm.message}{repeats}"))
    return [f"{clock(time)}  {text}" for time, text in sorted(entries, key=lambda e: e[0])]


def checklists(flight: Flight) -> list[str]:
    return [f"{name}: {_step(step)}" for name, step in flight.surroundings.next_steps().items()]


def _step(step: Step) -> str:
    clauses = {"at": step.at, "when": step.when, "if": step.only_if, "": step.note}
    clauses |= {"burn": step.burn, "controls": ", ".join(step.controls)}
    clauses |= {"keys": " ".join(step.keys), "fault": step.fault, "do": step.do}
    said = [f"{word} {text}".strip() for word, text in clauses.items() if text]
    return "; ".join([*said, *["end"] * step.end])


def matching_variables(words: str) -> list[str]:
    """Those with every word in their name, block or meaning. Matches by name come first."""
    wanted = words.upper().split()
    found = [
        name
        for name, variable in variables().items()
        if all(word in f"{name} {variable.block} {variable.meaning}".upper() for word in wanted)
    ]
    return sorted(found, key=lambda name: not all(word in name for word in wanted))


def variable_card(flight: Flight, name: str) -> list[str]:
    variable, value = variables()[name], flight.pool[name]
    size = "×".join(map(str, getattr(value, "shape", ())))
    facts = [f"unit {variable.unit}" if variable.unit else "no unit", size and f"{size} elements"]
    facts.append(f"pool.{variable.block}.{variable.attribute}")
    return [
        f"{name}: {variable.meaning}",
        f"  {'; '.join(filter(None, facts))}",
        f"  now {shown(value, variable.unit)}",
    ]
