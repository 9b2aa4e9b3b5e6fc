"""What the crew's own instruments show in the manual phase. None of it reaches the GPC.

Units are feet, seconds and radians. All three instruments look out of the payload bay, along body
−Z. A bearing is the angle from that line towards the nose (`fore`) or the right wing (`right`).
"""

from typing import NamedTuple

from principal_functions.numerics.vectors import Mat, Vec

MATED: Mat = ((0.0, 0.0, -1.0), (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
"""The Orbiter's axes in the station's when they are docked: tail to the Earth, bay to the port."""
LIDAR_PAST_PORT, LIDAR_SHORT_OF_CENTRE = 7.0, 10.0
"""The lidar's spot is on the structure: beyond the port, or short of the centre of mass."""


class Laser(NamedTuple):
    """The trajectory control sensor (TCS), which tracks a reflector beside the station's port."""

    range: float
    rate: float
    fore: float
    right: float


class Lidar(NamedTuple):
    """The hand-held lidar."""

    range: float
    rate: float
    at_port: bool
    """It was aimed at the port, and not at the middle of the station."""


class Camera(NamedTuple):
    """Where the centreline camera shows the middle of the station's port."""

    fore: float
    right: float


class Readings(NamedTuple):
    """Each is None while its instrument has nothing to show."""

    laser: Laser | None = None
    lidar: Lidar | None = None
    camera: Camera | None = None
    alignment: Vec | None = None
    """Roll, pitch and yaw from the mated attitude, which the target's stand-off cross shows."""
    ruler: float | None = None
    """The gap between the docking rings, read from a scale on a side camera's monitor."""


class Layout(NamedTuple):
    """Where things are. The Orbiter's are in body axes, from its centre of mass."""

    ring: Vec
    camera: Vec
    laser: Vec
    port: Vec
    """In the station's axes, from its centre of mass."""
    reflector: Vec
    """In the station's axes, from its port."""
