"""The GPC and its surroundings on one clock, watched by telemetry and perhaps a recorder."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from gpc_exec.computer.computer import Computer
from gpc_exec.flight.actions import (
    Action,
    Aim,
    Assignment,
    Cancel,
    Controls,
    End,
    Fault,
    Handover,
    Keys,
    Note,
    Skip,
    Uplink,
    action_data,
)
from gpc_exec.flight.downlists import loaded_downlists
from gpc_exec.flight.recorder import Recorder, Sink
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.surroundings import Surroundings
from gpc_exec.flight.table import Table
from gpc_exec.flight.telemetry import Telemetry, Waypoint
from gpc_exec.flight.user_code import UserCode
from gpc_exec.scheduler import SECOND, microseconds, period, snapshot
from principal_functions.autopilot.controls import parse_control, split_controls
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from scenarios.schema.faults import fault_text
from scenarios.schema.jets import NO_JETS, is_jet_fault
from scenarios.text.errors import InputError
from sops.samples import SENSOR_PERIOD

MAX_PRIORITY = 255


class Flight:
    def __init__(self, setup: Setup, computer: Computer, surroundings: Surroundings) -> None:
        self.setup, self.computer, self.surroundings = setup, computer, surroundings
        self.pool, self.executive = computer.pool, computer.executive
        self.telemetry = Telemetry(computer, setup.scenario.met)
        self.recorder: Recorder | None = None
        self.wall_s = 0.0
        self.host_lateness_s: float | None = None
        self.ending: End | None = None
        self.user_code = UserCode()

        self._outside("WORLD", surroundings.step, 3, SENSOR_PERIOD, first=SENSOR_PERIOD)
        self._outside("TELEMETRY", self._sample, 2, setup.iloads.dt_nav_state_prop)
        self._outside("CREW", self._attend, 1, GUIDANCE_PERIOD)
        for rank, downlist in enumerate(loaded_downlists(setup.iloads), 4):
            sample = self.telemetry.add_downlist(downlist)
            self._outside(downlist.process, sample, rank, downlist.period(setup.iloads))
        self._world = self.executive.processes["WORLD"]
        self._externals = [p for p in self.executive.processes.values() if p.external]

    @property
    def time(self) -> float:
        return self.executive.now / SECOND

    @property
    def finished(self) -> bool:
        return self.executive.halted or self.executive.now >= self.surroundings.end

    @property
    def gpc_dispatches(self) -> int:
        self.executive.catch_up()
        return self.executive.dispatches - sum([process.cycles for process in self._externals])

    @property
    def next_free_instant(self) -> int:
        """Now, or a microsecond later if something has already run now."""
        return self.executive.now + self.executive.has_just_dispatched

    @property
    def is_mid_instant(self) -> bool:
        """A breakpoint can stop it between the world's step and the telemetry's."""
        executive = self.executive
        is_outside = executive.has_just_dispatched and executive.running in self._externals
        return is_outside and not self.finished

    @property
    def tables(self) -> dict[str, Table]:
        return self.telemetry.tables | self.surroundings.tables

    def record_to(self, sink: Sink) -> None:
        """Send everything from now on to a sink. Add them all before the flight moves."""
        if self.recorder is None:
            self.recorder = Recorder(self.computer, self.tables, self._world_steps)
            self._world.task = self.recorder.recording(self.surroundings.step)
        self.recorder.sinks.append(sink)

    def do(self, action: Action, by: str = "crew") -> None:
        """Carry out an action of the scripted crew's or of the user's."""
        telemetry = self.telemetry
        match action:
            case Keys(commands):
                self.pool.keyboard.key_queue.extend(commands)
                telemetry.log.append((self.time, ", ".join(commands)))
            case Controls(commands):
                for command in commands:
                    parse_control(command)(self.pool)
                telemetry.log.append((self.time, ", ".join(commands)))
            case Assignment(name, value):
                self.pool[name] = value
                telemetry.log.append((self.time, f"{name} is set to {value}"))
            case Note(text, burn):
                telemetry.log.append((self.time, text))
                telemetry.next_burn_name = burn or telemetry.next_burn_name
            case Fault(text):
                self.surroundings.inject(text)
                telemetry.log.append((self.time, f"Fault: {text}"))
            case Uplink(op_code, values):
                self.pool.uplink.op_code, buffer = op_code, self.pool.uplink.uplink_buffer
                buffer[: len(values)], buffer[len(values) :] = values, 0.0
                telemetry.log.append((self.time, f"Uplink, OP_CODE {op_code:07b}"))
            case Handover(to_user):
                self.surroundings.is_manual = to_user
                who = "user" if to_user else "crew"
                telemetry.log.append((self.time, f"The {who} has the controls"))
            case Skip(checklist):
                self.surroundings.skip(checklist)
                telemetry.log.append((self.time, f"A step of {checklist} is skipped"))
            case Cancel(task, at_once):
                if task in self.executive.processes:  # A replay has none of the user's tasks.
                    (self.executive.terminate if at_once else self.executive.cancel)(task)
                done = "terminated" if at_once else "cancelled"
                telemetry.log.append((self.time, f"{task} is {done}"))
            case Aim(name, position, aim):
                telemetry.waypoints.append(Waypoint(name, self.time, position, aim))
            case End():
                self.ending = action
                self.executive.halt()
        if self.recorder is not None:
            time = self.executive.now if by == "crew" else self.next_free_instant
            self.recorder.note(time, {"by": by, **action_data(action)})

    def checked_fault(self, text: str) -> Fault:
        """The action for a user's text. Raises InputError if it is no fault, or cannot be one."""
        if self.surroundings.is_replay:
            raise InputError("a replay takes no faults, because its samples are already recorded")
        try:
            fault = Fault(fault_text(text))
        except ValueError as refusal:
            raise InputError(str(refusal)) from None
        if is_jet_fault(fault.text) and not self.setup.iloads.orbit_dap:
            raise InputError(NO_JETS)
        return fault

    def checked_controls(self, text: str) -> Controls:
        """The action for a user's text. Raises InputError if it works no control of this flight."""
        if not self.setup.iloads.orbit_dap:
            raise InputError(NO_JETS)
        try:
            return Controls(split_controls(text))
        except ValueError as refusal:
            raise InputError(str(refusal)) from None

    def snapshot(self) -> dict[str, Any]:
        """The whole state as plain data, with the tables' lengths for their contents."""
        return self._state_with(self.pool.snapshot())

    def deferred_snapshot(self) -> Callable[[], dict[str, Any]]:
        """What will give the snapshot of this moment. It is cheap if it is never called."""
        state, pool = self._state_with({}), self.pool.deferred_snapshot()
        return lambda: state | {"pool": pool()}

    def _state_with(self, pool: dict[str, Any]) -> dict[str, Any]:
        return {
            "executive": snapshot.snapshot(self.executive),
            "pool": pool,
            "raw": self.computer.raw.snapshot(),
            "telemetry": self.telemetry.snapshot(),
            "is_manual": self.surroundings.is_manual,
            "ending": self.ending and asdict(self.ending),
            "rows": {topic: len(table) for topic, table in self.tables.items()},
            "surroundings": self.surroundings.snapshot(),
            **self.user_code.snapshot(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        """Go back to a snapshot that was taken while no generator was suspended."""
        self.user_code.restore(state)  # First, because it may refuse.
        snapshot.restore(self.executive, state["executive"])
        self.pool.restore(state["pool"])
        self.computer.raw.restore(state["raw"])
        self.telemetry.restore(state["telemetry"])
        self.surroundings.is_manual = bool(state["is_manual"])
        self.ending = state["ending"] and End(**state["ending"])
        for topic, table in self.tables.items():
            table.cut_to(state["rows"][topic])
        self.surroundings.restore(state["surroundings"])

    def portable_state(self) -> dict[str, Any]:
        """A snapshot without what may differ between two flights that are in the same state."""
        state = self.snapshot()
        for _, alarm in state["executive"]["alarms"]:
            alarm["traceback"] = None  # It names the host's files.
        state["executive"]["events"] = [value for _, value in state["executive"]["events"] if value]
        return state

    def state_digest(self) -> str:
        """A hash of the whole state. The noise streams are in it, as their seed and position."""
        whole = self.setup.data(), self.portable_state(), self.telemetry.digest()
        return hashlib.sha256(json.dumps(whole, default=repr).encode()).hexdigest()

    @property
    def outcome(self) -> str:
        if self.ending is not None:
            return self.ending.outcome
        return self.surroundings.outcome_at_end if self.finished else "stopped"

    def _outside(
        self, name: str, task: Callable[[], None], rank: int, every: float, first: float = 0.0
    ) -> None:
        """What is not the GPC costs it nothing, and comes before it in each cycle."""
        self.executive.declare(name, task, priority=MAX_PRIORITY + rank, external=True)
        self.executive.schedule(name, at=microseconds(first), every=period(every))

    def _world_steps(self) -> int:
        self.executive.catch_up()
        return self._world.cycles

    def _sample(self) -> None:
        self.surroundings.sample(self.time)
        self.telemetry.sample()

    def _attend(self) -> None:
        self.telemetry.watch()
        self.surroundings.attend(self.do)
