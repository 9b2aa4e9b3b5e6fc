"""The simulated surroundings: the true world, and the scripted crew."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gpc_exec.computer.computer import Computer
from gpc_exec.flight.actions import Action, Aim, End, Fault, Uplink, cockpit_actions
from gpc_exec.flight.surroundings import Surroundings, Verdict
from gpc_exec.flight.table import Table
from gpc_exec.flight.telemetry import TRUE_ORBITS, triple
from gpc_exec.scheduler import microseconds
from gpc_exec.surroundings.model_limits import ending_outside_models
from principal_functions.numerics.arrays import Matrix
from scenarios.flight_plan import FlightPlan
from scenarios.schema.faults import parse_fault
from scenarios.schema.scenario import Step
from sops.simulation.faults import Faults
from sops.simulation.frames import curvilinear_position
from sops.simulation.world import STEP, World

_STEPS_BETWEEN_LOOKS = 24
"""How often the orbits are held against the models' limits. In that time a decay falls 1 km."""


class Simulation(Surroundings):
    def __init__(self, plan: FlightPlan, computer: Computer) -> None:
        scenario, start = plan.scenario, plan.start
        self.plan = plan
        self.world = world = World(
            start.environment,
            start.orbiter,
            start.target,
            scenario.orbiter.weight / plan.iloads.g_2_fps2,
            scenario.seed,
            computer.pool.cmd,
            computer.raw,
        )
        self._plain_step = world.step
        self._step_world: Callable[[], None] = self._plain_step
        """Sensor faults spoil whatever samples this makes."""
        mark_interval = plan.iloads.dt_nav_state_prop * plan.iloads.n_cycle_sub
        self.faults = Faults(world, computer.raw, mark_interval)
        self.end = microseconds(scenario.duration)
        self.outcome_at_end = "timeout" if plan.crew.has_end else "completed"
        self._orbits = Table({"r": world.r.ravel(), "v": world.v.ravel()})
        self._aims = 0
        self._pole = start.environment[0].m50_to_earth[2].tolist()
        plan.truth.watch(world, self._orbits.rows)

    @property
    def tables(self) -> dict[str, Table]:
        return {TRUE_ORBITS: self._orbits}

    def step(self) -> None:
        if self.faults.standing:
            self.faults.step(self._step_world)
        else:
            self._step_world()

    def steady_step(self, count: int) -> tuple[Callable[[], None], ...] | None:
        if self._step_world is not self._plain_step or self.faults.standing:
            return None
        return self.world.steady_step(count)

    def inject(self, fault: str) -> None:
        self.faults.inject(parse_fault(fault))

    def sample(self, time: float) -> None:
        self._orbits.add_row(time)

    def attend(self, do: Callable[[Action], None]) -> None:
        plan = self.plan
        if not self.world.steps % _STEPS_BETWEEN_LOOKS and (ending := self._outside_models()):
            do(ending)
            return
        for step, commands in plan.crew.steps_due(self.is_manual):
            plan.checks.make(step, self.world.steps * STEP)
            if step.uplink:
                do(Uplink(*plan.ground.formatted(step.uplink, plan.epoch, plan.iloads)))
            if step.fault:
                do(Fault(step.fault))
            for action in cockpit_actions(step, commands) + self._judged(step):
                do(action)

    def _outside_models(self) -> End | None:
        (r, r_target), (v, v_target) = self.world.r.tolist(), self.world.v.tolist()
        orbiter = ending_outside_models("Orbiter", r, v, self._pole)
        return orbiter or ending_outside_models("target", r_target, v_target, self._pole)

    def next_steps(self) -> dict[str, Step]:
        return {c.name: c.next_line.step for c in self.plan.crew.checklists if c.next_line}

    def skip(self, checklist: str) -> None:
        for c in self.plan.crew.checklists:
            if c.name == checklist and c.next_line:
                c.position += c.next_line.span

    def _judged(self, step: Step) -> list[Action]:
        if step.aim is None:
            return [End("completed")] if step.end else []
        orbiter, target = np.hstack([self.world.r, self.world.v])
        position = triple(curvilinear_position(target, orbiter))
        self._aims += 1
        aim = Aim(step.note or f"Aim point {self._aims}", position, step.aim)
        is_close = math.dist(position, step.aim) <= self.plan.scenario.expect.miss
        return [aim, End("arrived" if is_close else "missed", True)] if step.end else [aim]

    def true_states(self) -> tuple[float, Matrix, Matrix]:
        return round(self.world.steps * STEP, 6), self.world.r, self.world.v

    def verdict(self, is_over: bool) -> Verdict:
        orbits, rows, now = self._orbits, len(self._orbits), round(self.world.steps * STEP, 6)
        if not rows or now > orbits.rows(rows - 1)[0, 0]:
            orbits.add_row(now)  # So that the track reaches the present.
        truth = {topic: table.columns() for topic, table in self.tables.items()}
        orbits.cut_to(rows)
        checks = self.plan.checks
        at_end = checks.at_end(self.plan.crew.steps_left) if is_over else []
        return Verdict(truth, shortfalls=checks.failures + at_end)

    def snapshot(self) -> dict[str, Any]:
        return {
            "world": self.world.snapshot(),
            "faults": self.faults.snapshot(),
            "crew": self.plan.crew.places,
            "aims": self._aims,
            "failed_checks": list(self.plan.checks.failures),
        }

    def restore(self, state: dict[str, Any]) -> None:
        self.world.restore(state["world"])
        self.faults.restore(state["faults"])
        self.plan.checks.failures = list(state["failed_checks"])
        self.plan.crew.places, self._aims = state["crew"], state["aims"]
