"""What a scenario can say about each vehicle that flies as a rigid body."""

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


@dataclass(frozen=True)
class Chaser:
    """That of CR-162076. A value marked "assumed" is one that the report does not give."""

    dry_mass: float = setting(1800.0, "kg", "Mass with empty tanks", low=1)
    dry_inertia: Triple = setting((1035.0, 1905.0, 1905.0), "kg*m^2", "Its inertia", low=1)
    fuel_inertia: Triple = setting((0.781, 0.706, 0.706), "m^2", "Inertia for each kg of fuel")
    exhaust_speed: float = setting(2157.0, "m/s", "Impulse from each kg of fuel", low=1)
    axial_thrust: float = setting(360.0, "N", "Jets 1 and 14", high=1e4)
    lateral_thrust: float = setting(80.0, "N", "Jets 2 to 5 and 10 to 13", high=1e3)
    roll_thrust: float = setting(20.0, "N", "Jets 6 to 9", high=1e3)
    lateral_arm: float = setting(0.75, "m", "Arm of the lateral jets; assumed", high=10)
    roll_arm: float = setting(2.33, "m", "Arm of the roll jets; assumed", high=10)
    fixture: float = setting(2.5, "m", "Its docking fixture, along +X; assumed", high=100)
    hull: Triple = setting((2.25, 6.5, 2.25), "m", "Half its length, width and height")
