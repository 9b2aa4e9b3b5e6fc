"""The station in flight, which holds a steady attitude in LVLH."""

import math

from sops.simulation.approach.pose import pose_from_port
from sops.simulation.approach.settings import Station
from sops.simulation.approach.station import Geometry, station_attitude
from sops.simulation.world import World


class TrueStation:
    def __init__(self, station: Station, world: World, seed: int) -> None:
        self.attitude = station_attitude(station, seed)
        """Its rows are the station's axes, in LVLH."""
        state = world.state[0]
        self._port, self._r = station.port, world.r
        self._motion = world.r, world.v, state.q_m50_body, state.body_rate

    @property
    def range(self) -> float:
        """Between the centres of mass."""
        return math.dist(*self._r.tolist())

    def geometry(self) -> Geometry:
        return Geometry(*pose_from_port(*self._motion, self.attitude, self._port))
