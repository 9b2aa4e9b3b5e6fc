"""Judge how the Orbiter meets the station."""

import math
from typing import NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.vectors import Vec, norm
from sops.simulation.approach.boxes import least_gap
from sops.simulation.approach.settings import Limits
from sops.simulation.approach.shapes import ORBITER, STATION, Box
from sops.simulation.approach.station import Geometry

RING_DIAMETER = 4.5
"""Rings whose centres are further apart than this pass each other by."""
_CLEAR = 400.0
"""With its centre of mass this far from the port, no part of the Orbiter can reach the station."""


class Meeting(NamedTuple):
    """How the Orbiter's ring lies and moves, in the station's axes."""

    gap: float
    """Along the docking axis."""
    right: float
    down: float
    closing: float
    sideways: float
    """The speed across the docking axis."""
    axis_error: float
    roll_error: float

    @property
    def offset(self) -> float:
        return math.hypot(self.right, self.down)

    @property
    def misalignment(self) -> float:
        return max(self.axis_error, self.roll_error)


class Contact(NamedTuple):
    outcome: str
    cause: str
    """What was wrong with it, if anything."""
    meeting: Meeting


def meeting_of(geometry: Geometry, ring: Vec) -> Meeting:
    (x, y, z), (vx, vy, vz) = geometry.place_of(ring), geometry.velocity_of(ring)
    return Meeting(x, y, z, -vx, math.hypot(vy, vz), geometry.axis_error, geometry.roll_error)


def contact(
    before: Meeting | None, now: Meeting, geometry: Geometry, ring: Vec, limits: Limits
) -> Contact | None:
    """Whether the vehicles have touched since the last look."""
    if before is not None and before.gap > 0.0 >= now.gap:
        share = before.gap / (before.gap - now.gap)
        touch = Meeting(*(a + share * (b - a) for a, b in zip(before, now, strict=True)))
        if touch.offset < RING_DIAMETER:
            return Contact(*_judged(touch, limits), touch)
    if norm(geometry.position) < _CLEAR:
        gap, ours, theirs = clearance(geometry, ring)
        if gap <= 0.0:
            cause = f"the Orbiter's {ours.name} struck the station's {theirs.name}"
            return Contact("hard_contact", cause, now)
    return None


def clearance(geometry: Geometry, ring: Vec) -> tuple[float, Box, Box]:
    """The least gap between the vehicles, and the Orbiter's and station's parts that leave it."""
    gap, ours, theirs = least_gap(_ORBITER, geometry.place_of(ring), geometry.attitude, _STATION)
    return gap, ORBITER[ours], STATION[theirs]


def _centres_and_halves(boxes: tuple[Box, ...]) -> Matrix:
    low, high = np.array([box.low for box in boxes]), np.array([box.high for box in boxes])
    return np.hstack([(high + low) / 2, (high - low) / 2])


_ORBITER, _STATION = _centres_and_halves(ORBITER), _centres_and_halves(STATION)


def _judged(touch: Meeting, limits: Limits) -> tuple[str, str]:
    angle, most = math.degrees(touch.misalignment), math.degrees(limits.misalignment)
    faults = [
        f"{value:.3g}{unit}, over {limit:.3g}"
        for value, limit, unit in (
            (touch.closing, limits.fastest, " ft/s"),
            (12 * touch.offset, 12 * limits.offset, " in off centre"),
            (angle, most, "° out of line"),
        )
        if not value <= limit
    ]
    if faults:
        return "hard_contact", f"the rings met at {', and '.join(faults)}"
    if touch.closing < limits.slowest:
        return "no_capture", f"the rings met at {touch.closing:.3g} ft/s, under {limits.slowest:g}"
    return "docked", ""
