"""The chase vehicle of CR-162076 as a table (§VIII.G). Its jets have no delays."""

import numpy as np

from compool.units import FOOT, SLUG
from principal_functions.numerics.vectors import vec
from sops.simulation.rigid.settings import Chaser
from sops.simulation.rigid.vehicle import Jet, Port, Tank, Vehicle

_POUND_FORCE = SLUG * FOOT


def chaser(settings: Chaser, mass: float) -> Vehicle:
    """`mass` is in slugs, and all that is not dry mass is fuel."""
    x, y, z = np.eye(3)
    axial, lateral, roll = settings.axial_thrust, settings.lateral_thrust, settings.roll_thrust
    nose, wing = settings.lateral_arm * x, settings.roll_arm * y
    # fmt: off
    in_the_reports_order = (
        # Place (m)  Force (N)
        (0 * x,      -axial * x),
        (-nose,      lateral * y),
        (nose,       lateral * y),
        (nose,       -lateral * y),
        (-nose,      -lateral * y),
        (wing,       roll * z),
        (wing,       -roll * z),
        (-wing,      roll * z),
        (-wing,      -roll * z),
        (-nose,      -lateral * z),
        (nose,       -lateral * z),
        (-nose,      lateral * z),
        (nose,       lateral * z),
        (0 * x,      axial * x),
    )
    # fmt: on
    jets = []
    for number, (place, force) in enumerate(in_the_reports_order, 1):
        flow = float(np.linalg.norm(force)) / settings.exhaust_speed / SLUG
        jets.append(Jet(str(number), vec(place / FOOT), vec(force / _POUND_FORCE), 0, flow))

    fuel, gyration = mass - settings.dry_mass / SLUG, np.array(settings.fuel_inertia) / FOOT**2
    inertia = np.diag(np.array(settings.dry_inertia) / (SLUG * FOOT**2) + fuel * gyration)
    port = Port((settings.fixture / FOOT, 0.0, 0.0), (1.0, 0.0, 0.0))
    return Vehicle(mass, inertia, tuple(jets), (Tank("fuel", fuel, vec(gyration)),), port)
