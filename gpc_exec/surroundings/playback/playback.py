"""A log as the GPC's surroundings: its samples and its crew's actions, each at its own time."""

import hashlib
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from compool import Compool
from gpc_exec.computer.computer import Computer
from gpc_exec.flight.actions import Action, Assignment, Controls, Keys, UserCall
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.flight.surroundings import Surroundings, Verdict
from gpc_exec.flight.table import Columns, split_columns
from gpc_exec.flight.telemetry import CPU, NAVIGATION, TRUE_ORBITS
from gpc_exec.flight.timeline import Intervention
from gpc_exec.scheduler import SECOND, Executive
from gpc_exec.storage.log.reader import Log
from gpc_exec.storage.provenance import damage_named
from gpc_exec.surroundings.playback.comparison import Comparison
from gpc_exec.surroundings.playback.judgement import judged
from iloads import ILoads
from principal_functions.numerics.arrays import Matrix
from sops.samples import CHANNELS, SPANS

_BLOCK = 3000
"""Sensor cycles that are read at a time."""


def replayed_flight(log: Log, iloads: ILoads | None = None) -> tuple[Flight, list[Intervention]]:
    """The flight at its start, and what its user did to it. Other `iloads` make it a what-if."""
    setup = replace(log.setup, iloads=iloads or log.setup.iloads)
    computer = Computer(Executive(), Compool(), setup.iloads, setup.epoch.gmt)
    scratch = Compool()
    with damage_named(log.name, "an action in the log", log.provenance):
        for _, _, action in log.actions:
            if isinstance(action, Assignment):
                scratch[action.name] = action.value
    flight = Flight(setup, computer, Playback(log, computer, is_what_if=iloads is not None))
    return flight, [Intervention(a.time, a.action, True) for a in log.actions if not a.by_crew]


class Playback(Surroundings):
    is_replay = True
    comparison: Comparison

    def __init__(self, log: Log, computer: Computer, is_what_if: bool) -> None:
        self.log, self.comparison, self._is_what_if = log, Comparison(log.series), is_what_if
        # A cut log has the outputs of its last instant too, so that instant must be flown.
        self.end = log.until + (log.ending is None and log.until > 0)
        self.outcome_at_end = log.ending["outcome"] if log.ending else "stopped"
        self._executive, self._frame = computer.executive, computer.raw.frame
        self._crew: dict[int, list[Action]] = defaultdict(list)
        for time, by_crew, action in log.actions:
            if by_crew and not isinstance(action, UserCall):
                self._crew[time].append(action)
        self._first_cycle, self._frames = 0, np.empty((0, 0))
        self.step()

    def step(self) -> None:
        cycle = self._executive.now // SENSOR_CYCLE
        if not 0 <= cycle - self._first_cycle < len(self._frames):
            self._read_from(cycle)
        self._frame[:] = self._frames[cycle - self._first_cycle]

    def _read_from(self, cycle: int) -> None:
        """A sample stays in the GPC's buffer until the next one is delivered."""
        cycles = (cycle + np.arange(_BLOCK)) * SENSOR_CYCLE
        self._first_cycle, self._frames = cycle, np.tile(self._frame, (_BLOCK, 1))
        samples = self.log.samples(int(cycles[0]) - SENSOR_CYCLE + 1, int(cycles[-1]))
        for sensor in samples.keys() & CHANNELS.keys():
            layout, times, rows = samples[sensor]
            latest = np.searchsorted(times, cycles, "right") - 1
            logged, has_come = split_columns(layout, rows[latest[latest >= 0]]), latest >= 0
            for column, field in enumerate(CHANNELS[sensor], SPANS[sensor].start):
                self._frames[has_come, column] = logged.get(field, 0.0)

    def attend(self, do: Callable[[Action], None]) -> None:
        for action in self._crew.get(self._executive.now, ()):
            if not (self.is_manual and isinstance(action, Keys | Controls)):
                do(action)

    def true_states(self) -> tuple[float, Matrix, Matrix] | None:
        if (series := self.log.series.get(TRUE_ORBITS)) is None:
            return None
        orbits = self._so_far(split_columns(series.layout, series.rows))
        if not len(times := orbits["time"]):
            return None
        return float(times[-1]), orbits["r"][-1].reshape(2, 3), orbits["v"][-1].reshape(2, 3)

    def missing_code(self) -> list[str]:
        names = {a.role: a.name for _, _, a in self.log.actions if isinstance(a, UserCall)}
        return [
            f"the log was flown with the {role} {name}, which a log cannot hold, so this replay "
            f"has the Shuttle's own; give it again with --with or use_{role}"
            for role, name in names.items()
            if role not in self.user_roles
        ]

    def totals(self) -> dict[str, Any]:
        is_over = self._executive.halted or self._executive.now >= self.end
        return dict((self.log.ending or {}).get("totals", {})) if is_over else {}

    def fingerprint(self) -> str:
        digest = hashlib.sha256()
        for topic in sorted(self.log.series):
            digest.update(self.log.series[topic].rows.tobytes())
        return digest.hexdigest()

    def verdict(self, is_over: bool) -> Verdict:
        is_what_if = self._is_what_if or bool(self.user_roles)
        findings, shortfalls = judged(self.log, self.comparison, is_what_if, is_over)
        shortfalls = self.missing_code() + shortfalls
        recorded = {t: split_columns(s.layout, s.rows) for t, s in self.log.series.items()}
        truth = {t: self._so_far(c) for t, c in recorded.items() if t.startswith("/truth/")}
        has_original = findings["first_divergence"] and {NAVIGATION, CPU} <= recorded.keys()
        return Verdict(truth, findings, shortfalls, recorded if has_original else None)

    def _so_far(self, columns: Columns) -> Columns:
        count = np.searchsorted(columns["time"], self._executive.now / SECOND, "right")
        return {name: values[:count] for name, values in columns.items()}

    def snapshot(self) -> dict[str, Any]:
        return {}

    def restore(self, state: dict[str, Any]) -> None:
        self._frames = np.empty((0, 0))
