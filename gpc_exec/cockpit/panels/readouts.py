"""Range and rate, from the best source that there is. The panel says which that is."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpc_exec.cockpit.session import Session
from gpc_exec.cockpit.truth import geometry_of, pilot_of, pose_of
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.attitudes import relative_to
from principal_functions.numerics.vectors import Vec, along, norm, rotate
from scenarios.crew.pilot.cue_cards import HOLD_GAP, VBAR_GAP
from scenarios.quantities.units import convert
from scenarios.text.formatting import fixed
from scenarios.text.measures import converted, places, unit
from sops.crew_instruments import Layout
from sops.simulation.approach.settings import Limits
from sops.simulation.approach.station import Geometry

_TRUSTED_SIGMA = 0.1
"""A laptop that doubts its position by this share of the range has lost the station."""
_MILES_FROM = 100_000.0
_NEAR = 400.0
"""Feet from the port, within which the hulls can be far closer than the centres are."""
_TIME_TO_BRAKE = 300.0
"""It is closing too fast if it would arrive within this many seconds, and harder than it may."""
_NOT_CLOSING = 0.02
_LAST_FEET = 10.0
_LOOKS_AHEAD = (0.0, 1.0, 5.0, 15.0, 30.0, 60.0)
"""In seconds."""


class Readout(NamedTuple):
    label: str
    value: str
    unit: str
    is_alarming: bool = False


Reading = tuple[str, list[Readout]] | None
"""The source, and what it shows."""


def readouts(session: Session) -> object:
    if reading := next(filter(None, (source(session) for source in _SOURCES)), None):
        return {"source": reading[0], "values": reading[1]}
    return None


def _laptop(session: Session) -> Reading:
    pilot, approach = pilot_of(session.flight), session.flight.setup.scenario.approach
    now, source = pilot.laptop.situation if pilot else None, "Laser, lidar and camera"
    if approach is None or now is None or now.sigma > _TRUSTED_SIGMA * now.range:
        return None
    position, velocity = (rotate(now.station, each) for each in (now.from_port, now.velocity))
    geometry = Geometry(position, velocity, relative_to(now.attitude, now.station), now.rate)
    near = _near_the_port(geometry, now.layout, approach.limits, bool(now.sightings))
    return source, near or _range_and_rate(now.position, now.velocity)


def _true_approach(session: Session) -> Reading:
    """A log does not hold the laptop's readings, and close in the GPC's range would mislead."""
    flight, scenery = session.flight, session.scenery
    if not (approach := flight.setup.scenario.approach):
        return None
    geometry = geometry_of(flight, scenery)
    near = geometry and _near_the_port(geometry, scenery.layout, approach.limits, True)
    return (_name_of_truth(session), near) if near else None


def _navigation(session: Session) -> Reading:
    upp = session.flight.pool.upp
    if not upp.target_state_valid:
        return None
    return "GPC navigation", _range_and_rate(upp.del_r_targ, upp.del_v_targ)


def _truth(session: Session) -> Reading:
    if (pose := pose_of(session.flight)) is None:
        return None
    return _name_of_truth(session), _range_and_rate(*np.split(pose.orbiter - pose.target, 2))


def _name_of_truth(session: Session) -> str:
    is_log = session.flight.surroundings.is_replay
    return "The log's truth" if is_log else "The truth; nothing aboard knows"


_SOURCES: tuple[Callable[[Session], Reading], ...] = (_laptop, _true_approach, _navigation, _truth)


def _near_the_port(
    geometry: Geometry, layout: Layout, limits: Limits, shows_angles: bool
) -> list[Readout]:
    """The gap between the rings if they are to meet, or else the clearance between the hulls."""
    # Importing these compiles their kernels, which only an approach needs.
    from sops.simulation.approach.contact import RING_DIAMETER, clearance, meeting_of

    ring = meeting_of(geometry, layout.ring)
    is_in_front = -2.0 < ring.gap < 1.2 * VBAR_GAP and ring.offset < 10.0 + ring.gap / 3
    if is_in_front and (ring.offset < RING_DIAMETER or ring.gap > HOLD_GAP):
        first = _closing("Gap", ring.gap, ring.closing, limits.fastest)
    elif norm(geometry.position) < _NEAR:
        ahead = (along(geometry.position, seconds, geometry.velocity) for seconds in _LOOKS_AHEAD)
        now, soon, *later = (
            clearance(geometry._replace(position=place), layout.ring)[0] for place in ahead
        )
        # The nearest parts may be sliding past each other while two others are about to strike.
        rate = now - soon if min(later) > 0.0 else norm(geometry.velocity)
        first = _closing("Hull clearance", max(now, 0.0), rate, _NOT_CLOSING)
    else:
        return []
    if not is_in_front:
        return first
    is_wide = ring.gap < _LAST_FEET and ring.offset > limits.offset
    angles = zip(("Roll", "Pitch", "Yaw"), map(math.degrees, geometry.alignment), strict=True)
    return [
        *first,
        # The crew face aft, so the station's right is their left.
        _offset("Left" if ring.right > 0 else "Right", abs(ring.right), is_wide),
        _offset("Low" if ring.down > 0 else "High", abs(ring.down), is_wide),
        _measured("Sliding", ring.sideways, "ft/s", 2),
        *(Readout(name, fixed(angle, 1) if shows_angles else "—", "°") for name, angle in angles),
    ]


def _closing(label: str, feet: float, rate: float, harmless: float) -> list[Readout]:
    is_fast = bool(rate > max(harmless, feet / _TIME_TO_BRAKE))
    decimals = 2 if abs(rate) < 100 else 0
    return [
        _measured(label, feet, "ft", 1, is_fast),
        _measured("Closing" + " too fast" * is_fast, rate, "ft/s", decimals, is_fast),
    ]


def _range_and_rate(position: Array | Vec, velocity: Array | Vec) -> list[Readout]:
    feet = math.hypot(*position)
    distance, rate = _closing("Range", feet, -float(np.dot(position, velocity)) / feet, 0.0)
    if feet > _MILES_FROM:
        miles = convert(feet, "ft", "nmi")
        return [_measured("Range", miles, "nmi", 1, distance.is_alarming), rate]
    return [_measured("Range", feet, "ft", 0, distance.is_alarming), rate]


def _offset(label: str, feet: float, is_wide: bool) -> Readout:
    value, given = (12 * feet, "in") if feet < 3 else (feet, "ft")
    return _measured(label, value, given, 1, bool(is_wide))


def _measured(
    label: str, value: float, given: str, decimals: int, is_alarming: bool = False
) -> Readout:
    """The decimals do not follow the value, so that a live figure holds still."""
    shown = fixed(converted(value, given), places(0.0, given, decimals))
    return Readout(label, shown, unit(given), is_alarming)
