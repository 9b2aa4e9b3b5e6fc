"""A flight: the GPC, the true world and the scripted crew, on one clock."""

import itertools
import math
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Self

import numpy as np

from compool import Compool
from gpc_exec.computer import Computer
from gpc_exec.outputs import write_outputs
from gpc_exec.recording.history import Track, make_history
from gpc_exec.recording.result import Result
from gpc_exec.recording.summary import summarise
from gpc_exec.recording.table import Table
from gpc_exec.recording.telemetry import Telemetry, Waypoint, triple
from gpc_exec.scheduler import SECOND, Event, Executive, Pacer, microseconds, period
from gpc_exec.user_tasks import optional_time
from principal_functions.displays.grammar import split_commands
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from principal_functions.numerics.jit import compile_kernels
from scenarios.catalogue import DEFAULT_SCENARIO
from scenarios.flight_plan import plan_flight
from scenarios.loader import Source, StrPath, load_scenario
from scenarios.schema import Scenario, Step
from sops.simulation.frames import curvilinear_position
from sops.simulation.world import STEP, World

MAX_PRIORITY = 255
_PROGRESS_STRIDE = 60 * SECOND


class Mission:
    """Make one with `Mission.load`. Times are seconds from the start of the flight."""

    def __init__(
        self, scenario: Scenario, source: Source, on_compile: Callable[[], None] | None = None
    ) -> None:
        self.pool = Compool()
        """COMPOOL: `pool["R_FILT"]`, or `pool.nav.r_filt`."""
        self._executive = Executive()
        compiling = partial(compile_kernels, on_compile)
        self._plan = plan = plan_flight(scenario, source, self.pool, lambda: self.time, compiling)
        self._computer = Computer(self._executive, self.pool, plan.iloads, plan.epoch.gmt)
        start, mass = plan.start, scenario.orbiter.weight / plan.iloads.g_2_fps2
        self._world = world = World(
            start.environment,
            start.orbiter,
            start.target,
            mass,
            scenario.seed,
            self.pool.cmd,
            self._computer.raw,
        )
        self._truth = Table({"r": world.r.ravel(), "v": world.v.ravel()}, ["time"])
        self._telemetry = Telemetry(self._computer, scenario.met)
        self._end = microseconds(scenario.duration)
        self._arrival: Waypoint | None = None
        self._wall_s = 0.0
        self._host_lateness_s: float | None = None

        self._outside("WORLD", world.step, 3, STEP, first=STEP)
        self._outside("RECORDER", self._record, 2, plan.iloads.dt_nav_state_prop)
        self._outside("CREW", self._attend, 1, GUIDANCE_PERIOD)

    @classmethod
    def load(
        cls,
        scenario: StrPath = DEFAULT_SCENARIO,
        *,
        seed: int | None = None,
        target: StrPath | None = None,
        epoch: str | None = None,
        iloads: StrPath | None = None,
        overrides: Mapping[str, object] | Sequence[str] = (),
        on_compile: Callable[[], None] | None = None,
    ) -> Self:
        """Prepare a bundled scenario or a YAML file. Bad input raises InputError.

        `target` is an OEM, OPM or TLE, `epoch` the start in UTC, and `iloads` an I-load file.
        `overrides` maps dotted scenario keys to values, or lists KEY=VALUE texts. `on_compile`
        is called if the kernels must first be compiled.
        """
        values: dict[str, tuple[object, str]] = {}
        if isinstance(overrides, Mapping):
            values, overrides = {key: (value, key) for key, value in overrides.items()}, ()
        for key, option, value in (
            ("seed", "seed", seed),
            ("target.file", "target", target and str(target)),
            ("epoch", "epoch", epoch),
            ("iload_file", "iloads", iloads and str(iloads)),
        ):
            if value is not None:
                values[key] = value, f"--{option}"
        settings = [overrides] if isinstance(overrides, str) else overrides
        return cls(*load_scenario(scenario, settings, values), on_compile)

    @property
    def time(self) -> float:
        return self._executive.now / SECOND

    @property
    def duration(self) -> float:
        """When the flight gives up, if the crew has not ended it."""
        return self._plan.scenario.duration

    @property
    def finished(self) -> bool:
        return self._executive.halted or self._executive.now >= self._end

    def run(
        self,
        until: float | None = None,
        *,
        realtime: float | None = None,
        on_progress: Callable[[float], None] | None = None,
    ) -> None:
        """Fly to the end, or to `until`; at `realtime` times the wall clock if that is given."""
        executive = self._executive
        end = self._end if until is None else min(microseconds(until), self._end)
        pacer = None if realtime is None else Pacer(executive, realtime)
        stride = _PROGRESS_STRIDE if realtime is None else max(microseconds(realtime / 10), 1)
        while executive.now < end and not executive.halted:
            began = time.perf_counter()
            (pacer or executive).run(min(end, executive.now + stride))
            self._wall_s += time.perf_counter() - began
            if on_progress is not None:
                on_progress(self.time)
        if pacer is not None:
            self._host_lateness_s = max(self._host_lateness_s or 0.0, pacer.worst_lateness)

    def step(self) -> str | None:
        """Run the GPC through its next dispatch. Returns the task's name, or None at the end."""
        while process := self._executive.step(self._end):
            if not process.external:
                return process.name
        return None

    def keys(self, keystrokes: str) -> None:
        """Type on the keyboard, such as "SPEC 33 PRO ITEM 1 EXEC". It reads a command a cycle."""
        self._type(split_commands(keystrokes))

    def schedule(
        self,
        task: Callable[[Compool], object],
        *,
        priority: int = 40,
        cost: float = 0.001,
        name: str | None = None,
        at: float | None = None,
        in_: float | None = None,
        on: Event | None = None,
        every: float | None = None,
        after: float | None = None,
        while_: Event | None = None,
        until: Event | float | None = None,
    ) -> str:
        """Run `task(pool)` on the GPC, by the HAL/S SCHEDULE. Returns the task's name.

        `cost` is the GPC time of one cycle, or of each step if the task is a generator.
        """
        if not 1 <= priority <= MAX_PRIORITY:
            raise ValueError(f"a priority is from 1 to {MAX_PRIORITY}, not {priority}")
        executive = self._executive
        if name is None:
            stem = getattr(task, "__name__", "task")
            names = itertools.chain([stem], (f"{stem}_{n}" for n in itertools.count(2)))
            name = next(free for free in names if free not in executive.processes)
        executive.declare(
            name, partial(task, self.pool), priority=priority, cost=microseconds(cost)
        )
        try:
            executive.schedule(
                name,
                at=optional_time(at),
                in_=optional_time(in_),
                on=on,
                every=optional_time(every),
                after=optional_time(after),
                while_=while_,
                until=until if isinstance(until, Event) else optional_time(until),
            )
        except ValueError:
            del executive.processes[name]
            raise
        return name

    def cancel(self, name: str) -> None:
        """Start no more cycles of a task. One that has begun finishes."""
        self._executive.cancel(name)

    def terminate(self, name: str) -> None:
        """Stop a task at once."""
        self._executive.terminate(name)

    def set_event(self, event: Event, value: bool = True) -> None:
        (self._executive.set if value else self._executive.reset)(event)

    def signal(self, event: Event) -> None:
        """Release whatever waits for an event, and leave it false."""
        self._executive.signal(event)

    def summary(self) -> dict[str, Any]:
        """The flight so far, as summary.json holds it."""
        return summarise(self._result())

    def save(self, folder: StrPath, *, force: bool = False) -> list[Path]:
        """Write the summary, report, telemetry and ephemerides. Returns the files."""
        return write_outputs(self._result(), Path(folder), force)

    def _outside(
        self, name: str, task: Callable[[], None], rank: int, every: float, first: float = 0.0
    ) -> None:
        """What is not the GPC costs it nothing, and comes before it in each cycle."""
        self._executive.declare(name, task, priority=MAX_PRIORITY + rank, external=True)
        self._executive.schedule(name, at=microseconds(first), every=period(every))

    def _record(self) -> None:
        self._truth.add_row(self.time)
        self._telemetry.sample()

    def _attend(self) -> None:
        self._telemetry.watch()
        self._plan.crew.act(self._take_step)

    def _take_step(self, step: Step, commands: list[str]) -> None:
        telemetry = self._telemetry
        if step.note or step.burn:
            telemetry.log.append((self.time, step.note or f"Prepare {step.burn}"))
        telemetry.next_burn_name = step.burn or telemetry.next_burn_name
        self._type(commands)
        if step.aim is not None:
            orbiter, target = np.hstack([self._world.r, self._world.v])
            position = triple(curvilinear_position(target, orbiter))
            name = step.note or f"Aim point {len(telemetry.waypoints) + 1}"
            telemetry.waypoints.append(Waypoint(name, self.time, position, step.aim))
        if step.end:
            self._arrival = None if step.aim is None else telemetry.waypoints[-1]
            self._executive.halt()

    def _type(self, commands: list[str]) -> None:
        if commands:
            self.pool.keyboard.key_queue.extend(commands)
            self._telemetry.log.append((self.time, ", ".join(commands)))

    def _outcome(self) -> str:
        if not self.finished:
            return "stopped"
        if self._arrival is not None:
            miss = math.dist(self._arrival.position, self._arrival.aim)
            return "arrived" if miss <= self._plan.scenario.expect.miss else "missed"
        return "completed" if self._executive.halted or not self._plan.crew.has_end else "timeout"

    def _true_track(self) -> Track:
        r, v, times = self._truth.columns().values()
        now = round(self._world.steps * STEP, 6)
        if not len(times) or now > times[-1]:
            r, v = np.vstack([r, self._world.r.ravel()]), np.vstack([v, self._world.v.ravel()])
            times = np.append(times, now)
        return Track(times, np.hstack([r[:, :3], v[:, :3]]), np.hstack([r[:, 3:], v[:, 3:]]))

    def _result(self) -> Result:
        plan, telemetry, executive = self._plan, self._telemetry, self._executive
        processes = [process for process in executive.processes.values() if not process.external]
        return Result(
            scenario=plan.scenario,
            epoch=plan.epoch,
            target_name=plan.target_name,
            outcome=self._outcome(),
            simulated_s=self.time,
            wall_s=self._wall_s,
            host_lateness_s=self._host_lateness_s,
            digest=telemetry.digest(),
            history=make_history(
                telemetry.flight, telemetry.cpu, self._true_track(), plan.epoch.gmt
            ),
            burns=telemetry.burns,
            waypoints=telemetry.waypoints,
            arrival=self._arrival,
            log=telemetry.log,
            alarms=list(executive.alarms),
            processes=sorted(processes, key=lambda process: -process.priority),
            timeline=telemetry.timeline,
            unmet_at_end=[text for text, value in plan.at_end.items() if not value.read()],
        )
