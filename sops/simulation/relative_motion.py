"""How the Orbiter truly moves about the target. Each state is a position and a velocity."""

import math

from principal_functions.numerics.arrays import Array
from sops.simulation.frames import cross, to_lvlh


def lvlh_velocity(target: Array, orbiter: Array) -> Array:
    """As it is seen from the target's turning axes, so that it is zero while station is kept."""
    r, relative = target[:3], orbiter - target
    turn_rate = cross(r, target[3:]) / (r @ r)
    return to_lvlh(target, relative[3:] - cross(turn_rate, relative[:3]))


def closing_speed(target: Array, orbiter: Array) -> float:
    """The rate at which the range shrinks."""
    relative = orbiter - target
    return -float(relative[:3] @ relative[3:]) / (math.hypot(*relative[:3]) or 1.0)
