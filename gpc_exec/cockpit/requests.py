"""What a page may ask for. Each request is one JSON object, whose `do` says which it is."""

from abc import abstractmethod
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from gpc_exec.cockpit.panels.events import count_events
from gpc_exec.cockpit.session import STARTS, Session
from gpc_exec.cockpit.time_control import RATES
from gpc_exec.flight.actions import Keys, Skip
from gpc_exec.scheduler import microseconds
from principal_functions.displays.grammar import parse_command, split_commands
from principal_functions.displays.keyboard import SPEC_PAGES
from scenarios.schema.scenario import MAX_DURATION
from scenarios.text.errors import InputError, excerpt

Line = Annotated[str, Field(max_length=400)]
_LONGEST_QUEUE = 100


class Request(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)

    @abstractmethod
    def carry_out(self, session: Session) -> None:
        """Raises InputError, with words for the user, if it cannot be done."""


class KeyIn(Request):
    do: Literal["keys"]
    text: Line

    def carry_out(self, session: Session) -> None:
        commands = split_commands(self.text)
        for command in commands or [self.text]:
            try:
                parse_command(command)
            except ValueError as refusal:
                raise InputError(f"cannot key {excerpt(command)}: {refusal}") from None
        if len(session.flight.pool.keyboard.key_queue) > _LONGEST_QUEUE:
            raise InputError(
                "the keyboard's buffer is full; let time run, so that the GPC reads it"
            )
        session.act(Keys(commands))
        session.spec_shown = None


class WorkControls(Request):
    """Touching a control takes over, or the scripted pilot would undo what it did."""

    do: Literal["controls"]
    text: Line

    def carry_out(self, session: Session) -> None:
        controls = session.flight.checked_controls(self.text)
        is_letting_go = all(command.endswith("RELEASE") for command in controls.commands)
        if is_letting_go and (session.flight.finished or not session.flight.surroundings.is_manual):
            return
        session.hand_over(to_user=True)
        session.act(controls)


class HandOver(Request):
    do: Literal["handover"]
    to_user: bool

    def carry_out(self, session: Session) -> None:
        session.hand_over(self.to_user)


class TickOff(Request):
    do: Literal["tick_off"]
    checklist: str

    def carry_out(self, session: Session) -> None:
        if self.checklist not in session.flight.surroundings.next_steps():
            raise InputError(f"no unfinished checklist is named {excerpt(self.checklist)}")
        session.act(Skip(self.checklist))


class Look(Request):
    do: Literal["look"]
    spec: int | None

    def carry_out(self, session: Session) -> None:
        if self.spec not in (None, 0, *SPEC_PAGES):
            raise InputError(f"there is no such SPEC; choose from {sorted(SPEC_PAGES)}")
        session.spec_shown = self.spec


class Play(Request):
    do: Literal["play"]
    speed: Annotated[int, Field(ge=0, lt=len(RATES))]
    """A place among the RATES."""

    def carry_out(self, session: Session) -> None:
        session.fly_on_afresh()
        session.time.play(RATES[self.speed])


class Pause(Request):
    do: Literal["pause"]

    def carry_out(self, session: Session) -> None:
        session.time.pause()


class SkipToEvent(Request):
    do: Literal["skip"]

    def carry_out(self, session: Session) -> None:
        session.fly_on_afresh()
        flight, so_far = session.flight, count_events(session.flight)
        session.time.skip_until(lambda: count_events(flight) > so_far)


class GoTo(Request):
    do: Literal["go_to"]
    seconds: Annotated[float, Field(ge=0, le=MAX_DURATION)]

    def carry_out(self, session: Session) -> None:
        session.time.go_to(microseconds(self.seconds))


class Start(Request):
    do: Literal["start"]
    name: Line

    def carry_out(self, session: Session) -> None:
        if self.name not in STARTS:  # A page may not name a file.
            raise InputError(f"the starts are {', '.join(STARTS)}")
        session.start(self.name)


_REQUESTS: TypeAdapter[Request] = TypeAdapter(
    Annotated[
        KeyIn
        | WorkControls
        | HandOver
        | TickOff
        | Look
        | Play
        | Pause
        | SkipToEvent
        | GoTo
        | Start,
        Field(discriminator="do"),
    ]
)


def read_request(message: str | bytes) -> Request:
    try:
        return _REQUESTS.validate_json(message)
    except ValidationError as faults:
        first = faults.errors()[0]
        place = "".join(f"{excerpt(str(key))}: " for key in first["loc"][1:])
        raise InputError(f"that is no request: {place}{first['msg'][:200]}") from None
