"""Basilisk flies the Shuttle's software: python basilisk_orbiter.py [SCENARIO]

Basilisk (pip install bsk) moves two spacecraft through EGM96's 12×12 gravity field, and the Orbiter
turns under torques as a rigid body. gpc-exec supplies the sensors, the flight computer and the
crew. The scenario should end 600 ft below the target, as iss-rendezvous does.
"""

import sys
from datetime import datetime
from pathlib import Path

import erfa
import numpy as np

from gpc_exec import Mission

try:
    from Basilisk.architecture import messaging
    from Basilisk.simulation import extForceTorque, gravityEffector, spacecraft
    from Basilisk.utilities import RigidBodyKinematics as rotations
    from Basilisk.utilities import SimulationBaseClass
except ImportError:
    sys.exit("This example needs Basilisk: pip install bsk")

STEP_NS = 160_000_000
EARTH_RATE = 7.292115e-5
INERTIA = np.diag([1.3e6, 9.8e6, 10.2e6])  # kg m², about a loaded Orbiter's
FOOT = 0.3048


class Spaceflight:
    """Basilisk's side: the Earth, both vehicles, and the Orbiter's thrusters."""

    def __init__(self, start: dict) -> None:
        self.simulation = SimulationBaseClass.SimBaseClass()
        process = self.simulation.CreateNewProcess("flight")
        process.addTask(self.simulation.CreateNewTask("motion", STEP_NS))
        self.nanoseconds = 0

        self.earth = earth = gravityEffector.GravBodyData()
        earth.planetName, earth.isCentralBody = "earth", True
        earth.mu, earth.radEquator = 3.986004415e14, 6378136.3
        field = Path(__file__).with_name("egm96_12x12.csv")
        earth.useSphericalHarmonicsGravityModel(str(field), 12)
        self.earth_axes = messaging.SpicePlanetStateMsg()
        earth.planetBodyInMsg.subscribeTo(self.earth_axes)
        utc = erfa.dtf2d("UTC", *datetime.fromisoformat(start["epoch"]).timetuple()[:6])
        self.first_axes = erfa.c2t06a(*utc, *utc, 0.0, 0.0)  # Near enough for gravity
        self._turn_earth()

        self.orbiter, self.target = self._craft(start["orbiter"]), self._craft(start["target"])
        hub = self.orbiter.hub
        hub.mHub, hub.IHubPntBc_B = start["mass"], INERTIA.tolist()
        hub.sigma_BNInit = rotations.C2MRP(start["attitude"]).tolist()
        self.thrusters = extForceTorque.ExtForceTorque()
        self.orbiter.addDynamicEffector(self.thrusters)
        self.simulation.AddModelToTask("motion", self.thrusters)
        self.simulation.InitializeSimulation()
        self._run()

    def _craft(self, state: np.ndarray) -> spacecraft.Spacecraft:
        craft = spacecraft.Spacecraft()
        craft.hub.r_CN_NInit, craft.hub.v_CN_NInit = state[:3].tolist(), state[3:].tolist()
        craft.gravField.gravBodies = spacecraft.GravBodyVector([self.earth])
        self.simulation.AddModelToTask("motion", craft)
        return craft

    def _turn_earth(self) -> None:
        axes = erfa.rz(EARTH_RATE * self.nanoseconds * 1e-9, self.first_axes)
        planet = messaging.SpicePlanetStateMsgPayload()
        planet.J20002Pfix = axes.tolist()
        self.earth_axes.write(planet, self.nanoseconds)

    def _run(self) -> None:
        self.simulation.TotalSim.StepUntilStop(self.nanoseconds, -1)
        orbiter, target = self.orbiter.scStateOutMsg.read(), self.target.scStateOutMsg.read()
        self.rate = np.array(orbiter.omega_BN_B)
        self.now = {
            "time": self.nanoseconds * 1e-9,
            "orbiter": np.array(orbiter.r_CN_N + orbiter.v_CN_N),
            "target": np.array(target.r_CN_N + target.v_CN_N),
            "attitude": rotations.MRP2C(orbiter.sigma_BN),
            "sensed_dv": orbiter.TotalAccumDV_CN_N,
        }

    def step(self, force: np.ndarray, torque: np.ndarray) -> None:
        self.thrusters.extForce_B = force.tolist()
        self.thrusters.extTorquePntB_B = torque.tolist()
        self.nanoseconds += STEP_NS
        self._turn_earth()
        self._run()


def steering(attitude: np.ndarray, rate: np.ndarray, wanted: np.ndarray | None) -> np.ndarray:
    """The torque of a critically damped autopilot, which settles in a few seconds."""
    error = np.zeros(3) if wanted is None else 4 * rotations.C2MRP(attitude @ wanted.T)
    return INERTIA @ (-error - 2 * rate)


def miss_ft(orbiter: np.ndarray, target: np.ndarray) -> float:
    """The aim is 600 ft below the target."""
    aim = target[:3] * (1 - 600 * FOOT / np.linalg.norm(target[:3]))
    return float(np.linalg.norm(orbiter[:3] - aim) / FOOT)


def fly(mission: Mission) -> float:
    world = Spaceflight(mission.start)
    while not (reply := mission.exchange(world.now))["finished"]:
        torque = steering(world.now["attitude"], world.rate, reply["attitude"])
        world.step(reply["force"], reply["torque"] + torque)
    return miss_ft(world.now["orbiter"], world.now["target"])


if __name__ == "__main__":
    mission = Mission.connect(sys.argv[1] if sys.argv[1:] else "iss-rendezvous")
    miss = fly(mission)
    print(f"By Basilisk's own states, the Orbiter ended {miss:.0f} ft from its aim.")
