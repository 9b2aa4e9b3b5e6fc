"""The next step of the cue cards. That depends on where the Orbiter is, whoever flew it."""

import math

from principal_functions.numerics.attitudes import angle_between
from principal_functions.numerics.vectors import IDENTITY, norm
from scenarios.crew.pilot import cue_cards as card
from scenarios.crew.pilot.cue_cards import CardStep, corridor_radius
from scenarios.crew.pilot.situation import Situation

CLEAR_RANGE = 400.0
"""From here, the Orbiter can turn or fly around without coming near the arrays."""
_NEAREST_FLY_AROUND = 250.0
_SIGHTINGS_TO_ALIGN = 20
_DEGREE = math.radians(1)


def next_step(step: CardStep | None, now: Situation, must_pitch: bool) -> CardStep:
    if step is None or not _fits(step, now):
        return _step_for(now)
    if step in card.UP_THE_RBAR:
        if _is_settled_below(now):
            return card.PITCH_UP if must_pitch else card.FLY_AROUND
        return card.RBAR_LOW_Z if now.range < card.LOW_Z_RANGE else step
    if step in card.PITCHING:
        return _pitching(step, now)
    if step is card.FLY_AROUND and now.misalignment < 2 * _DEGREE and _in_corridor(now, 0.7):
        return card.VBAR
    if step in card.ALONG_THE_VBAR:
        return _closing(step, now)
    if step is card.BACK_OUT and now.gap > card.HOLD_GAP - 2 and _in_corridor(now, 0.4):
        return _vbar_step(now)
    if step is card.RETREAT and now.range > CLEAR_RANGE:
        return _step_for(now)
    if step is card.CLOSE_IN and _may_fly_around(now):
        return card.FLY_AROUND
    return step


def _fits(step: CardStep, now: Situation) -> bool:
    """Whether the Orbiter is still somewhere that the step makes sense."""
    if step in card.UP_THE_RBAR:
        return _is_below(now, 60 * _DEGREE, CLEAR_RANGE)
    if step in card.PITCHING:
        is_turning = step is not card.PITCH_DRIFT or now.rate[1] > 0.3 * _DEGREE
        return is_turning and _is_below(now, 30 * _DEGREE, CLEAR_RANGE)
    if step is card.FLY_AROUND:
        is_clear = norm(now.ring) > _NEAREST_FLY_AROUND
        return is_clear and now.off_target < 35 * _DEGREE and _turns_under(now, 0.3)
    if step in card.ALONG_THE_VBAR or step is card.BACK_OUT:
        return _is_in_front(now)
    return step is not card.CLOSE_IN or now.range > CLEAR_RANGE - 70


def _step_for(now: Situation) -> CardStep:
    """Where to take up the cards, from anywhere."""
    if _is_in_front(now):
        return _vbar_step(now) if _in_corridor(now) else card.BACK_OUT
    if _is_below(now, 45 * _DEGREE, card.PITCH_RANGE - 100):
        return card.RBAR_LOW_Z if now.range < card.LOW_Z_RANGE else card.RBAR
    if _may_fly_around(now):
        return card.FLY_AROUND
    return card.CLOSE_IN if now.range > CLEAR_RANGE - 50 else card.RETREAT


def _may_fly_around(now: Situation) -> bool:
    is_facing = now.off_target < 12 * _DEGREE and _turns_under(now, 0.15)
    return is_facing and now.range < card.PITCH_RANGE + 80 and _fits(card.FLY_AROUND, now)


def _turns_under(now: Situation, degrees_a_second: float) -> bool:
    return norm(now.steered_rate) < degrees_a_second * _DEGREE


def _pitching(step: CardStep, now: Situation) -> CardStep:
    if card.DRIFT_FROM <= now.pitch < card.DRIFT_TO:
        return card.PITCH_DRIFT
    if step is card.PITCH_UP:
        return step
    has_stopped = abs(now.rate[1]) < 0.15 * _DEGREE and abs(now.pitch - 180.0) > 170.0
    return card.FLY_AROUND if has_stopped else card.PITCH_STOP


def _closing(step: CardStep, now: Situation) -> CardStep:
    if step is card.ALIGN:
        is_still = norm(now.velocity) < 0.05 and now.offset < 1.0
        if is_still and _is_aligned(now, 1.0 * _DEGREE):
            return card.FINAL
        return step if _in_corridor(now) else card.BACK_OUT
    if step in (card.FINAL, card.CONTACT):
        if not _may_dock(now):
            return card.BACK_OUT
        return card.CONTACT if now.gap < card.VBAR_GATES[3][0] else step
    if not _in_corridor(now):
        return card.BACK_OUT
    # The cards are never turned back for a range that wavers about a gate.
    return max(step, _vbar_step(now), key=card.ALONG_THE_VBAR.index)


def _vbar_step(now: Situation) -> CardStep:
    if now.gap < card.HOLD_GAP - 5 and _is_aligned(now, 2 * _DEGREE) and _may_dock(now):
        return card.FINAL
    gates = zip(card.VBAR_GATES, (card.VBAR, card.VBAR_110, card.VBAR_75), strict=False)
    return next((step for (gap, _), step in gates if now.gap > gap + 1), card.ALIGN)


def _may_dock(now: Situation) -> bool:
    if now.misalignment > 3 * _DEGREE or now.sigma > 0.5 + now.gap / 20:
        return False
    if now.gap < card.LAST_LOOK_GAP:
        # In the last foot there is no time to stop, and a late pulse would only slow the contact.
        return now.gap < 0.5 or now.offset <= card.LAST_LOOK_OFFSET
    return now.offset < corridor_radius(now.gap, card.NARROW_CORRIDOR)


def _is_aligned(now: Situation, within: float) -> bool:
    return now.sightings >= _SIGHTINGS_TO_ALIGN and now.misalignment < within


def _in_corridor(now: Situation, share: float = 1.0) -> bool:
    return now.offset < share * corridor_radius(now.gap, card.WIDE_CORRIDOR)


def _is_in_front(now: Situation) -> bool:
    is_near_axis = -1.0 < now.gap < card.PITCH_RANGE and now.offset < 10.0 + now.gap / 3
    return is_near_axis and now.misalignment < 25 * _DEGREE


def _is_below(now: Situation, within: float, least_range: float) -> bool:
    return now.range > least_range and now.position[2] > now.range * math.cos(within)


def _is_settled_below(now: Situation) -> bool:
    (x, y, _), (ahead, right, down) = now.position, now.velocity
    return (
        abs(now.range - card.PITCH_RANGE) < 20.0
        and math.hypot(x, y) < 60.0
        and max(abs(ahead), abs(right)) < 0.1
        and abs(down) < 0.4
        and angle_between(now.attitude, IDENTITY) < 3 * _DEGREE
    )
