"""The part of the simulation for a flight that begins with the ground's phasing burns."""

from collections.abc import Collection
from typing import Any

import numpy as np

from gpc_exec.flight.actions import Note, Uplink
from gpc_exec.flight.downlists import PLANNED_CHASE
from gpc_exec.flight.table import Table
from gpc_exec.scheduler import SECOND
from gpc_exec.surroundings.simulation.part import Do, Part, Stage
from principal_functions.numerics.arrays import Array
from scenarios.planning.flight_dynamics import FlightDynamics, Go, Load, Remark
from scenarios.planning.limits import KEEP_OUT
from scenarios.planning.model import Unplannable
from scenarios.planning.preflight import preflight_plan, target_drag
from scenarios.planning.summary import planned_burns
from scenarios.setup.start import tracked
from scenarios.text.measures import US, units_of
from sops.simulation.world import STEP

_PATH_STEP = 120.0


class GroundPhasing(Part):
    def __init__(self, stage: Stage) -> None:
        self.plan = plan = stage.plan
        self.world = stage.world
        scenario, self._clock = plan.scenario, stage.clock
        assert scenario.phasing is not None
        self._phasing = scenario.phasing
        states = plan.start.ground_orbiter, plan.start.ground_target
        try:
            self._planned = preflight_plan(scenario, plan.epoch, *states, plan.iloads)
        except Unplannable as refusal:
            key = ["phasing", *refusal.key_in(self._phasing)]
            raise plan.source.error(key, str(refusal)) from None
        self._officer = FlightDynamics(
            self._planned, self._fix, stage.bus.downlist, scenario.met, target_drag(plan.iloads)
        )
        self._path = self._planned.path(_PATH_STEP)
        self._path_table = Table({}, ("behind", "below"))
        self.tables = {PLANNED_CHASE: self._path_table}
        for checklist in plan.crew.checklists:
            if checklist.name in (self._phasing.burn_checklist, *self._phasing.onboard_checklists):
                checklist.position = len(checklist.lines)  # Until the ground calls for it.

    def sample(self, time: float) -> None:
        """The planned path is recorded as its time comes, so that a log carries it too."""
        row = len(self._path_table)
        if row < len(self._path) and time >= (position := self._path[row]).time:
            planned = self._planned
            self._path_table.add_row(time, planned.behind(position), planned.below(position))

    def after_crew(self, do: Do, is_manual: bool) -> None:
        if self._clock.now < self._officer.due * SECOND or self._clock.halted:
            return
        for word in self._officer.attend():
            match word:
                case Remark(text, burn):
                    do(Note(text, burn))
                case Load(op_code, values):
                    do(Uplink(op_code, values))
                case Go(True):
                    self._begin(self._phasing.onboard_checklists)
                case Go(False):
                    self._begin([self._phasing.burn_checklist])

    def _begin(self, names: Collection[str]) -> None:
        for checklist in self.plan.crew.checklists:
            if checklist.name in names:
                checklist.position = 0

    def _fix(self, number: int) -> tuple[float, Array, Array]:
        orbiter, target = np.hstack([self.world.r, self.world.v])
        return self.world.steps * STEP, *tracked(self.plan.scenario, orbiter, target, number)

    def totals(self) -> dict[str, Any]:
        burns = {burn.pop("name"): burn for burn in planned_burns(self._planned)}
        figures = {"planned_dv_fps": round(self._planned.cost, 3), "planned": burns}
        is_close = self._planned.closest_pass.distance < KEEP_OUT
        with units_of(US):  # A log stores these words.
            close_pass = [f"the ground's plan {self._planned.describe_pass()}"] if is_close else []
        return {"phasing": figures | {"warnings": [*close_pass, *self._officer.warnings]}}

    def snapshot(self) -> dict[str, Any]:
        return {"flight_dynamics": self._officer.snapshot()}

    def restore(self, state: dict[str, Any]) -> None:
        self._officer.restore(state["flight_dynamics"])
