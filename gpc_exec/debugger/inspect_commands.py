"""The debugger's commands that show a flight's state without changing it."""

from gpc_exec.debugger import views
from gpc_exec.debugger.cpu_chart import recent_timeline
from gpc_exec.debugger.plot import relative_motion
from gpc_exec.debugger.session import Session
from gpc_exec.debugger.values import read_count, read_value, read_variable, shown
from gpc_exec.scheduler import microseconds
from principal_functions.displays.screens import draw
from scenarios.quantities.units import duration
from scenarios.text.errors import excerpt

_EVENTS_SHOWN = 20
_PLOT_SIZE = 72, 16


def print_value(session: Session, text: str) -> str:
    value = read_value(session.machine, text)
    name = text.upper() if text in session.machine.pool else text
    if len(value.shape) > 1:
        return "\n".join([f"{name} =", *(f"  {shown(row, value.unit)}" for row in value.read())])
    return f"{name} = {shown(value.read(), value.unit)}"


def info(session: Session, text: str) -> str:
    name = read_variable(session.machine, text.partition("[")[0])
    return "\n".join(views.variable_card(session.machine, name))


def find(session: Session, text: str) -> str:
    pool = session.machine.pool
    found = [f"{n}: {pool.variables()[n].meaning}" for n in views.matching_variables(pool, text)]
    return "\n".join(found) or f"No variable's name or meaning has {excerpt(text)}."


def where(session: Session, _: str) -> str:
    return f"{views.place(session.machine)}\n{views.situation(session.machine)}"


def tasks(session: Session, _: str) -> str:
    return "\n".join(views.process_table(session.machine))


def timeline(session: Session, text: str) -> str:
    length = microseconds(duration(text)) if text else None
    if length is not None and length < 1:
        raise ValueError(f"give a length of time, such as 200ms, not {excerpt(text)}")
    return "\n".join(recent_timeline(session.machine, _PLOT_SIZE[0], length))


def events(session: Session, text: str) -> str:
    count = read_count(text) if text else _EVENTS_SHOWN
    return "\n".join(views.events(session.machine)[-count:]) or "Nothing has happened yet."


def display(session: Session, text: str) -> str:
    if text and not (text.isdecimal() and len(text) <= 3):
        raise ValueError(f"give a SPEC's number, such as 33 or 34, not {excerpt(text)}")
    screen = draw(session.flight.pool, session.flight.setup.iloads, int(text) if text else None)
    return "\n".join(line.rstrip() for line in screen.lines).rstrip()


def instruments(session: Session, _: str) -> str:
    if not (lines := session.flight.surroundings.instruments()):
        raise ValueError("only a simulated flight with an `approach` section has instruments")
    return "\n".join(lines)


def plot(session: Session, _: str) -> str:
    return "\n".join(relative_motion(session.flight, *_PLOT_SIZE))


def digest(session: Session, _: str) -> str:
    return session.machine.state_digest()


def history(session: Session, _: str) -> str:
    return "\n".join(session.history[:-1])
