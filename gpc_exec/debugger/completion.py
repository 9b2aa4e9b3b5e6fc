"""Finish the word that the user is typing."""

import glob
import os
import re

from gpc_exec.debugger.breakpoints import ALARM_KINDS
from gpc_exec.debugger.commands import ALIASES, COMMANDS
from gpc_exec.debugger.session import Session
from gpc_exec.debugger.values import named_times, task_names
from gpc_exec.flight.flight import Flight
from principal_functions.displays.keyboard import SPEC_PAGES
from scenarios.schema.gpc_faults import FORMS, is_gpc_fault
from sops.sensors import FALLIBLE
from sops.simulation.faults import KINDS


def completions(session: Session, line: str) -> tuple[str, list[str]]:
    """The line without its last word, and the words that may take that one's place."""
    first, space, rest = line.lstrip().partition(" ")
    name = ALIASES.get(first.lower(), first.lower())
    if space and name in ("save", "restore"):
        start = rest.lstrip()
        paths = sorted(glob.glob(glob.escape(start) + "*")) if start.isprintable() else []
        return line.removesuffix(start), [path + os.sep * os.path.isdir(path) for path in paths]
    word = re.split(r"[^\w-]" if name == "fault" else r"\W", line)[-1]
    choices = _arguments(session, name, rest.removesuffix(word).split()) if space else COMMANDS
    return line.removesuffix(word), sorted(
        {c for c in choices if c.upper().startswith(word.upper())}
    )


def _arguments(session: Session, command: str, before: list[str]) -> list[str]:
    machine = session.machine
    match command, before:
        case "next" | "pdb", []:
            return task_names(machine)
        case "break", []:
            return [
                *ALARM_KINDS,
                "write",
                *task_names(machine),
                *named_times(machine),
                *machine.pool,
            ]
        case "break" | "watch" | "print" | "who" | "set" | "until", _:
            return [*named_times(machine), *machine.pool]
        case "info", []:
            return list(machine.pool)
        case "help", []:
            return list(COMMANDS)
        case "delete", _:
            return list(map(str, session.breakpoints))
    return _in_flight(machine, command, before) if isinstance(machine, Flight) else []


def _in_flight(flight: Flight, command: str, before: list[str]) -> list[str]:
    match command, before:
        case "display", []:
            return list(map(str, SPEC_PAGES))
        case "keys", _:
            return ["OPS", "SPEC", "ITEM", "PRO", "EXEC", "RESUME"]
        case "crew", []:
            return ["on", "off", "skip"]
        case "crew", ["skip"]:
            return list(flight.surroundings.next_steps())
        case "fault", []:
            return [*FALLIBLE, *(f"gpc{n + 1}" for n in range(len(flight.computers.members)))]
        case "fault", [gpc] if is_gpc_fault(gpc):
            return list(FORMS)
        case "fault", [_, "upset"]:
            return list(flight.pool)
        case "fault", [_]:
            return list(KINDS)
        case "fault", [sensor, _] if sensor in FALLIBLE:
            return [*FALLIBLE[sensor].readings, "for"]
    return []
