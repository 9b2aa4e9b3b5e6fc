"""Where a scenario's vehicles have their parts, for the cockpit's views and the log's 3D scene."""

from typing import NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.vectors import IDENTITY
from scenarios.schema.scenario import Scenario
from sops.crew_instruments import Layout
from sops.simulation.approach.settings import Station
from sops.simulation.approach.station import layout_of, station_attitude
from sops.simulation.rigid.settings import Jets


class Scenery(NamedTuple):
    layout: Layout
    station_attitude: Matrix
    """Its rows are the station's axes, in the target's LVLH."""
    has_shapes: bool
    """They are drawn as the Orbiter and the ISS. A video docking is between two small craft."""


def scenery_of(scenario: Scenario) -> Scenery:
    station = scenario.approach.station if scenario.approach else Station()
    attitude = np.array(station_attitude(station, scenario.seed) if scenario.approach else IDENTITY)
    return Scenery(layout_of(scenario.jets or Jets(), station), attitude, not scenario.docking)
