"""The scripted crew. They see only COMPOOL, and act only through the keyboard and controls."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from compool import Compool
from compool.codes import ARMED, LOADED
from principal_functions.displays.grammar import parse_command, split_commands
from principal_functions.targeting.times import time_convrt
from scenarios.loading.loader import Source
from scenarios.quantities.expressions import Value, in_unit, parse_expression
from scenarios.quantities.units import convert
from scenarios.schema.scenario import Scenario, Step, every_step
from scenarios.text.errors import Mistakes, suggestion

MAX_STEPS = 100_000
_BLANK = re.compile(r"\{([^{}]*)\}")
_LOAD, _ARM = "ITEM 22 EXEC", "EXEC"

Key = tuple[str | int, ...]


@dataclass(slots=True)
class _Line:
    """A step, ready to run."""

    step: Step
    at: Callable[[], float] | None
    when: Callable[[], bool] | None
    by: Callable[[], float] | None
    only_if: Callable[[], bool] | None
    keys: Callable[[], list[str]]
    span: int = 1
    """Lines that are skipped with it: itself, and those of its procedure."""

    def is_waiting(self, now: float) -> bool:
        return bool((self.at and not now >= self.at()) or (self.when and not self.when()))


@dataclass(slots=True)
class Checklist:
    name: str
    lines: list[_Line] = field(default_factory=list)
    next_line: _Line | None = None
    ticked: int = 0
    """The user has seen to the keys of the lines before this one, so they wait for nothing."""
    _position: int = 0

    @property
    def position(self) -> int:
        return self._position

    @position.setter
    def position(self, position: int) -> None:
        self.next_line = self.lines[position] if position < len(self.lines) else None
        self._position = position


class Crew:
    """Works down each checklist in order, and down all of them side by side."""

    def __init__(
        self, scenario: Scenario, source: Source, pool: Compool, names: Mapping[str, Value]
    ) -> None:
        self._scenario, self._source, self._pool, self._names = scenario, source, pool, names
        self._now = names["NOW"].read
        self.checklists = [Checklist(name) for name, steps in scenario.crew.items() if steps]
        self._steps = 0
        with Mistakes() as mistakes:
            self._parsed = {k: self._line(step, k, mistakes) for k, step in every_step(scenario)}
            for name, steps in scenario.procedures.items():
                self._add([], steps, ("procedures", name), (name,))  # Even if it is not used.
            for checklist in self.checklists:
                steps = scenario.crew[checklist.name] or []
                self._add(checklist.lines, steps, ("crew", checklist.name), ())
                checklist.position = 0

    @property
    def has_end(self) -> bool:
        return any(line.step.end for checklist in self.checklists for line in checklist.lines)

    @property
    def places(self) -> dict[str, int]:
        """How far down each checklist they are. With `ticks`, that is all of their state."""
        return {checklist.name: checklist.position for checklist in self.checklists}

    @places.setter
    def places(self, places: Mapping[str, int]) -> None:
        for checklist in self.checklists:
            checklist.position = int(places[checklist.name])

    @property
    def ticks(self) -> dict[str, int]:
        return {each.name: each.ticked for each in self.checklists if each.ticked}

    @ticks.setter
    def ticks(self, ticks: Mapping[str, int]) -> None:
        for checklist in self.checklists:
            checklist.ticked = int(ticks.get(checklist.name, 0))

    @property
    def steps_left(self) -> list[Step]:
        return [line.step for each in self.checklists for line in each.lines[each.position :]]

    def waits(self) -> dict[str, float]:
        """For each checklist whose next step has a time still to come, the seconds until then."""
        nexts = {c.name: c.next_line for c in self.checklists if c.next_line}
        waits = {name: line.at() - self._now() for name, line in nexts.items() if line.at}
        return {name: seconds for name, seconds in waits.items() if 0.0 < seconds < math.inf}

    def users_steps(self) -> dict[str, tuple[Step, list[str]]]:
        """By checklist, each step that is due and that waits for a user, with its commands."""
        now = self._now()
        return {
            checklist.name: (line.step, self._from_this_mode(line.keys()))
            for checklist in self.checklists
            if (line := checklist.next_line) and checklist.position >= checklist.ticked
            if (line.step.keys or line.step.controls) and not line.is_waiting(now)
            if not line.only_if or line.only_if()
        }

    def steps_due(self, hands_off: bool = False) -> Iterator[tuple[Step, list[str]]]:
        """Take every step that is due, with its commands, as far as the first that has any.

        With `hands_off`, each checklist waits at its next keys or controls until the user has
        ticked them off. The crew then do the rest of that step, such as its note.
        """
        now = self._now()
        if hands_off and self._pool.guid.burn_phase >= LOADED:
            for checklist in self.checklists:
                self._tick_off_users_burn(checklist)
        for checklist in self.checklists:
            while line := checklist.next_line:
                is_ticked = checklist.ticked and checklist.position < checklist.ticked
                waiting = not is_ticked and line.is_waiting(now)
                if waiting and not (line.by and now >= line.by()):
                    break
                if self._is_gpc_busy:
                    return
                # A step's own keys can undo its condition, so one that the user did is not tested.
                was_done = checklist.position + 1 == checklist.ticked
                if waiting or (line.only_if and not was_done and not line.only_if()):
                    checklist.position += line.span
                    continue
                step = line.step
                if is_ticked:
                    step, commands = step.model_copy(update={"controls": []}), []
                elif hands_off and (step.keys or step.controls):
                    break
                else:
                    commands = line.keys()
                checklist.position += 1
                yield step, self._from_this_mode(commands) if checklist.ticked else commands
                if commands or step.uplink or step.end:
                    return

    def _tick_off_users_burn(self, checklist: Checklist) -> None:
        """A burn that is loaded is the checklist's own, if that is to be prepared before it.

        However the user got there, the steps that load it are then done; and once it is armed,
        so are those that arm it.
        """
        guid, lines = self._pool.guid, checklist.lines
        is_named, load = False, None
        for index, line in enumerate(lines):
            if line.step.burn:
                if index >= checklist.position and not (line.at and line.at() <= guid.burn_tig):
                    return
                is_named = True
            commands = split_commands(" ".join(line.step.keys))
            if load is None and _LOAD in commands:
                load = index
            if _ARM in commands:
                last = index if guid.burn_phase >= ARMED else load
                if is_named and last is not None:
                    checklist.ticked = max(checklist.ticked, last + 1)
                is_named, load = False, None

    def _from_this_mode(self, commands: list[str]) -> list[str]:
        """A user may have gone to a step's major mode already, and the GPC would refuse it."""
        if commands[:1] == [f"OPS {self._pool.msc.mm_code} PRO"]:
            return ["RESUME", *commands[1:]]
        return commands

    @property
    def _is_gpc_busy(self) -> bool:
        """With earlier keys, a change of mode or an uplink."""
        pool, msc = self._pool, self._pool.msc
        return (
            bool(pool.keyboard.key_queue or pool.uplink.op_code) or msc.mm_requested != msc.mm_code
        )

    def _add(
        self, lines: list[_Line], steps: list[Step], key: Key, inside: tuple[str, ...]
    ) -> None:
        procedures = self._scenario.procedures
        for index, step in enumerate(steps):
            line, start = replace(self._parsed[*key, index]), len(lines)
            lines.append(line)
            self._steps += 1
            if step.do is None or step.do not in procedures:
                continue
            with self._source.blame(*key, index, "do"):
                if step.do in inside:
                    raise ValueError(f"{step.do} leads back to itself")
                if self._steps > MAX_STEPS or len(inside) > 20:
                    raise ValueError(
                        f"procedures nest over 20 deep, or make over {MAX_STEPS:,} steps"
                    )
            self._add(lines, procedures[step.do], ("procedures", step.do), (*inside, step.do))
            line.span = len(lines) - start

    def _line(self, step: Step, key: Key, mistakes: Mistakes) -> _Line:
        def expression(name: str, text: str | None, is_time: bool = False) -> Value | None:
            if text is not None:
                with mistakes.noted(), self._source.blame(*key, name):
                    value = parse_expression(text, self._pool, self._names)
                    return as_time(value) if is_time else value
            return None

        values = (
            expression("at", step.at, is_time=True),
            expression("when", step.when),
            expression("by", step.by, is_time=True),
            expression("if", step.only_if),
        )
        at, when, by, only_if = (value.read if value else None for value in values)
        line, procedures = _Line(step, at, when, by, only_if, list), self._scenario.procedures
        with mistakes.noted(), self._source.blame(*key, "keys"):
            line.keys = self._keys(" ".join(step.keys))
        if step.do is not None and step.do not in procedures:
            cause = f"no procedure is named {step.do}{suggestion(step.do, procedures)}"
            mistakes.add(self._source.error((*key, "do"), cause))
        return line

    def _keys(self, text: str) -> Callable[[], list[str]]:
        """Keystrokes, with each {expression} filled in as they are typed."""
        blanks = {b: parse_expression(b, self._pool, self._names) for b in _BLANK.findall(text)}
        for command in split_commands(_BLANK.sub(" +0 ", text)):
            try:
                parse_command(command)
            except ValueError as refusal:
                raise ValueError(f"cannot type {command}: {refusal}") from None
        return lambda: split_commands(_BLANK.sub(lambda blank: _typed(blanks[blank[1]]), text))


def as_time(value: Value) -> Value:
    if not value.unit:
        raise ValueError("the unit is missing; write a time such as START + 10 min")
    return in_unit(value, "s")


def _typed(value: Value) -> str:
    """A time goes in as day, hour, minute and second; anything else as one signed number."""
    number = value.read()
    try:
        seconds = convert(number, value.unit, "s")
    except ValueError:
        return f" {number:+.6f} "
    if not math.isfinite(seconds):
        return " BLANK "
    return " {:+.0f} {:+.0f} {:+.0f} {:+.3f} ".format(*time_convrt(round(seconds, 3)))
