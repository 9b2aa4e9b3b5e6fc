"""Whatever is outside the GPC: a simulated world and crew, a log, or someone else's tracking."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from gpc_exec.flight.actions import Action
from gpc_exec.flight.recorder import Sink
from gpc_exec.flight.table import Columns, Table
from gpc_exec.scheduler import NEVER
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Matrix
from scenarios.schema.scenario import Step


@dataclass(frozen=True)
class Verdict:
    """What the surroundings have to say of a flight so far."""

    truth: dict[str, Columns] = field(default_factory=dict)
    findings: dict[str, Any] = field(default_factory=dict)
    shortfalls: list[str] = field(default_factory=list)
    original: Mapping[str, Columns] | None = None
    """The recorded flight's tables, if this one has parted from it."""


class Surroundings(ABC):
    is_replay = False
    comparison: Sink | None = None
    """What holds the flight's outputs against recorded ones."""
    reference: Mapping[str, Columns] = MappingProxyType({})
    """Tables that the user gave as the truth, to score a replay against."""
    is_manual = False
    """The user has the controls, so the crew presses no keys."""
    user_roles: frozenset[str] = frozenset()
    """The parts of the flight software that the user's own code has taken over."""
    parts: Mapping[str, Any] = MappingProxyType({})
    """Those of a simulation, by the section of the scenario that asks for each."""
    end: int
    """The clock's time at which nothing more is dispatched."""
    known_until = NEVER
    """If another simulator supplies the motion, the time of the step that it has yet to send."""
    outcome_at_end = "completed"
    """The outcome, if that time comes before an End action does."""

    @property
    def tables(self) -> dict[str, Table]:
        """What it records as the flight goes, by topic."""
        return {}

    @abstractmethod
    def step_calls(self) -> Sequence[Call]:
        """The calls that refresh the bus's samples, in every sensor cycle but the first."""

    def sample(self, time: float) -> None:  # noqa: B027
        """Add to its tables. It is called every navigation period."""

    @abstractmethod
    def attend(self, do: Callable[[Action], None]) -> None:
        """Do what the crew and the ground would. It is called every guidance cycle."""

    def inject(self, fault: str) -> None:  # noqa: B027
        """Make a sensor faulty. Recorded samples carry their faults already."""

    def next_steps(self) -> dict[str, Step]:
        """What the scripted crew is to do next, in each checklist that it has not finished."""
        return {}

    def instruments(self) -> list[str]:
        """What the crew's own instruments show, if they have any."""
        return []

    def skip(self, checklist: str) -> None:  # noqa: B027
        """Pass over that step, with its procedure."""

    def tick_off(self, checklist: str) -> None:  # noqa: B027
        """Take that step's keys as pressed."""

    def true_states(self) -> tuple[float, Matrix, Matrix] | None:
        """The latest time, positions and velocities, with a row for each vehicle, if known."""
        return None

    def missing_code(self) -> list[str]:
        """A sentence for each piece of the user's code that a log's flight had, and this lacks."""
        return []

    def totals(self) -> dict[str, Any]:
        """Keys for the summary that only the truth can give. A log keeps their last values."""
        return {}

    def fingerprint(self) -> str:
        """What tells its log from any other, if it is one."""
        return ""

    @abstractmethod
    def verdict(self, is_over: bool) -> Verdict: ...

    @abstractmethod
    def snapshot(self) -> dict[str, Any]:
        """All of its state but its tables, as data that JSON can hold."""

    @abstractmethod
    def restore(self, state: dict[str, Any]) -> None: ...
