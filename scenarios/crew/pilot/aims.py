"""What each step of the cue cards asks for: a velocity, and an attitude."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from principal_functions.numerics.attitudes import angle_between, turned_by
from principal_functions.numerics.vectors import (
    IDENTITY,
    Mat,
    Vec,
    add,
    along,
    combine,
    cross,
    dot,
    norm,
    rotate,
    rotate_back,
    scale,
    sub,
    unit,
)
from scenarios.crew.pilot import cue_cards as card
from scenarios.crew.pilot.cue_cards import CardStep
from scenarios.crew.pilot.situation import Situation

BREAKOUT_RANGE = 1000.0
_LEAST_DRIFT = 3.0
"""The mean speed along the orbit, in ft/s, with which a breakout leaves the station."""
_LEVEL, _AHEAD = IDENTITY, (1.0, 0.0, 0.0)
_ONE_WAY_ROUND = turned_by((0.0, math.radians(170), 0.0))
"""The autopilot turns the shorter way, so the pitch maneuver begins with a goal short of 180°."""


class Aim(NamedTuple):
    velocity: Vec
    """Of the centre of mass, in LVLH."""
    attitude: Mat | None
    """From LVLH. None keeps the one that is held."""
    slack: float = math.radians(0.3)
    """How far that may be from the attitude already keyed in, before it is keyed again."""


def aim_of(step: CardStep, now: Situation) -> Aim:
    return _LAWS[step](step, now)


def _up_the_rbar(step: CardStep, now: Situation) -> Aim:
    """Make straight for the R-bar, so as to be on it by the last gates."""
    x, y, z = now.position
    closing = _gate(now.range)
    gain = 1.0 / max((z - card.PITCH_RANGE - 100) / max(closing, 0.3), 200.0)
    ahead, right, _ = _limited((-gain * x, -gain * y, 0.0), 2.5)
    climb = (closing * now.range + ahead * x + right * y) / z
    velocity = ahead, right, -climb
    if math.hypot(x, y) < z * math.tan(math.radians(8)):
        return Aim(velocity, _LEVEL)
    return Aim(velocity, _facing(now.position), math.radians(8))


def _gate(distance: float) -> float:
    """The gates, and then a stop a little inside 600 ft."""
    stopping = max((distance - card.PITCH_RANGE + 10) / 100, -0.4)
    return min(float(np.interp(distance, card.RBAR_RANGES, card.RBAR_RATES)), stopping)


def _pitching(step: CardStep, now: Situation) -> Aim:
    return Aim(now.velocity, _ONE_WAY_ROUND if step is card.PITCH_UP else _LEVEL)


def _flying_around(step: CardStep, now: Situation) -> Aim:
    """The autopilot turns, and the pilot moves so as to keep the port in front of the camera."""
    out, swing = now.steered[2], rotate_back(now.steered, cross(now.steered_rate, (0.0, 0.0, 1.0)))
    # The radius shrinks from the R-bar's, and ends at the rate with which the V-bar begins.
    left = angle_between(now.steered, now.mated) / (math.pi / 2)
    share, turning = min(left, 1.0), norm(now.steered_rate) / (math.pi / 2)
    radius = card.VBAR_GAP + 140.0 * share + 135.0 * share**2
    closing = (140.0 + 270.0 * share) * turning if left < 1.0 else 0.0
    correction = _limited(scale(1 / 200, sub(scale(radius, out), now.ring_place(now.steered))), 0.5)
    of_ring = add(combine(radius, swing, -closing, out), correction)
    return Aim(sub(of_ring, now.ring_swing(now.steered, now.steered_rate)), now.mated)


def _along_the_vbar(step: CardStep, now: Situation) -> Aim:
    """Far out the pilot ignores the autopilot's wobble. Close in, the ring itself must be still."""
    is_far = not step.by_ring
    attitude, rate = (now.steered, now.steered_rate) if is_far else (now.attitude, now.rate)
    gap, right, down = rotate(now.station, now.ring_place(attitude))
    closing = step.closing
    if step is card.ALIGN:
        closing = min(max((gap - card.HOLD_GAP) / 40, -0.1), 0.1)
    elif step is card.BACK_OUT:
        closing = min(max((gap - card.HOLD_GAP - 3) / 30, -0.2), 0.0)
    seconds = min(1.3 * gap, 200.0) if is_far else 7.0 + 0.4 * abs(gap)
    _, right, down = _limited((0.0, -right / seconds, -down / seconds), 0.05 + gap / 500)
    of_ring = rotate_back(now.station, (-closing, right, down))
    velocity = sub(of_ring, now.ring_swing(attitude, rate))
    may_turn = step is not card.CONTACT and (now.sightings == 0 or now.gap > 20.0)
    # Short of the hold, a reading or two of the cross is no reason to turn.
    slack = math.radians(0.3 if step is card.ALIGN else 3.0)
    return Aim(velocity, now.mated if may_turn else None, slack)


def _closing_in(step: CardStep, now: Situation) -> Aim:
    """Swing the bay onto the port by the least turn."""
    bay, out = now.steered[2], unit(now.from_port)
    halfway = add(bay, out) if dot(bay, out) > -0.9999 else now.steered[0]
    # Two reflections make a turn, through twice the angle between their mirrors.
    x, y, z = (_mirrored(_mirrored(axis, bay), halfway) for axis in now.steered)
    velocity = scale(-max(_gate(now.range), 0.0), unit(now.position))
    return Aim(velocity, (x, y, z), math.radians(4))


def _mirrored(vector: Vec, normal: Vec) -> Vec:
    return along(vector, -2 * dot(vector, normal) / dot(normal, normal), normal)


def _opening(step: CardStep, now: Situation) -> Aim:
    """In front of the port, the way out is along the corridor."""
    is_in_front = now.gap > -5.0 and now.offset < 80.0 and now.range < 300.0
    out = _AHEAD if is_in_front else unit(now.position)
    ahead, right, down = scale(min(0.3 + norm(now.ring) / 200, 1.0), out)
    if step is card.BREAKOUT and now.range > BREAKOUT_RANGE / 2:
        # Over an orbit, the Orbiter moves ahead by this on average.
        drift = 6 * now.orbital_rate * now.position[2] - 3 * ahead
        ahead += (drift - math.copysign(max(abs(drift), _LEAST_DRIFT), drift)) / 3
    return Aim((ahead, right, down), None)


def _facing(position: Vec) -> Mat:
    """The attitude at that place which turns the bay to the origin."""
    x, y, z = position
    return turned_by((math.atan2(-y, math.hypot(x, z)), math.atan2(x, z), 0.0))


def _limited(vector: Vec, most: float) -> Vec:
    size = norm(vector)
    return scale(most / size, vector) if size > most else vector


_LAWS: dict[CardStep, Callable[[CardStep, Situation], Aim]] = {
    **dict.fromkeys(card.UP_THE_RBAR, _up_the_rbar),
    **dict.fromkeys(card.PITCHING, _pitching),
    card.FLY_AROUND: _flying_around,
    **dict.fromkeys((*card.ALONG_THE_VBAR, card.BACK_OUT), _along_the_vbar),
    card.CLOSE_IN: _closing_in,
    **dict.fromkeys((card.RETREAT, card.BREAKOUT), _opening),
}
