"""What a scenario can say about the Orbiter as a rigid body."""

from dataclasses import dataclass

from sops.simulation.settings import DEG, Triple, setting


@dataclass(frozen=True)
class Jets:
    attitude: Triple = setting(
        (0.0, -90 * DEG, 0.0), "rad", "Roll, pitch and yaw from LVLH at the start", -7, 7
    )
    rate: Triple = setting((0.0, 0.0, 0.0), "rad/s", "Body rates then, beyond LVLH's", -0.2, 0.2)
    centre_of_mass: Triple = setting(
        (1112.6, -0.4, 376.4), "in", "In structural axes: aft, right and up", -2000, 2000
    )
    inertia: Triple = setting(
        (1.04e6, 7.45e6, 7.81e6), "slug*ft^2", "Moments of inertia; estimated", low=1e5
    )
    product_of_inertia: float = setting(0.33e6, "slug*ft^2", "Ixz; estimated", low=-1e9)
    propellant: Triple = setting(
        (2450.0, 2485.0, 2485.0), "lb", "In the forward, left and right tanks", high=1e5
    )
