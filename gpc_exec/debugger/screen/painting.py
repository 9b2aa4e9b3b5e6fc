"""Colour the debugger's views for the screen."""

from collections.abc import Mapping
from typing import Any

from rich.text import Text

from compool import Pool
from gpc_exec.debugger import views
from gpc_exec.debugger.breakpoints import Watch
from gpc_exec.debugger.cpu_chart import recent_timeline
from gpc_exec.debugger.plot import ORBITER, TARGET, relative_motion
from gpc_exec.debugger.session import Session
from gpc_exec.debugger.values import read_value, shown
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.machine import Machine
from principal_functions.displays.screens import draw
from scenarios.text.formatting import printable

CHANGED = "bold black on yellow"
_STATE_STYLES = {
    " running ": "bold green",
    " preempted ": "yellow",
    " blocked ": "red",
    " inactive ": "dim",
}


def tasks(machine: Machine) -> list[Text]:
    heading, *rows = views.process_table(machine)
    styles = (next((s for word, s in _STATE_STYLES.items() if word in row), "") for row in rows)
    return [Text(heading, "bold"), *map(Text, rows, styles)]


def events(machine: Machine) -> list[Text]:
    lines = map(printable, views.events(machine))
    return [Text(line, "red" if "  ALARM from " in line else "") for line in lines]


def variable(pool: Pool, name: str, earlier: Mapping[str, Any]) -> Text:
    """Its value, with a highlight if it is not what it was, and then its meaning."""
    declared, value = pool.variables()[name], pool[name]
    now, has_changed = shown(value, declared.unit), shown(value) != shown(earlier.get(name))
    return Text.assemble(
        (f"{name:22} ", "bold"), (now, CHANGED * has_changed), (f"  {declared.meaning}", "dim")
    )


def watches(session: Session) -> list[Text]:
    lines = []
    for number, point in session.breakpoints.items():
        lines.append(Text(printable(f"{number}: {point}")))
        if isinstance(point, Watch):
            value = read_value(session.machine, point.text)
            lines[-1].append(f" = {shown(value.read(), value.unit)}", "bold")
    return lines


def crew_display(flight: Flight, spec: int | None, height: int) -> list[Text]:
    """Where there is not the height for it all, blank lines are left out."""
    screen = draw(flight.pool, flight.setup.iloads, spec)
    lines = [Text(line, "bright_green") for line in screen.lines]
    for row, column in screen.flashing:
        lines[row].stylize("reverse", column, column + 1)
    blank = [row for row, line in enumerate(screen.lines) if not line.strip()]
    left_out = blank[::-1][: max(len(lines) - height, 0)]
    return [line for row, line in enumerate(lines) if row not in left_out]


def plot(machine: Machine, width: int, height: int) -> list[Text]:
    """A task set has no motion, so its timeline takes the place."""
    if not isinstance(machine, Flight):
        return [Text(printable(line), "cyan") for line in recent_timeline(machine, width)]
    lines = [Text(line, "cyan") for line in relative_motion(machine, width, height)]
    for line in lines:
        line.highlight_regex("─+", "dim")
        line.highlight_words([ORBITER, TARGET], "bold yellow")
    return lines
