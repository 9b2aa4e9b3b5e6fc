"""A vehicle as data: feet, slugs and seconds, in body axes from its centre of mass."""

from typing import NamedTuple

from principal_functions.numerics.arrays import Matrix
from sops.simulation.settings import Triple


class Jet(NamedTuple):
    name: str
    place: Triple
    force: Triple
    tank: int
    flow: float
    """Of propellant, while it fires."""
    delay_on: float = 0.0
    delay_off: float = 0.0


class Tank(NamedTuple):
    name: str
    load: float
    gyration: Triple
    """The moments of inertia that each slug of its propellant adds."""


class Port(NamedTuple):
    place: Triple
    axis: Triple
    """The direction in which it faces."""


class Vehicle(NamedTuple):
    mass: float
    inertia: Matrix
    """Both are with the tanks loaded."""
    jets: tuple[Jet, ...]
    """In the order of the bits that command them."""
    tanks: tuple[Tank, ...]
    port: Port
    has_oms: bool = False
    """The world's OMS engines still push it. Their gimbals keep them from turning it."""
