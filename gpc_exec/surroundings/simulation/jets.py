"""The part of the simulation for a flight in which the Orbiter flies on its own jets."""

from typing import Any

import numpy as np

from compool.autopilot import JET_COUNT, TANK_NAMES, jets_in
from compool.units import POUNDS_PER_SLUG
from gpc_exec.flight.downlists import TRUE_JETS
from gpc_exec.flight.table import Table
from gpc_exec.surroundings.simulation.part import Part, Stage
from principal_functions.compiler.loop import when
from scenarios.schema.jets import is_jet_fault, parse_jet_fault
from sops.simulation.noise import stream
from sops.simulation.rigid.body import RigidBody
from sops.simulation.rigid.jet_faults import StuckJets
from sops.simulation.rigid.orbiter import orbiter
from sops.simulation.rigid.start import place_in_lvlh
from sops.simulation.world import STEP


class OnJets(Part):
    body: RigidBody

    def __init__(self, stage: Stage) -> None:
        plan, self.world = stage.plan, stage.world
        scenario, state = plan.scenario, self.world.state[0]
        assert scenario.jets is not None
        draw = stream(scenario.seed, "jets")
        scales = draw.normal(1.0, scenario.world.vehicle.thrust_error, JET_COUNT)
        vehicle = orbiter(scenario.jets, float(state.mass))
        self.body = RigidBody(self.world, vehicle, stage.bus.commands, stage.bus.samples, scales)
        self.body.take_over()
        place_in_lvlh(self.world, scenario.jets.attitude, scenario.jets.rate, stage.bus.samples.imu)

        self._stuck, self._any_stuck = StuckJets({}), np.zeros(1, bool)
        self.before_step = when(self._any_stuck, self._stick), self.body.fire
        self._used = np.zeros(len(TANK_NAMES))
        arrays = {"q": state.q_m50_body, "rate": state.body_rate, "propellant": self._used}
        self._attitudes = Table(arrays)
        self.tables = {TRUE_JETS: self._attitudes}

    @property
    def propellant_used(self) -> dict[str, float]:
        """Pounds, by tank."""
        return dict(zip(TANK_NAMES, (self.body.used * POUNDS_PER_SLUG).tolist(), strict=True))

    def inject(self, fault: str) -> bool:
        if is_own := is_jet_fault(fault):
            self._stuck.inject(parse_jet_fault(fault), self.world.steps * STEP)
            self._stick()
        return is_own

    def _stick(self) -> None:
        self._any_stuck[0] = bool(self._stuck.standing)
        self.body.now.stuck_on, self.body.now.stuck_off = self._stuck.at(self.world.steps * STEP)

    def sample(self, time: float) -> None:
        np.multiply(self.body.used, POUNDS_PER_SLUG, self._used)
        self._attitudes.add_row(time)

    def totals(self) -> dict[str, Any]:
        used, body = self.propellant_used, self.body.now
        figures = {
            "propellant_lb": round(sum(used.values()), 1),
            **{f"{tank}_lb": round(pounds, 1) for tank, pounds in used.items()},
            "firings": int(body.firings),
            "failed": jets_in(int(body.stuck_on | body.stuck_off)),
        }
        return {"jets": figures}

    def snapshot(self) -> dict[str, Any]:
        stuck = [[jet, *how] for jet, how in self._stuck.standing.items()]
        return {"body": self.body.snapshot(), "stuck_jets": stuck}

    def restore(self, state: dict[str, Any]) -> None:
        self.body.restore(state["body"])
        self._stuck = StuckJets(
            {
                range(JET_COUNT)[jet]: (bool(is_on), until and float(until))
                for jet, is_on, until in state["stuck_jets"]
            }
        )
        self._any_stuck[0] = bool(self._stuck.standing)
