"""The Orbiter placed by hand in front of the station's port."""

import numpy as np

from principal_functions.numerics.attitudes import turned_by
from principal_functions.numerics.vectors import product, rotate_back, sub
from sops.crew_instruments import MATED
from sops.simulation.approach.settings import Station
from sops.simulation.approach.station import Geometry, layout_of
from sops.simulation.rigid.settings import Jets

LAYOUT = layout_of(Jets(), Station())


def placed(ring, velocity=(-0.1, 0, 0), degrees=(0, 0, 0), rate=(0, 0, 0)):
    """With its ring at that place, and turned by those angles from the mated attitude."""
    attitude = product(turned_by(np.radians(degrees)), MATED)
    position = sub(ring, rotate_back(attitude, LAYOUT.ring))
    return Geometry(position, velocity, attitude, rate)
