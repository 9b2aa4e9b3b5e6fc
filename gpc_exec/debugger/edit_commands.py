"""The debugger's commands that change a flight, save it or restore it."""

from collections.abc import Callable
from os.path import expanduser
from pathlib import Path

from gpc_exec.debugger import views
from gpc_exec.debugger.session import Session, Work
from gpc_exec.debugger.values import read_assignment, shown
from gpc_exec.flight.actions import Action, Handover, Keys, Skip
from gpc_exec.runs.run import LogRequest, Run
from gpc_exec.storage.checkpoint import Checkpoint
from principal_functions.displays.grammar import parse_command, split_commands
from scenarios.text.errors import InputError, Location, excerpt, suggestion
from scenarios.text.formatting import counted


def assign(session: Session, text: str) -> str:
    machine, name = session.machine, read_assignment(session.machine, text).name
    remark = _do(session, lambda: read_assignment(machine, text))
    return f"{name} = {shown(machine.pool[name], machine.pool.variables()[name].unit)}{remark}"


def keys(session: Session, text: str) -> str:
    commands, _ = split_commands(text), session.flight  # A task set has no keyboard.
    for command in commands or [text]:
        try:
            parse_command(command)
        except ValueError as refusal:
            raise ValueError(f"cannot type {excerpt(command)}: {refusal}") from None
    return f"Typed {', '.join(commands)}{_do(session, lambda: Keys(commands))}"


def controls(session: Session, text: str) -> str:
    action = session.flight.checked_controls(text)
    return f"Controls: {', '.join(action.commands)}{_do(session, lambda: action)}"


def fault(session: Session, text: str) -> str:
    action = session.run.timeline.checked_fault(text)
    return f"Fault: {action.text}{_do(session, lambda: action)}"


def crew(session: Session, text: str) -> str:
    flight, remark = session.flight, ""
    verb, _, checklist = text.partition(" ")
    if text.lower() in ("on", "off"):
        if (to_user := text.lower() == "off") != flight.surroundings.is_manual:
            remark = _do(session, lambda: Handover(to_user))
    elif verb.lower() == "skip":
        if checklist not in (unfinished := flight.surroundings.next_steps()):
            hint = suggestion(checklist, unfinished) or "; `crew` lists them"
            raise ValueError(f"no unfinished checklist is named {excerpt(checklist)}{hint}")
        remark = _do(session, lambda: Skip(checklist))
    elif text:
        raise ValueError("say `crew off` to take over, `crew on` to hand back, or `crew skip NAME`")
    who = (
        "You have the controls." if flight.surroundings.is_manual else "The crew has the controls."
    )
    steps = [f"  {line}" for line in views.checklists(flight)]
    return "\n".join([who + (" Next in each checklist:" if steps else ""), *steps]) + remark


def forget(session: Session, _: str) -> str:
    return f"Forgot {counted(session.timeline.forget_future(), 'later action')}."


def save(session: Session, text: str) -> str:
    return f"Saved {session.run.checkpoint(_path(text))}"


def restore(session: Session, text: str) -> Work[str]:
    yield 0.0
    roles = session.flight.user_code.parts.keys()
    restore_checkpoint(session, _path(text))
    lost = " and ".join(role for role in roles if role not in session.flight.user_code.parts)
    return views.place(session.flight) + (f"\nThis flight is without your {lost}." if lost else "")


def restore_checkpoint(session: Session, path: Path) -> None:
    saved = Checkpoint(path)
    if not saved.reach(session.run.timeline):
        if saved.is_replay:
            cause = "this checkpoint is of a replay; open the same log, with the same I-loads"
            raise InputError(cause, Location(saved.name))
        log_request = None if session.flight.recorder is None else LogRequest()
        session.opened = Run.from_checkpoint(path, log_request)
        _drop_what_is_unknown(session)


def quit_debugger(session: Session, _: str) -> str:
    session.has_quit = True
    return ""


def _do(session: Session, action: Callable[[], Action]) -> str:
    """Returns a remark for the user, if one is due."""
    flight, timeline = session.machine, session.timeline
    timeline.run(flight.next_free_instant)  # The action may depend on what is still to run now.
    if flight.finished:
        raise ValueError("the flight is over; go back into it first, with `back` or `until`")
    deed = action()
    lost = timeline.forget_future()
    timeline.intervene(deed)
    return f"\nThat replaces {counted(lost, 'later action')} of yours." if lost else ""


def _drop_what_is_unknown(session: Session) -> None:
    """A breakpoint may name a time that only the last scenario had."""
    for number, point in list(session.breakpoints.items()):
        try:
            point.attach(session.flight)
        except ValueError:
            del session.breakpoints[number]


def _path(text: str) -> Path:
    path = Path(expanduser(text.strip("'\"")))
    if not path.name or not text.isprintable():
        raise ValueError(f"{excerpt(text)} is not a file's name")
    return path
