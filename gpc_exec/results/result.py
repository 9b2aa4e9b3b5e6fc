"""Everything that is known of a flight, for its summary, its files and its report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gpc_exec.flight.actions import End
from gpc_exec.flight.downlists import IMUS
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.table import Columns, padded
from gpc_exec.flight.telemetry import Burn, Lock, Waypoint
from gpc_exec.flight.user_code import Part
from gpc_exec.results.history import History, make_history
from gpc_exec.results.imu_findings import imu_findings
from gpc_exec.scheduler import Alarm, Executive, Process
from iloads import ILoads
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import Scenario
from scenarios.text.formatting import date_and_time


@dataclass(frozen=True)
class Result:
    """Times are seconds from the start, except in the executive's objects, which use µs."""

    scenario: Scenario
    iloads: ILoads
    overrides: Sequence[str]
    """What the user changed in it, each as KEY=VALUE."""
    epoch: Epoch
    target_name: str
    target_radius: float
    outcome: str
    """A scenarios.schema.scenario.Outcome; outside_models; or stopped, if it is not over."""
    simulated_s: float
    wall_s: float
    host_lateness_s: float | None
    """How far a paced flight fell behind the wall clock, at worst."""
    digest: str
    tables: Mapping[str, Columns]
    """Everything that was recorded, by its topic in the log."""
    history: History
    burns: list[Burn]
    waypoints: list[Waypoint]
    arrival: Waypoint | None
    log: list[tuple[float, str]]
    """The crew's notes and keystrokes."""
    locks: list[Lock]
    alarms: list[Alarm]
    processes: list[Process]
    """The GPC's tasks, highest priority first."""
    executive: Executive
    """For its history of who had the CPU."""
    first_targeting: int | None
    findings: Mapping[str, Any]
    """Further keys for the summary, from the flight's surroundings."""
    shortfalls: list[str]
    """Failures that only the flight's surroundings can see."""
    is_replay: bool
    """A replay is not judged by its scenario's expectations, for the world cannot answer it."""
    original: History | None
    """For a replay that differs from its log, the flight as it was recorded."""
    user_code: Mapping[str, Part]
    task_warnings: list[str]
    """The user's navigator and targeter, by role."""

    @property
    def overruns(self) -> int:
        return sum(process.overruns for process in self.processes)

    @property
    def spans_dates(self) -> bool:
        """If so, a time of day needs its date."""
        return self.epoch.iso()[:10] != (self.epoch + self.simulated_s).iso()[:10]

    def utc(self, time: float) -> str:
        return date_and_time((self.epoch + time).iso())


def result_of(flight: Flight) -> Result:
    """The flight so far. It can still go on."""
    setup, telemetry, computers = flight.setup, flight.telemetry, flight.computers
    executive = computers.leader.executive
    executive.catch_up()
    if flight.recorder is not None:
        flight.recorder.flush()
    verdict, ending = flight.surroundings.verdict(flight.finished), flight.ending or End("")
    tables = telemetry.columns() | verdict.truth | flight.user_code.columns()
    tables |= flight.surroundings.reference
    original = {
        topic: padded(columns, flight.tables[topic].layout) if topic in flight.tables else columns
        for topic, columns in (verdict.original or {}).items()
    }
    imus = imu_findings(
        setup.iloads.imu_units, tables.get(IMUS.topic), flight.pool.imus, setup.epoch.gmt
    )
    return Result(
        scenario=setup.scenario,
        iloads=setup.iloads,
        overrides=setup.overrides,
        epoch=setup.epoch,
        target_name=setup.target_name,
        target_radius=setup.target_radius,
        outcome=flight.outcome,
        simulated_s=flight.time,
        wall_s=flight.wall_s,
        host_lateness_s=flight.host_lateness_s,
        digest=telemetry.digest(),
        tables=tables,
        history=make_history(tables),
        burns=telemetry.burns,
        waypoints=telemetry.waypoints,
        arrival=telemetry.waypoints[-1] if ending.is_arrival else None,
        log=telemetry.log,
        locks=telemetry.locks,
        alarms=flight.clock.alarms,
        processes=sorted(executive.processes.values(), key=lambda process: -process.priority),
        executive=executive,
        first_targeting=telemetry.first_targeting,
        findings=flight.surroundings.totals()
        | ending.findings
        | verdict.findings
        | {"computers": computers.findings(), "imus": imus},
        shortfalls=verdict.shortfalls,
        is_replay=flight.surroundings.is_replay,
        original=make_history(original) if original else None,
        user_code=flight.user_code.parts,
        task_warnings=list(flight.own_tasks.warnings.values()),
    )
