"""What the cockpit keeps. None of it is in the browser, so a closed tab loses nothing."""

from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from gpc_exec.cockpit.duties import duties, has_advice, is_just_done
from gpc_exec.cockpit.happenings import Event, events_of
from gpc_exec.cockpit.logbook import Logbook
from gpc_exec.cockpit.time_control import TimeControl, fly_a_slice
from gpc_exec.cockpit.truth import pose_of
from gpc_exec.computer.flight_load import MINOR_CYCLE
from gpc_exec.flight.actions import Action, Controls, Handover, TickOff
from gpc_exec.flight.scenery import scenery_of
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.timeline import Position
from gpc_exec.results.result import result_of
from gpc_exec.results.summary import summarise
from gpc_exec.runs.run import Run
from gpc_exec.scheduler import SECOND
from gpc_exec.storage.log.encoding import FILE_NAME
from gpc_exec.surroundings.simulation.builder import simulated_flight
from principal_functions.compiler.jit import compile_kernels
from scenarios.loading.loader import Source
from scenarios.text.errors import InputError
from scenarios.text.formatting import clock
from scenarios.text.yaml_document import Document

STARTS = {
    "iss-docking": "40 nmi behind",
    "iss-docking-ti": "At Ti, 8 nmi behind",
    "iss-docking-rbar": "On the R-bar",
    "iss-docking-30ft": "At 30 ft",
}
"""The bundled scenarios that the page offers."""
_PULSE_TIME = 3 * SECOND
"""How long the pilot's advice takes to answer a pulse."""


class Attempt(NamedTuple):
    """A flight as far as it got."""

    position: Position
    events: list[Event]
    description: str
    is_worth_keeping: bool


