"""The simulated surroundings of a flight that ends in a video docking."""

import math
from collections.abc import Callable
from typing import Any

from compool.video_docking import RING, SYSTEMS
from gpc_exec.computer.computer import Computer
from gpc_exec.flight.actions import Action, End, Note
from gpc_exec.flight.downlists import TRUE_DOCKING
from gpc_exec.flight.table import Table
from gpc_exec.scheduler import SECOND, microseconds
from gpc_exec.surroundings.simulation.simulation import Simulation
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from scenarios.flight_plan import FlightPlan
from scenarios.quantities.units import convert
from scenarios.schema.scenario import Step
from scenarios.setup.chaser_fit import mismatches
from sops.samples import VIDEO_CAMERAS
from sops.simulation.fault_table import ANY_CAMERA
from sops.simulation.video_docking.chase import Chase, Design


class DockingSimulation(Simulation):
    def __init__(self, plan: FlightPlan, computer: Computer) -> None:
        super().__init__(plan, computer)
        docking, tumble = plan.scenario.docking, plan.scenario.target.tumble
        assert docking is not None
        rates = (tumble.roll, tumble.pitch, tumble.yaw) if tumble else (0.0, 0.0, 0.0)
        parts = docking.start, docking.chaser, docking.aid, docking.camera, docking.limits
        design = Design(SYSTEMS[docking.system], *parts, rates)
        self.chase = Chase(self.world, design, plan.scenario.seed, computer.pool.cmd, computer.raw)
        self._step_world = self.chase.step
        self.outcome_at_end, self._docking, self._executive = "timeout", docking, computer.executive
        arrays = {name: self.chase.now[name] for name in ("gap", "position", "velocity")}
        self._track = Table(arrays, ("speed", "misalignment", "fuel"))

    @property
    def tables(self) -> dict[str, Table]:
        return super().tables | {TRUE_DOCKING: self._track}

    def inject(self, fault: str) -> None:
        sensor, rest = fault.split(maxsplit=1)
        own = VIDEO_CAMERAS[self.chase.design.system]
        super().inject(f"{own} {rest}" if sensor.lower() == ANY_CAMERA else fault)

    def attend(self, do: Callable[[Action], None]) -> None:
        super().attend(do)
        chase, now = self.chase, self._executive.now
        if not chase.has_begun:
            return
        if not len(self._track):
            do(Note("Video guidance has control"))
        self._track.add_row(now / SECOND, chase.now.speed, chase.misalignment, chase.fuel_used)
        if chase.outcome or now + microseconds(GUIDANCE_PERIOD) >= self.end:
            do(End(chase.outcome or "timeout", findings={"docking": self._findings()}))

    def _judged(self, step: Step) -> list[Action]:
        """Once video guidance has control, the rendezvous's own aim points no longer apply."""
        return [] if self.chase.has_begun and step.aim else super()._judged(step)

    def snapshot(self) -> dict[str, Any]:
        return super().snapshot() | {"chase": self.chase.snapshot()}

    def restore(self, state: dict[str, Any]) -> None:
        super().restore(state)
        self.chase.restore(state["chase"])
        if "docking" in state["world"]:
            self.chase.restore_first_release(state["world"]["docking"])

    def _findings(self) -> dict[str, Any]:
        chase, has_roll = self.chase.now, self.chase.design.system != RING
        found = mismatches(self._docking, self.plan.scenario.orbiter.weight, self.plan.iloads)
        return {
            "system": self._docking.system,
            "predictive": self._docking.predictive,
            "time_s": round(float(chase.t), 2),
            "fuel_kg": round(self.chase.fuel_used, 2),
            "propellant_lb": round(convert(self.chase.fuel_used, "kg", "lb"), 1),
            "gap_m": round(math.hypot(*chase.gap), 3),
            "contact_speed_mps": round(float(chase.speed), 4),
            "misalignment_deg": round(math.degrees(self.chase.misalignment), 2),
            "axis_error_deg": round(math.degrees(chase.axis_error), 2),
            "roll_error_deg": round(math.degrees(chase.roll_error), 2) if has_roll else None,
            "mismatches": [each.cause for each in found],
        }
