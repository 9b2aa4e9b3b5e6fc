"""What the crew is to do next, and why."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from gpc_exec.cockpit.session import Session
from gpc_exec.cockpit.truth import logged_approach, pilot_of
from gpc_exec.flight.actions import Keys, Note
from gpc_exec.flight.flight import Flight
from gpc_exec.scheduler import SECOND
from gpc_exec.surroundings.playback.playback import Playback
from gpc_exec.surroundings.simulation.simulation import Simulation
from scenarios.crew.pilot.cue_cards import STEPS, CardStep
from scenarios.crew.reasons import reason_for
from scenarios.schema.scenario import Step


@dataclass(frozen=True)
class Entry:
    title: str
    why: str
    action: str = ""
    checklist: str | None = None
    """Where the user can tick it off."""
    seconds: int | None = None
    """Until its time comes."""
    condition: str | None = None
    keys: str = ""
    controls: tuple[str, ...] = ()


def checklist(session: Session) -> object:
    flight = session.flight
    entries = [] if flight.finished else [e for source in _SOURCES for e in source(flight)]
    return [asdict(entry) for entry in entries]


def _cue_card(flight: Flight) -> Iterator[Entry]:
    if pilot := pilot_of(flight):
        if pilot.step is not None:
            _, controls, keys = pilot.suggestion
            yield _card(pilot.step, ", ".join(keys), controls)
    elif (row := logged_approach(flight)) and 0 <= row["step"] < len(STEPS):
        yield _card(STEPS[int(row["step"])])


def _card(step: CardStep, keys: str = "", controls: tuple[str, ...] = ()) -> Entry:
    return Entry(step.name, step.why, step.action, keys=keys, controls=controls)


def _scripted_steps(flight: Flight) -> Iterator[Entry]:
    """Those with a time come first, the soonest leading."""
    if not isinstance(flight.surroundings, Simulation):
        return
    crew, steps = flight.surroundings.plan.crew, flight.surroundings.next_steps()
    waits = crew.waits()
    for name in sorted(steps, key=lambda name: waits.get(name, math.inf)):
        step, wait = steps[name], waits.get(name)
        yield Entry(
            _title(step, flight),
            reason_for(step),
            ", ".join([*step.controls, *step.keys]),
            name,
            None if wait is None else math.ceil(wait),
            step.when or step.only_if,
        )


def _logged_step(flight: Flight) -> Iterator[Entry]:
    if not isinstance(flight.surroundings, Playback) or any(_cue_card(flight)):
        return
    actions, now = flight.surroundings.log.actions, flight.clock.now
    coming = [each for each in actions if each.time >= now and isinstance(each.action, Note | Keys)]
    if coming:
        together = [each.action for each in coming if each.time == coming[0].time]
        note = next((each for each in together if isinstance(each, Note)), Note(""))
        keys = [key for each in together if isinstance(each, Keys) for key in each.commands]
        step = Step.model_construct(note=note.text, burn=note.burn, keys=keys)
        seconds = math.ceil((coming[0].time - now) / SECOND)
        yield Entry(_title(step, flight), reason_for(step), ", ".join(keys), seconds=seconds)


_SOURCES = (_cue_card, _scripted_steps, _logged_step)


def _title(step: Step, flight: Flight) -> str:
    burn = flight.telemetry.next_burn_name
    titles = (
        step.note,
        step.burn and f"Prepare {step.burn}",
        step.do and step.do[:1].upper() + step.do[1:],
        (step.keys or step.controls) and (f"Go on with {burn}" if burn else "At the keypad"),
        step.uplink and "An uplink from the ground",
        step.fault and f"A fault: {step.fault}",
        step.end and "The end of the flight",
    )
    return next((title for title in titles if isinstance(title, str) and title), "Wait")