class Session:
    def __init__(self, run: Run, load: Callable[[str], Run], logbook: Logbook | None) -> None:
        """`load` begins one of the STARTS. With no logbook, logs last as long as the session."""
        self._load, self.logbook = load, logbook or Logbook()
        self.spec_shown: int | None = None
        """A page that the user looks at without keying it. With None, the keyed one is shown."""
        self._take_up(run)

    def _take_up(self, run: Run) -> None:
        self.run, self.flight, self.timeline = run, run.flight, run.timeline
        compile_kernels(paced=True)
        self.time = TimeControl(run.timeline)
        self.scenery = scenery_of(run.flight.setup.scenario)
        self._deeds_of_setup = sum(not deed.is_from_log for deed in run.timeline.interventions)
        self.can_compare = pose_of(run.flight) is not None
        """A log of someone else's tracking has no scenario that could be flown again."""
        self.scripted: Run | None = None
        """The same flight with no user, which is flown once the user's is over."""
        self._left: Attempt | None = None
        self._summary: dict[str, Any] | None = None

    @property
    def user_has_flown(self) -> bool:
        return len(self.timeline.interventions) > self._deeds_of_setup

    @property
    def furthest(self) -> Attempt | None:
        """While the user looks back, the whole flight. The logbook then holds its log."""
        return self._left if self._left and self.timeline.position < self._left.position else None

    @property
    def summary(self) -> dict[str, Any]:
        """Of a flight that is over."""
        self._summary = self._summary or summarise(result_of(self.flight))
        return self._summary

    def _saved_attempt(self) -> Attempt:
        """The whole flight, which the logbook holds once this returns."""
        if self.furthest:
            return self.furthest
        flight = self.flight
        self.logbook.save(self.run)
        outcome = flight.outcome.replace("_", " ")
        return Attempt(
            self.timeline.position,
            events_of(flight),
            f"{flight.setup.scenario.name}, {outcome} after {clock(flight.time)}",
            self.has_log and (self.user_has_flown or flight.finished),
        )

    def _set_aside(self) -> None:
        if (attempt := self._saved_attempt()).is_worth_keeping:
            self.logbook.set_aside(attempt.description)
        self._left = None

    @property
    def has_log(self) -> bool:
        """Of its own. One that is being played is in a file already."""
        return self.flight.recorder is not None and not self.flight.surroundings.is_replay

    def log_file(self, attempt: str) -> Path | None:
        """That of an attempt which was set aside, or with no name that of this flight."""
        if attempt:
            is_known = attempt in self.logbook.earlier
            return self.logbook.folder / attempt / FILE_NAME if is_known else None
        self._saved_attempt()
        return self.logbook.folder / FILE_NAME if self.has_log else None

    def keep_up_log(self) -> None:
        if not self.furthest:
            self.logbook.keep_up(self.run)

    def close(self) -> list[Path]:
        """Write the results of the whole flight, wherever in it the user is. Returns the files."""
        if self.furthest:
            self.timeline.seek(self.furthest.position)
        return self.logbook.close(self.run)

    def start(self, name: str) -> None:
        run = self._load(name)
        self._set_aside()
        self._take_up(run)

    def go_to(self, when: int) -> None:
        """Only to look. Nothing that was flown is dropped."""
        if when < self.timeline.now + MINOR_CYCLE:
            self.let_go()
            self._left, self._summary = self._saved_attempt(), None
        self.time.go_to(when)

    def play(self, rate: float) -> None:
        """Only real time runs on past a step that comes due for the user."""
        self._fly_on()
        if rate == 1:
            self.time.play(rate)
        else:
            self.time.play(rate, self._waiting_for_new_steps())

    def _waiting_for_new_steps(self) -> Callable[[], bool]:
        """The wait lets the GPC read any keys, so that a step can be typed bit by bit."""
        flight = self.flight

        def due() -> set[tuple[str, int]]:
            return {(name, duty.place) for name, duty in duties(flight).items()}

        known = due()
        return lambda: not (due() <= known or flight.pool.keyboard.key_queue)

    def skip_to_event(self) -> None:
        """Or to whatever the user is next asked to do."""
        flight, timeline = self.flight, self.timeline
        for duty in duties(flight).values():
            raise InputError(f"a step is due now, so key it or skip it first: {duty.title}")
        self._fly_on()
        so_far, answered = len(events_of(flight)), timeline.now + _PULSE_TIME

        def has_arrived() -> bool:
            is_wanted = duties(flight) or (timeline.now >= answered and has_advice(flight))
            return bool(is_wanted) or len(events_of(flight)) > so_far

        self.time.skip_until(has_arrived, self._waiting_for_new_steps())

    def act(self, action: Action) -> None:
        """Do something as the user. The log records it."""
        if self.flight.surroundings.is_replay:
            raise InputError("a log plays as it was flown; choose a start to fly one yourself")
        if self.furthest:
            self._begin_another_attempt()
        self.timeline.run(self.flight.next_free_instant)
        if self.flight.finished:
            raise InputError("the flight is over; go back into it, or choose a start")
        self.timeline.intervene(action)

    def command(self, action: Action) -> None:
        """Give keys or controls, and tick off any step that they complete."""
        self.act(action)
        for name, duty in duties(self.flight).items():
            if is_just_done(duty, self.flight):
                self.act(TickOff(name))

    def hand_over(self, to_user: bool) -> None:
        if to_user != self.flight.surroundings.is_manual:
            self._fly_on()
            self.let_go()
            self.act(Handover(to_user))

    def _fly_on(self) -> None:
        """If nothing of the user's lies ahead, the flight repeats, and is the same attempt."""
        ahead = self.timeline.interventions[self.timeline.position.interventions :]
        if self.furthest and (self._held() or not all(deed.is_from_log for deed in ahead)):
            self._begin_another_attempt()

    def _begin_another_attempt(self) -> None:
        """The old one may have had a control held over at this moment."""
        self._set_aside()
        self.timeline.forget_future()
        self.let_go()

    def _held(self) -> list[str]:
        flight, dap = self.flight, self.flight.pool.dap
        if flight.finished or flight.surroundings.is_replay or not flight.surroundings.is_manual:
            return []
        return [name for name, at in (("THC", dap.thc_held), ("RHC", dap.rhc_held)) if at.any()]

    def let_go(self, controls: Controls | None = None) -> None:
        """Return the user's hand controllers, or these, to their detents, as springs would."""
        if (held := self._held()) and not self.furthest:
            self.act(controls or Controls([f"{name} RELEASE" for name in held]))

    def advance(self) -> bool:
        """Do a slice of whatever is due. Returns whether more is due already."""
        if not self.flight.finished:
            return self.time.advance()
        self.time.pause()
        if not (self.user_has_flown and self.can_compare):
            return False
        try:
            self.scripted = self.scripted or _unattended(self.flight.setup)
        except InputError:
            self.can_compare = False
            return False
        return not fly_a_slice(self.scripted.timeline)


def _unattended(setup: Setup) -> Run:
    document = Document.of(setup.document, setup.scenario.name)
    iloads = {field.name: getattr(setup.iloads, field.name) for field in fields(setup.iloads)}
    return Run(simulated_flight(setup.scenario, Source(document), iloads=iloads), None)
