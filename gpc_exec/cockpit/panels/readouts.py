"""Range and rate, from the best source that there is. The panel says which that is."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpc_exec.cockpit.session import Session
from gpc_exec.cockpit.truth import logged_approach, pilot_of, pose_of
from gpc_exec.flight.flight import Flight
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.attitudes import angles_of, relative_to
from principal_functions.numerics.vectors import Vec, add, rotate
from scenarios.crew.pilot.cue_cards import VBAR_GAP
from scenarios.quantities.units import convert
from scenarios.text.formatting import fixed

_TRUSTED_SIGMA = 0.1
"""A laptop that doubts its position by this share of the range has lost the station."""
_MILES_FROM = 100_000.0


class Readout(NamedTuple):
    label: str
    value: str
    unit: str


Reading = tuple[str, list[Readout]] | None
"""The source, and what it shows."""


def readouts(session: Session) -> object:
    if reading := next(filter(None, (source(session.flight) for source in _SOURCES)), None):
        return {"source": reading[0], "values": reading[1]}
    return None


def _laptop(flight: Flight) -> Reading:
    if (pilot := pilot_of(flight)) is None:
        return None
    now, source = pilot.laptop.situation, "Laser, lidar and camera"
    if now is None or now.sigma > _TRUSTED_SIGMA * now.range:
        return None
    gap, right, down = now.ring
    if not _is_in_front(gap, right, down):
        return source, _range_and_rate(now.position, now.velocity)
    velocity = rotate(now.station, add(now.velocity, now.ring_swing(now.attitude, now.rate)))
    angles = map(math.degrees, angles_of(relative_to(now.attitude, now.mated)))
    alignment = [
        Readout(name, fixed(angle, 1) if now.sightings else "—", "°")
        for name, angle in zip(("Roll", "Pitch", "Yaw"), angles, strict=True)
    ]
    sliding = Readout("Sliding", fixed(math.hypot(*velocity[1:]), 2), "ft/s")
    return source, [*_ring(gap, right, down, -velocity[0]), sliding, *alignment]


def _logged_approach(flight: Flight) -> Reading:
    """A log does not hold the laptop's readings."""
    if not (row := logged_approach(flight)):
        return None
    gap, right, down, closing = (row[name] for name in ("gap", "right", "down", "closing"))
    if _is_in_front(gap, right, down):
        return "The log's truth", _ring(gap, right, down, closing)
    return "The log's truth", _range_and_rate(row["position"], row["velocity"])


def _navigation(flight: Flight) -> Reading:
    upp = flight.pool.upp
    if not upp.target_state_valid:
        return None
    return "GPC navigation", _range_and_rate(upp.del_r_targ, upp.del_v_targ)


def _truth(flight: Flight) -> Reading:
    if (pose := pose_of(flight)) is None:
        return None
    return "The truth; nothing aboard knows", _range_and_rate(
        *np.split(pose.orbiter - pose.target, 2)
    )


_SOURCES: tuple[Callable[[Flight], Reading], ...] = (_laptop, _logged_approach, _navigation, _truth)


def _is_in_front(gap: float, right: float, down: float) -> bool:
    return -2.0 < gap < 1.2 * VBAR_GAP and math.hypot(right, down) < 10.0 + gap / 3


def _range_and_rate(position: Array | Vec, velocity: Array | Vec) -> list[Readout]:
    feet = math.hypot(*position)
    closing = -float(np.dot(position, velocity)) / feet
    distance = Readout("Range", fixed(feet), "ft")
    if feet > _MILES_FROM:
        distance = Readout("Range", fixed(convert(feet, "ft", "nmi"), 1), "nmi")
    return [distance, Readout("Closing", fixed(closing, 2 if abs(closing) < 100 else 0), "ft/s")]


def _ring(gap: float, right: float, down: float, closing: float) -> list[Readout]:
    """The crew face aft, so the station's right is their left."""
    return [
        Readout("Gap", fixed(gap, 1), "ft"),
        Readout("Closing", fixed(closing, 2), "ft/s"),
        _offset("Left" if right > 0 else "Right", abs(right)),
        _offset("Low" if down > 0 else "High", abs(down)),
    ]


def _offset(label: str, feet: float) -> Readout:
    return (
        Readout(label, fixed(12 * feet, 1), "in")
        if feet < 3
        else Readout(label, fixed(feet, 1), "ft")
    )
