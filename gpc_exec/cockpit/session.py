"""What the cockpit keeps. None of it is in the browser, so a closed tab loses nothing."""

from collections.abc import Callable
from dataclasses import fields

from gpc_exec.cockpit.logbook import Logbook
from gpc_exec.cockpit.time_control import TimeControl, fly_a_slice
from gpc_exec.cockpit.truth import pose_of
from gpc_exec.flight.actions import Action, Controls, Handover
from gpc_exec.flight.scenery import scenery_of
from gpc_exec.flight.setup import Setup
from gpc_exec.runs.run import Run
from gpc_exec.surroundings.simulation.builder import simulated_flight
from scenarios.loading.loader import Source
from scenarios.text.errors import InputError
from scenarios.text.yaml_document import Document

STARTS = {
    "iss-docking": "40 nmi behind",
    "iss-docking-ti": "At Ti, 8 nmi behind",
    "iss-docking-rbar": "On the R-bar",
    "iss-docking-30ft": "At 30 ft",
}
"""The bundled scenarios that the page offers."""


class Session:
    def __init__(self, run: Run, load: Callable[[str], Run], logbook: Logbook | None) -> None:
        """`load` begins one of the STARTS."""
        self._load, self.logbook = load, logbook
        self.spec_shown: int | None = None
        """A page that the user looks at without keying it. With None, the keyed one is shown."""
        self._take_up(run)

    def _take_up(self, run: Run) -> None:
        self.run, self.flight, self.timeline = run, run.flight, run.timeline
        self.time = TimeControl(run.timeline)
        self.scenery = scenery_of(run.flight.setup.scenario)
        self._deeds_of_setup = sum(not deed.is_from_log for deed in run.timeline.interventions)
        self.can_compare = pose_of(run.flight) is not None
        """A log of someone else's tracking has no scenario that could be flown again."""
        self.scripted: Run | None = None
        """The same flight with no user, which is flown once the user's is over."""

    @property
    def user_has_flown(self) -> bool:
        return len(self.timeline.interventions) > self._deeds_of_setup

    def start(self, name: str) -> None:
        run = self._load(name)
        if self.logbook is not None and self.user_has_flown:
            self.logbook.set_aside(self.run)
        self._take_up(run)

    def act(self, action: Action) -> None:
        """Do something as the user. The log records it."""
        if self.flight.surroundings.is_replay:
            raise InputError("a log plays as it was flown; choose a start to fly one yourself")
        self.timeline.run(self.flight.next_free_instant)
        if self.flight.finished:
            raise InputError("the flight is over; go back into it, or choose a start")
        self.fly_on_afresh()
        self.timeline.intervene(action)

    def hand_over(self, to_user: bool) -> None:
        if to_user != self.flight.surroundings.is_manual:
            self.let_go()
            self.act(Handover(to_user))

    def fly_on_afresh(self) -> None:
        """After a rewind, drop the user's old attempt, which may have had a control held over."""
        if self.timeline.forget_future():
            self.let_go()

    def let_go(self) -> None:
        """Return the user's hand controllers to their detents, as their springs would."""
        flight, dap = self.flight, self.flight.pool.dap
        held = [name for name, at in (("THC", dap.thc_held), ("RHC", dap.rhc_held)) if at.any()]
        is_users = flight.surroundings.is_manual and not flight.surroundings.is_replay
        if held and is_users and not flight.finished:
            self.act(Controls([f"{name} RELEASE" for name in held]))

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
