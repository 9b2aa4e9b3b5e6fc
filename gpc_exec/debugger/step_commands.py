"""The debugger's commands that run a flight forwards or backwards, and that set breakpoints."""

from gpc_exec.debugger import stepping
from gpc_exec.debugger.breakpoints import (
    ALARM_KINDS,
    USER,
    Breakpoint,
    Hit,
    OnAlarm,
    OnCondition,
    OnTask,
    OnWrite,
    Watch,
)
from gpc_exec.debugger.session import Session, Work
from gpc_exec.debugger.values import (
    find_task,
    read_count,
    read_task,
    read_time,
    read_value,
    shown,
    task_hint,
    task_names,
)
from gpc_exec.debugger.views import place, time_text
from gpc_exec.scheduler import SECOND
from scenarios.text.errors import excerpt, suggestion

_SLOWEST_PACE, _FASTEST_PACE = 1e-3, 1e6
_AT_THE_START = "This is as far back as the flight goes."


def step(session: Session, text: str) -> Work[str]:
    yield from stepping.step(session, read_count(text))
    return _stopped(session)


def cycle(session: Session, text: str) -> Work[str]:
    """A task set has no minor cycle, so its shortest period serves."""
    executive = session.machine.executive
    periods = [process.every for process in executive.processes.values() if process.every]
    length = executive.minor_cycle if executive.minor_cycle > 1 else min(periods, default=SECOND)
    yield from stepping.go_to(session, (session.timeline.now // length + read_count(text)) * length)
    return _stopped(session)


def next_run(session: Session, text: str) -> Work[str]:
    name = read_task(session.machine, text)
    has_run = yield from stepping.through_task(session, name, to_its_end=True)
    return _stopped(session, "" if has_run else f"{name} did not run again.")


def until(session: Session, text: str) -> Work[str]:
    time = read_time(session.machine, text)
    yield from stepping.go_to(session, time)
    return _stopped(session, _AT_THE_START if session.timeline.now > time else "")


def go_on(session: Session, _: str) -> Work[str]:
    hit = yield from stepping.to_next_hit(session)
    return _stopped(session, _reasons(hit))


def fly(session: Session, text: str) -> Work[str]:
    try:
        pace = float(text.lower().rstrip("x×") if text else 1)
    except ValueError:
        pace = 0.0
    if not _SLOWEST_PACE <= pace <= _FASTEST_PACE:
        limits = f"from {_SLOWEST_PACE:g} to {_FASTEST_PACE:,.0f}"
        raise ValueError(f"the multiple of real time is {limits}, not {excerpt(text)}")
    session.pace = pace
    try:
        return (yield from go_on(session, ""))
    finally:
        session.pace = None


def back(session: Session, text: str) -> Work[str]:
    count = read_count(text)
    yield 0.0
    return _stopped(session, _AT_THE_START if session.timeline.back(count) < count else "")


def reverse(session: Session, _: str) -> Work[str]:
    hit = None
    if session.breakpoints:
        hit = yield from stepping.to_last_hit(session, session.probes(), or_here=False)
    else:
        session.timeline.seek(session.timeline.keyframes[0].position)
    return _stopped(session, _reasons(hit) or _AT_THE_START)


def who(session: Session, text: str) -> Work[str]:
    machine, origin, name = session.machine, session.timeline.position, _name(text)
    hit = yield from stepping.to_last_hit(session, {0: Watch(name).attach(machine)}, or_here=True)
    # A write at the end of a step is seen only when its instant is over.
    is_past = hit is not None and hit.by != USER and machine.clock.just_dispatched is None
    when = time_text(machine, machine.clock.now - is_past)
    answer = f"{name} has not changed since {when}."
    if hit is not None:
        answer = f"{hit.reasons()[0]}\n  by {hit.by} at {when}"
    yield from stepping.return_to(session, origin)
    return answer


def python_debugger(session: Session, text: str) -> Work[str]:
    from gpc_exec.debugger.python_debugger import debug_last_dispatch

    name = read_task(session.machine, text)
    if not (yield from stepping.through_task(session, name, to_its_end=False)):
        return _stopped(session, f"{name} did not run again.")
    with session.terminal():
        debug_last_dispatch(session.timeline)
    return _stopped(session)


def add_breakpoint(session: Session, text: str) -> str:
    machine = session.machine
    if not text:
        listed = [f"{number}: {point}" for number, point in session.breakpoints.items()]
        return "\n".join(listed) or "There are no breakpoints."
    point: Breakpoint
    if task := find_task(machine, text):
        point = OnTask(task)
    elif (kind := text.lower().removesuffix("s")) in ALARM_KINDS:
        point = OnAlarm(kind)
    elif len(words := text.split()) == 2 and words[0].lower() == "write":
        point = OnWrite(words[1].upper())
    else:
        point = OnCondition(text)
    try:
        holds = point.attach(machine).read() is True
    except ValueError:
        if not text.isidentifier() or text in machine.pool:
            raise
        hint = suggestion(text, [*ALARM_KINDS, *task_names(machine), *machine.pool])
        hint = hint or task_hint(machine, text)
        raise ValueError(f"no task or variable is named {text}{hint}") from None
    remark = "\nIt holds now, so it will be hit once it has been false." if holds else ""
    return f"{session.add(point)}: {point}{remark}"


def watch(session: Session, text: str) -> str:
    value, point = read_value(session.machine, text), Watch(_name(text))
    return f"{session.add(point)}: {point}, now {shown(value.read(), value.unit)}"


def delete(session: Session, text: str) -> str:
    known = {str(number): number for number in session.breakpoints}
    wanted = dict.fromkeys(text.replace(",", " ").split() or known)
    for word in wanted:
        if word not in known:
            raise ValueError(f"there is no breakpoint {excerpt(word)}; `break` lists their numbers")
    gone = [f"Deleted {word}: {session.breakpoints.pop(known[word])}" for word in wanted]
    return "\n".join(gone) or "There are no breakpoints."


def _name(text: str) -> str:
    return text.upper() if text.partition("[")[0].isidentifier() else text


def _reasons(hit: Hit | None) -> str:
    return "\n".join(f"Hit {n}: {why}" for n, why in hit.reasons().items()) if hit else ""


def _stopped(session: Session, remark: str = "") -> str:
    remark = "Interrupted." if session.is_interrupted else remark
    return f"{remark}\n{place(session.machine)}".lstrip()
