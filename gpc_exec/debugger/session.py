"""What the debugger keeps from one command to the next."""

from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from typing import TypeAlias, TypeVar

from gpc_exec.debugger.breakpoints import Breakpoint, Probe
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.machine import Machine
from gpc_exec.flight.timeline import Timeline
from gpc_exec.runs.run import Run
from scenarios.text.errors import InputError

T = TypeVar("T")
Work: TypeAlias = Generator[float, None, T]
"""A long command. Every few milliseconds it yields the wall seconds for which it would sleep."""


class Session:
    def __init__(self, opened: Run | Timeline[Machine]) -> None:
        """A task set has only its timeline."""
        self.opened = opened
        self.breakpoints: dict[int, Breakpoint] = {}
        self.breakpoints_made = 0
        self.history: list[str] = []
        self.is_interrupted = False
        """Set this to make a long command stop at its next pause."""
        self.has_quit = False
        self.pace: float | None = None
        """The multiple of real time, while `fly` lasts."""
        self.terminal: Callable[[], AbstractContextManager[object]] = nullcontext
        """Lends the terminal to Python's debugger."""

    @property
    def run(self) -> Run:
        """A command that asks for it, or for its `flight`, is thereby refused for a task set."""
        if not isinstance(self.opened, Run):
            raise InputError("that is for a flight; a task set has no orbit, crew or checkpoints")
        return self.opened

    @property
    def flight(self) -> Flight:
        return self.run.flight

    @property
    def timeline(self) -> Timeline[Machine]:
        return self.opened.timeline if isinstance(self.opened, Run) else self.opened

    @property
    def machine(self) -> Machine:
        return self.timeline.flight

    def add(self, breakpoint: Breakpoint) -> int:
        self.breakpoints_made += 1
        self.breakpoints[self.breakpoints_made] = breakpoint
        return self.breakpoints_made

    def probes(self) -> dict[int, Probe]:
        """They read one computer, so to lose that computer is a hit too, with the number 0."""
        flight = self.machine
        probes = {number: point.attach(flight) for number, point in self.breakpoints.items()}
        if probes and isinstance(flight, Flight) and len(members := flight.computers.members) > 1:
            probes[0] = Probe(
                lambda: members.index(flight.computer) + 1,
                "GPC {} has left the set, so GPC {} is shown".format,
            )
        return probes
