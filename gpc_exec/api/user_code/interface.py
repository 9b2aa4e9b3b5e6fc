"""What a user's navigator and targeter are given, and what they return.

Everything is SI and EME2000. A state is an array of six, position then velocity, and a time is
seconds from the flight's start.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from numpy.typing import ArrayLike

from principal_functions.numerics.arrays import Array, Matrix


@dataclass(frozen=True)
class Prior:
    """What the GPC believes when rendezvous navigation starts."""

    time: float
    orbiter: Array
    target: Array
    covariance: Matrix
    """6×6, of the difference between the two states."""


@dataclass(frozen=True)
class Mark:
    """One measurement of the target, as from the Orbiter's centre of mass."""

    kind: Literal["range", "range_rate", "direction"]
    sensor: Literal["radar", "star_tracker", "coas"]
    time: float
    """When it was measured, which may be a little before its cycle."""
    value: Any
    """A number; or for a direction, the unit vector from the Orbiter to the target."""
    sigma: float
    """The noise that the I-loads expect, without any bias. A direction's is in radians."""


@dataclass(frozen=True)
class Cycle:
    """What is new in one navigation cycle."""

    time: float
    sensed_dv: Array
    """The velocity that the accelerometers have counted since the last call, errors and all."""
    marks: list[Mark]


@dataclass(frozen=True)
class Estimate:
    """What a navigator returns: both states at the time of a cycle, and perhaps a covariance."""

    orbiter: ArrayLike
    target: ArrayLike
    covariance: ArrayLike | None = None
    """6×6, of the difference between the two states. It is only drawn and scored."""


class Navigator(Protocol):
    def start(self, prior: Prior, /) -> object: ...

    def update(self, cycle: Cycle, /) -> Estimate: ...


@dataclass(frozen=True)
class Problem:
    """A transfer for a targeter to solve, in SI and EME2000."""

    name: str
    """The burn's name, as the crew's checklist has it."""
    time: float
    """The time of ignition."""
    orbiter: Array
    """The navigated state, predicted to ignition. So is `target`."""
    target: Array
    mu: float
    """The Earth's gravitational parameter."""
    dt: float
    """How long the transfer takes."""
    aim: Array
    """The position to reach, `dt` after ignition."""
    offset: Array
    """The aim, less the position that is predicted for the target then."""


Targeter = Callable[[Problem], ArrayLike]
"""It returns the velocity change."""
