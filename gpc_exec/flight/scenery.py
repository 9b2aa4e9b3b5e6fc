"""Where a scenario's vehicles have their parts, for the cockpit's views and the log's 3D scene."""

from typing import Any, NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.vectors import IDENTITY
from scenarios.schema.scenario import Scenario
from scenarios.setup.capabilities import CAPABILITY_SETUPS
from sops.crew_instruments import Layout
from sops.simulation.approach.settings import Station
from sops.simulation.approach.station import layout_of
from sops.simulation.rigid.settings import Jets


class Scenery(NamedTuple):
    layout: Layout
    station_attitude: Matrix
    """Its rows are the station's axes, in the target's LVLH."""
    has_shapes: bool
    """They are drawn as the Orbiter and the ISS. A video docking is between two small craft."""


def scenery_of(scenario: Scenario) -> Scenery:
    scene: dict[str, Any] = {
        "jets": Jets(),
        "station": Station(),
        "attitude": IDENTITY,
        "has_shapes": True,
    }
    for capability in CAPABILITY_SETUPS:
        scene |= capability.scenery(scenario)
    layout = layout_of(scene["jets"], scene["station"])
    return Scenery(layout, np.array(scene["attitude"]), scene["has_shapes"])
