"""A log as the GPC's surroundings: its samples and its crew's actions, each at its own time."""

import hashlib
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from compool import Compool
from gpc_exec.flight.actions import Action, Assignment, Controls, Declare, Keys, UserCall
from gpc_exec.flight.bus import Bus
from gpc_exec.flight.clock import Clock
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.surroundings import Surroundings, Verdict
from gpc_exec.flight.table import Columns, split_columns
from gpc_exec.flight.telemetry import CPU, NAVIGATION, TRUE_ORBITS
from gpc_exec.flight.timeline import Intervention
from gpc_exec.scheduler import SECOND
from gpc_exec.storage.log.reader import Log
from gpc_exec.storage.provenance import damage_named
from gpc_exec.surroundings.playback.comparison import Comparison
from gpc_exec.surroundings.playback.judgement import judged
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Matrix, record_dtype
from principal_functions.numerics.vectors import copy_into
from sops.samples import CHANNELS, SPANS, RawSamples

_BLOCK = 3000
"""Sensor cycles that are read at a time."""
_FRAMES = record_dtype(("row", int), ("frames", float, (_BLOCK, len(RawSamples().frame))))


def replayed_flight(log: Log, what_if: Setup | None = None) -> tuple[Flight, list[Intervention]]:
    """The flight at its start, and what its user did to it."""
    scratch = Compool()
    with damage_named(log.name, "an action in the log", log.provenance):
        for _, _, action in log.actions:
            if isinstance(action, Assignment):
                scratch[action.name] = action.value
            elif isinstance(action, Declare):
                scratch.check_declaration(action.name, action.value)
                scratch.own.add(**vars(action))
    flight = Flight(what_if or log.setup, partial(Playback, log, what_if is not None))
    return flight, [Intervention(a.time, a.action, True) for a in log.actions if not a.by_crew]


class Playback(Surroundings):
    is_replay = True
    comparison: Comparison

    def __init__(self, log: Log, is_what_if: bool, bus: Bus, clock: Clock) -> None:
        self.log, self.comparison, self._is_what_if = log, Comparison(log.series), is_what_if
        # A cut log has the outputs of its last instant too, so that instant must be flown.
        self.end = log.until + (log.ending is None and log.until > 0)
        self.outcome_at_end = log.ending["outcome"] if log.ending else "stopped"
        self._clock, self._frame = clock, bus.samples.frame
        self._crew: dict[int, list[Action]] = defaultdict(list)
        for time, by_crew, action in log.actions:
            if by_crew and not isinstance(action, UserCall):
                self._crew[time].append(action)
        record = np.zeros(1, _FRAMES)
        self._block, self._frames = record[0], record["frames"][0]
        self._step = Call(_next_frame, record, bus.samples).then(self._read_on)
        self._read_on()

    def step_calls(self) -> list[Call]:
        return [self._step]

    def _read_on(self) -> None:
        """A sample stays on the bus until the next one is delivered."""
        cycles = (self._clock.now // SENSOR_CYCLE + np.arange(_BLOCK)) * SENSOR_CYCLE
        self._block.row, self._frames[:] = 0, self._frame
        samples = self.log.samples(int(cycles[0]) - SENSOR_CYCLE + 1, int(cycles[-1]))
        for sensor in samples.keys() & CHANNELS.keys():
            layout, times, rows = samples[sensor]
            latest = np.searchsorted(times, cycles, "right") - 1
            logged, has_come = split_columns(layout, rows[latest[latest >= 0]]), latest >= 0
            for column, field in enumerate(CHANNELS[sensor], SPANS[sensor].start):
                self._frames[has_come, column] = logged.get(field, 0.0)
        self._step()

    def attend(self, do: Callable[[Action], None]) -> None:
        for action in self._crew.get(self._clock.now, ()):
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
        is_over = self._clock.halted or self._clock.now >= self.end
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
        if is_over and TRUE_ORBITS in truth:
            truth[TRUE_ORBITS] = self._to_the_end(truth[TRUE_ORBITS])
        has_original = findings["first_divergence"] and {NAVIGATION, CPU} <= recorded.keys()
        return Verdict(truth, findings, shortfalls, recorded if has_original else None)

    def _to_the_end(self, orbits: Columns) -> Columns:
        """A flight ends between two samples, and that is often its closest approach."""
        last = (self.log.ending or {}).get("true_states")
        if not last or not len(orbits["time"]) or last[0] <= orbits["time"][-1]:
            return orbits
        time, r, v = last
        row = {"time": [time], "r": np.reshape(r, (1, 6)), "v": np.reshape(v, (1, 6))}
        return {name: np.concatenate([orbits[name], row[name]]) for name in row}

    def _so_far(self, columns: Columns) -> Columns:
        count = np.searchsorted(columns["time"], self._clock.now / SECOND, "right")
        return {name: values[:count] for name, values in columns.items()}

    def snapshot(self) -> dict[str, Any]:
        return {}

    def restore(self, state: dict[str, Any]) -> None:
        self._block.row = _BLOCK


@fusable
def _next_frame(record: Annotated[NDArray[Any], _FRAMES, 1], samples: RawSamples) -> bool:
    """True, with nothing done, if the block is used up."""
    block = record[0]
    if block.row == _BLOCK:
        return True
    copy_into(samples.frame, block.frames[block.row])
    block.row += 1
    return False
