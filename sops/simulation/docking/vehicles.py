"""Fill in the part of a docking that stays fixed."""

import numpy as np

from sops.simulation.docking.kernels.chase import VEHICLES, VehiclesRecord
from sops.simulation.docking.settings import Aid, Chaser
from sops.simulation.settings import Triple


def make_vehicles(chaser: Chaser, aid: Aid, tumble: Triple) -> VehiclesRecord:
    vehicles = np.zeros(1, VEHICLES)
    craft = vehicles[0]
    for name in ("dry_mass", "dry_inertia", "fuel_inertia", "exhaust_speed", "hull"):
        craft[name] = getattr(chaser, name)
    craft.chaser_fixture, craft.target_fixture, craft.tumble = chaser.fixture, aid.fixture, tumble
    craft.hull_length, craft.hull_diameter = aid.hull_length, aid.hull_diameter

    x, y, z = np.eye(3)
    axial, lateral, roll = chaser.axial_thrust, chaser.lateral_thrust, chaser.roll_thrust
    nose, wing = chaser.lateral_arm * x, chaser.roll_arm * y
    # Each jet's place and force, in the report's order.
    places, forces = zip(
        (0 * x, -axial * x),
        *(
            (end, sign * lateral * y)
            for sign, end in ((1, -nose), (1, nose), (-1, nose), (-1, -nose))
        ),
        *((end, sign * roll * z) for sign, end in ((1, wing), (-1, wing), (1, -wing), (-1, -wing))),
        *(
            (end, sign * lateral * z)
            for sign, end in ((-1, -nose), (-1, nose), (1, -nose), (1, nose))
        ),
        (0 * x, axial * x),
        strict=True,
    )
    craft.jet_force, craft.jet_torque = forces, np.cross(places, forces)
    return vehicles
