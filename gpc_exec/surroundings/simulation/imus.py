"""The part of the simulation for a flight with two or three IMUs."""

from gpc_exec.surroundings.simulation.part import Part, Stage
from sops.simulation.imus import start_imus


class SeveralImus(Part):
    def __init__(self, stage: Stage) -> None:
        scenario, state, raw = stage.plan.scenario, stage.world.state, stage.bus.samples
        # The platforms were aligned as the flight software asked, but for their tilts.
        skews = stage.plan.iloads.imu_skew[: scenario.imus]
        self.after_step = [start_imus(scenario.world.imu, skews, scenario.seed, state, raw)]
