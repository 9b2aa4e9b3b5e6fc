"""The scripted pilot: each cycle, read the instruments, find the step on the card, and fly it."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from compool import Compool
from principal_functions.numerics.vectors import Vec, sub
from scenarios.crew.pilot import cue_cards as card
from scenarios.crew.pilot import hands
from scenarios.crew.pilot.aims import BREAKOUT_RANGE, aim_of
from scenarios.crew.pilot.cue_cards import CardStep
from scenarios.crew.pilot.flight_rules import reason_to_break_out
from scenarios.crew.pilot.laptop import Laptop
from scenarios.crew.pilot.sequence import next_step
from scenarios.crew.pilot.situation import Situation
from sops.crew_instruments import Layout, Readings

_FIRST_LOOK = 8.0
"""Seconds for which the laptop must have had a state, before its velocity is worth acting on."""
_PAUSE = 2.5
"""Seconds between pulses, in which to see what the last one did."""
_FAR_OUT = (*card.UP_THE_RBAR, *card.PITCHING, card.FLY_AROUND, card.VBAR, card.VBAR_110)
_UNHURRIED = {None, *map(card.STEPS.index, _FAR_OUT)}


class Deeds(NamedTuple):
    """What the pilot does in one cycle."""

    note: str = ""
    controls: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()


@dataclass(slots=True)
class _Memory:
    must_pitch: bool
    has_begun: bool = False
    step: int | None = None
    seconds_on_step: float = 0.0
    pause: float = _FIRST_LOOK
    back_outs: int = 0
    jets_failed_on: int = 0
    breakout_reason: str = ""


class Pilot:
    def __init__(self, pool: Compool, layout: Layout, pitch_maneuver: bool) -> None:
        self._pool, self._memory = pool, _Memory(pitch_maneuver)
        self.laptop = Laptop(pool, layout)

    def begin(self) -> None:
        self._memory.has_begun = True

    @property
    def has_begun(self) -> bool:
        return self._memory.has_begun

    @property
    def step(self) -> CardStep | None:
        """Where the pilot is on the cue cards, or would be; None before the manual phase."""
        return None if self._memory.step is None else card.STEPS[self._memory.step]

    @property
    def advice(self) -> Vec | None:
        """The change of velocity that the step now asks for, in body axes and ft/s."""
        step, now = self.step, self.laptop.situation
        if step is None or now is None:
            return None
        return now.change_to(aim_of(step, now).velocity)

    @property
    def suggestion(self) -> Deeds:
        """What the pilot would press now, for a user who has the controls.

        Pulses that the laptop has yet to see count as given, so that none is given twice.
        """
        pool, step, now, change = self._pool, self.step, self.laptop.situation, self.advice
        if step is None or now is None or change is None:
            return Deeds()
        aim, change = aim_of(step, now), sub(change, self.laptop.unseen_dv)
        controls = (*hands.buttons(step, now, aim, pool), *hands.pulses(step, change, pool))
        keys = () if pool.keyboard.key_queue else hands.keystrokes(step, now, aim, pool)
        return Deeds("", controls, tuple(keys))

    @property
    def is_unhurried(self) -> bool:
        """Far out, with nothing amiss, a look every few seconds is enough."""
        memory = self._memory
        return (
            memory.step in _UNHURRIED and self._pool.panel.jets_failed_on == memory.jets_failed_on
        )

    @property
    def back_outs(self) -> int:
        return self._memory.back_outs

    @property
    def breakout_reason(self) -> str:
        return self._memory.breakout_reason

    @property
    def has_broken_out(self) -> bool:
        now = self.laptop.situation
        is_far = now is not None and now.range > BREAKOUT_RANGE
        if not (is_far and self.step is card.BREAKOUT):
            return False
        advice = self.advice
        return advice is not None and max(map(abs, advice)) < 2 * card.BREAKOUT.tolerance

    def attend(self, readings: Readings, seconds: float, hands_off: bool) -> Deeds:
        """Look again after `seconds`. With `hands_off`, follow the cards and touch nothing."""
        memory = self._memory
        self.laptop.update(readings, seconds)
        if (now := self.laptop.situation) is None:
            return Deeds()
        memory.pause = max(memory.pause - seconds, 0.0)
        memory.seconds_on_step += seconds
        if not memory.has_begun or (memory.step is None and memory.pause):
            return Deeds()
        before, step = self.step, self._step_to_fly(now, hands_off)
        note = ""
        if step is not before:
            memory.step, memory.seconds_on_step = card.STEPS.index(step), 0.0
            reason = f", because {memory.breakout_reason}" if step is card.BREAKOUT else ""
            note = f"{step.name}{reason}: {step.action[0].lower()}{step.action[1:]}"
        return Deeds(note) if hands_off else Deeds(note, *self._fly(step, now))

    def _step_to_fly(self, now: Situation, hands_off: bool) -> CardStep:
        memory, before = self._memory, self.step
        has_new_failure = bool(self._pool.panel.jets_failed_on & ~memory.jets_failed_on)
        memory.jets_failed_on = self._pool.panel.jets_failed_on
        if hands_off:
            # What the user does is not held against the pilot, who judges afresh on taking over.
            memory.seconds_on_step, memory.back_outs, memory.breakout_reason = 0.0, 0, ""
            before = None if before is card.BREAKOUT else before
        elif before is card.BREAKOUT:
            return before
        step = next_step(before, now, memory.must_pitch)
        if step is card.PITCH_DRIFT:
            memory.must_pitch = False
        if hands_off:
            return step

        if has_new_failure and step in (card.FINAL, card.CONTACT):
            step = card.BACK_OUT
        memory.back_outs += step is card.BACK_OUT and before in card.ALONG_THE_VBAR
        seconds = memory.seconds_on_step if step is before else 0.0
        memory.breakout_reason = reason_to_break_out(step, seconds, self.back_outs, now, self._pool)
        return card.BREAKOUT if memory.breakout_reason else step

    def _fly(self, step: CardStep, now: Situation) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The controls to work, and the keys to press."""
        pool, memory, aim = self._pool, self._memory, aim_of(step, now)
        controls = tuple(hands.buttons(step, now, aim, pool))
        msc = pool.msc
        can_type = not pool.keyboard.key_queue and msc.mm_requested == msc.mm_code and msc.ops == 2
        keys = tuple(hands.keystrokes(step, now, aim, pool)) if can_type else ()
        change = now.change_to(aim.velocity)
        must_brake = change[2] > 5 * step.tolerance
        # A pulse takes its size from the configuration, so a change of that comes first.
        is_switching = "DAP A" in controls or "DAP B" in controls
        if any(pool.dap.pulse_dv.tolist()):
            memory.pause = max(memory.pause, _PAUSE / 2)
        elif (must_brake or not memory.pause) and not is_switching:
            pulses = tuple(hands.pulses(step, change, pool))
            controls, memory.pause = controls + pulses, _PAUSE if pulses else 0.0
        return controls, keys

    def snapshot(self) -> dict[str, Any]:
        return asdict(self._memory) | {"laptop": self.laptop.snapshot()}

    def restore(self, saved: dict[str, Any]) -> None:
        self._memory = TypeAdapter(_Memory).validate_python(saved)
        if self._memory.step not in (None, *range(len(card.STEPS))):
            raise ValueError("the pilot is on a step that the cue cards do not have")
        self.laptop.restore(saved["laptop"])
