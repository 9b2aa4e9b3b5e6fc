"""What a capability tells the shared code, so that the shared code need not name it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gpc_exec.results.pages.parts import Fact, Json, Section
from gpc_exec.results.result import Result
from scenarios.schema.scenario import Scenario


class Ranking(NamedTuple):
    """The figure by which a campaign orders its cases. The largest is the worst."""

    figure: str
    describe: Callable[[float], str]


@dataclass(frozen=True)
class Capability:
    key: str
    """Of its section in a scenario, and of its figures in the summary.

    Its surroundings supply those figures as findings, and each number is a campaign's measure.
    If it ends a flight in failure, their `cause` says why.
    """
    debrief: Callable[[Json], Iterable[str]]
    """From its figures, lines for the terminal."""
    facts: Callable[[Json], Iterable[Fact]]
    """From its figures, entries for the head of the report."""
    sections: Sequence[Callable[[Result], Section | None]]
    """They open the report."""
    failures: Callable[[Result], Iterable[str]] = lambda result: ()
    """The ways in which a flight fell short of what this capability expects."""
    warnings: Callable[[Json], Iterable[str]] = lambda figures: ()
    """From its figures, what the user must know though it fails nothing."""
    ranking: Ranking | None = None
    propellant: str | None = None
    """The figure that an error budget shares out, in place of the burns' total."""
    unmeasured: Sequence[str] = ()
    """Keys of its figures that a campaign leaves out of its measures."""
    takes_over: bool = False
    """It flies by its own estimate, so navigation may have run only to hand a state over."""
    docks: bool = False
    """It brings the vehicles together on purpose, and judges their contact itself."""
    section: str | None = None
    """Its section in a scenario, if that is not `key`."""
    owns: Callable[[Json], bool] = lambda figures: True
    """Whether the figures under `key` are its own, where two capabilities share that key."""
    campaign_sections: Sequence[Callable[[Scenario, Sequence[Json]], Section | None]] = ()
    """Each is given the cases, with their `outcome`, `passed` and `measures`."""
