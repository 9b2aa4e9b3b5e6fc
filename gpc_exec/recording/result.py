"""Everything that is known of a flight, for its summary, its files and its report."""

from dataclasses import dataclass

from gpc_exec.recording.history import History
from gpc_exec.recording.telemetry import Burn, Waypoint
from gpc_exec.scheduler import Alarm, Process, Slice
from scenarios.schema import Scenario
from scenarios.timescales import Epoch


@dataclass(frozen=True)
class Result:
    """Times are seconds from the start, except in the executive's objects, which use µs."""

    scenario: Scenario
    epoch: Epoch
    target_name: str
    outcome: str
    """arrived, missed, completed or timeout; stopped if the flight is not over."""
    simulated_s: float
    wall_s: float
    host_lateness_s: float | None
    """How far a paced flight fell behind the wall clock, at worst."""
    digest: str
    history: History
    burns: list[Burn]
    waypoints: list[Waypoint]
    arrival: Waypoint | None
    log: list[tuple[float, str]]
    """The crew's notes and keystrokes."""
    alarms: list[Alarm]
    processes: list[Process]
    """The GPC's tasks, highest priority first."""
    timeline: list[Slice]
    unmet_at_end: list[str]
    """Those of the scenario's `at_end` conditions that are false."""

    @property
    def overruns(self) -> int:
        return sum(process.overruns for process in self.processes)
