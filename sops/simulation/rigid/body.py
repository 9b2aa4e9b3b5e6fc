"""Fly the world's active vehicle as a rigid body, in place of the simple one."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from principal_functions.numerics.arrays import Array, IntegerArray
from sops.samples import RCS
from sops.simulation.rigid.kernels.body import BODY, CHANGING, fly_body, mean_thrust, will_obey
from sops.simulation.rigid.orbiter import POUNDS_PER_SLUG
from sops.simulation.rigid.vehicle import Vehicle
from sops.simulation.world import STEP, World


class RigidBody:
    """Once it has taken over, call `fire` before each of the world's steps.

    Its position, velocity, mass, attitude and rate stay in the world's state, where the world's
    forces and sensors find them.
    """

    def __init__(
        self,
        world: World,
        vehicle: Vehicle,
        thrust_scales: Array | float = 1.0,
        sample: Array | None = None,
    ) -> None:
        self.vehicle, self._world, self._state = vehicle, world, world.state
        world.body = self
        self._sample = np.zeros(len(RCS)) if sample is None else sample
        self._record = np.zeros(1, BODY)
        self.now = body = self._record[0]
        """What changes: `used` by tank, `firings`, `valves_open`, `stuck_on` and `stuck_off`."""
        self.used: Array = body.used
        """The same as `now.used`, and much quicker to reach."""

        jets, tanks = len(vehicle.jets), len(vehicle.tanks)
        _, places, forces, *columns = zip(*vehicle.jets, strict=True)
        body.force[:jets] = np.array(forces) * np.reshape(thrust_scales, (-1, 1))
        body.torque[:jets] = np.cross(places, body.force[:jets])
        for name, column in zip(("tank", "flow", "delay_on", "delay_off"), columns, strict=True):
            body[name][:jets] = column
        _, body.load[:tanks], body.gyration[:tanks] = zip(*vehicle.tanks, strict=True)
        body.jets, body.has_oms = (1 << jets) - 1, vehicle.has_oms
        body.loaded_inertia, body.mu = vehicle.inertia, world.environment[0].mu
        body.gauge_scale = POUNDS_PER_SLUG

    def take_over(self) -> None:
        """What the simple vehicle has burnt so far comes out of the tanks, in proportion."""
        self._state["is_rigid"] = True
        burnt, load = self.vehicle.mass - self._state[0].mass, self.now.load
        if burnt > 0.0 and load.any():
            self.now.used = load * min(burnt / load.sum(), 1.0)

    def fire(self, commands: IntegerArray, isolated: int = 0) -> None:
        """`commands` are the jets for each half of the step after this one."""
        fly_body(self._record, self._state, STEP, commands, isolated, self._sample)

    def bound_fire(self, commands: IntegerArray) -> Callable[[], None]:
        """The kernel's call, with no jet shut off."""
        return partial(fly_body, self._record, self._state, STEP, commands, 0, self._sample)

    def will_obey(self, count: int) -> bool:
        """Whether every jet is sure to, for so many steps."""
        return will_obey(self._record, count * STEP)

    def coming_thrust(self) -> tuple[Array, Array]:
        """The jets' mean force and torque over the world's next step, in body axes."""
        force, torque = np.empty(3), np.empty(3)
        mean_thrust(self._record.copy(), STEP, force, torque)
        return force, torque

    def snapshot(self) -> dict[str, Any]:
        return {name: self._record[name][0].tolist() for name in CHANGING}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in CHANGING:
            self._record[name][0] = saved[name]
        # The kernel takes each bit for an index.
        for name in ("commands", "stuck_on", "valves_open"):
            self._record[name] &= self.now.jets
