"""What a user who has the controls is asked to do, and whether it has been done."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gpc_exec.cockpit.happenings import COMMAND
from gpc_exec.cockpit.truth import pilot_of
from gpc_exec.flight.flight import Flight
from gpc_exec.surroundings.simulation.simulation import Simulation
from principal_functions.autopilot.controls import split_controls
from principal_functions.displays.grammar import Command, IllegalEntry, parse_command
from scenarios.crew.reasons import title_of

_SPEC = re.compile(r"SPEC ?(\d{1,3}) ?PRO")


class Duty(NamedTuple):
    """A checklist's step that is due."""

    place: int
    """How far down its checklist it is."""
    title: str
    controls: list[str]
    keys: list[str]


def duties(flight: Flight) -> dict[str, Duty]:
    """By checklist."""
    simulation = flight.surroundings
    if not (isinstance(simulation, Simulation) and simulation.is_manual) or flight.finished:
        return {}
    crew, burn = simulation.plan.crew, flight.telemetry.next_burn_name
    return {
        name: Duty(
            crew.places[name],
            title_of(step, burn),
            [control for text in step.controls for control in split_controls(text)],
            keys,
        )
        for name, (step, keys) in crew.users_steps().items()
    }


def has_advice(flight: Flight) -> bool:
    """The scripted pilot would press something now."""
    pilot = pilot_of(flight)
    return bool(pilot and flight.surroundings.is_manual and any(pilot.suggestion))


def is_just_done(duty: Duty, flight: Flight) -> bool:
    """Its commands are the last that were given, each on its own page, however that was reached."""
    lines = (text for _, text in flight.telemetry.log if COMMAND.match(text))
    given = [command for line in lines for command in line.split(", ")]
    asked = [*duty.controls, *duty.keys]
    if not (wanted := set(_on_pages(asked, page_after(given, 0)))):
        return given[-len(asked) :] == asked
    return wanted == set([*_on_pages(given, 0)][-len(wanted) :])


def page_after(commands: Iterable[str], spec: int) -> int:
    """The SPEC that these commands leave on show, or 0 for the major mode's page."""
    for command in commands:
        if match := _SPEC.fullmatch(command):
            spec = int(match[1])
        elif command.startswith(("OPS", "RESUME")):
            spec = 0
    return spec


def _on_pages(commands: Iterable[str], spec: int) -> Iterator[tuple[int, Command] | str]:
    """Each command that does more than choose a page. Keys come with the page that takes them."""
    for text in commands:
        try:
            command, spec = parse_command(text), page_after([text], spec)
        except IllegalEntry:
            yield text
        else:
            if command.key not in ("SPEC", "RESUME"):
                yield spec, command
