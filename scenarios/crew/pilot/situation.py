"""What the crew's laptop shows, which is all that the pilot knows of where the Orbiter is."""

import math
from dataclasses import dataclass, field

from principal_functions.numerics.attitudes import angle_between, angles_of
from principal_functions.numerics.vectors import (
    Mat,
    Vec,
    add,
    cross,
    norm,
    product,
    rotate,
    rotate_back,
    sub,
)
from sops.crew_instruments import MATED, Layout


@dataclass(slots=True)
class Situation:
    """Vectors are in LVLH unless they say otherwise."""

    from_port: Vec
    """The Orbiter's centre of mass, from the station's port."""
    velocity: Vec
    sigma: float
    """Of that position."""
    attitude: Mat
    """Its rows are the Orbiter's axes."""
    rate: Vec
    """In body axes, less LVLH's own."""
    steered: Mat
    steered_rate: Vec
    """The attitude and rate that the autopilot is trying for."""
    station: Mat
    """The station's axes, as far as the target's cross has shown them."""
    sightings: int
    """How often the cross has been read."""
    unranged: float
    """Seconds since an instrument last gave a range."""
    orbital_rate: float
    layout: Layout

    position: Vec = field(init=False)
    range: float = field(init=False)
    """Of the Orbiter's centre of mass, from the station's."""
    ring: Vec = field(init=False)
    """The Orbiter's ring from the port, in the station's axes."""
    gap: float = field(init=False)
    offset: float = field(init=False)
    """The same, along the docking axis and across it."""
    mated: Mat = field(init=False)
    """The attitude in which to dock."""
    misalignment: float = field(init=False)

    def __post_init__(self) -> None:
        self.position = add(self.from_port, self.layout.port)
        self.range = norm(self.position)
        self.ring = gap, right, down = rotate(self.station, self.ring_place(self.attitude))
        self.gap, self.offset = gap, math.hypot(right, down)
        self.mated = product(MATED, self.station)
        self.misalignment = angle_between(self.attitude, self.mated)

    def ring_place(self, attitude: Mat) -> Vec:
        """Where the ring would be from the port, in that attitude."""
        return add(self.from_port, rotate_back(attitude, self.layout.ring))

    def ring_swing(self, attitude: Mat, rate: Vec) -> Vec:
        """The velocity that turning would give it."""
        return rotate_back(attitude, cross(rate, self.layout.ring))

    def change_to(self, velocity: Vec) -> Vec:
        """In body axes, the change that would bring the Orbiter to that velocity."""
        return rotate(self.attitude, sub(velocity, self.velocity))

    @property
    def pitch(self) -> float:
        """In degrees from LVLH, 0 to 360."""
        return math.degrees(angles_of(self.attitude)[1]) % 360.0

    @property
    def off_target(self) -> float:
        """The angle between the camera's line and the port."""
        x, y, z = add(rotate(self.attitude, self.from_port), self.layout.ring)
        return math.atan2(math.hypot(x, y), z)
