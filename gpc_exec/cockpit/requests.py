"""What a page may ask for. Each request is one JSON object, whose `do` says which it is."""

from abc import abstractmethod
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from gpc_exec.cockpit.duties import duties, page_after
from gpc_exec.cockpit.session import STARTS, Session
from gpc_exec.cockpit.time_control import RATES
from gpc_exec.flight.actions import Controls, Keys, TickOff
from gpc_exec.scheduler import microseconds
from principal_functions.displays.grammar import parse_command, split_commands
from principal_functions.displays.keyboard import SPEC_PAGES, SYSTEM_SPEC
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
    """Keys go to the page that is shown, which is called up first if it is only being looked at."""

    do: Literal["keys"]
    text: Line

    def carry_out(self, session: Session) -> None:
        commands = split_commands(self.text)
        for command in commands or [self.text]:
            try:
                parse_command(command)
            except ValueError as refusal:
                raise InputError(f"cannot key {excerpt(command)}: {refusal}") from None
        keyboard = session.flight.pool.keyboard
        if len(keyboard.key_queue) > _LONGEST_QUEUE:
            raise InputError(
                "the keyboard's buffer is full; let time run, so that the GPC reads it"
            )
        shown = session.spec_shown
        is_for_a_page = parse_command(commands[0]).key in ("ITEM", "EXEC")
        if is_for_a_page and shown not in (None, page_after(keyboard.key_queue, keyboard.spec)):
            if shown not in (0, SYSTEM_SPEC) and session.flight.pool.msc.ops != 2:
                raise InputError(f"SPEC {shown} takes keys only in OPS 2")
            commands.insert(0, f"SPEC {shown} PRO" if shown else "RESUME")
        session.command(Keys(commands))
        session.spec_shown = None


class WorkControls(Request):
    """Touching a control takes over, or the scripted pilot would undo what it did."""

    do: Literal["controls"]
    text: Line

    def carry_out(self, session: Session) -> None:
        controls = session.flight.checked_controls(self.text)
        if all(command.endswith("RELEASE") for command in controls.commands):
            session.let_go(controls)
        else:
            session.hand_over(to_user=True)
            session.command(controls)


class GiveFault(Request):
    do: Literal["fault"]
    text: Line

    def carry_out(self, session: Session) -> None:
        session.act(session.flight.checked_fault(self.text))


class HandOver(Request):
    do: Literal["handover"]
    to_user: bool

    def carry_out(self, session: Session) -> None:
        session.hand_over(self.to_user)


class TakeStep(Request):
    """Do a checklist's step that is due, or skip it."""

    do: Literal["step"]
    checklist: Line
    place: int
    """Which step the page showed, so that a second click does not take the next one."""
    skip: bool = False

    def carry_out(self, session: Session) -> None:
        duty = duties(session.flight).get(self.checklist)
        if duty is None or duty.place != self.place:
            raise InputError("that step is no longer due")
        if duty.controls and not self.skip:
            session.act(Controls(duty.controls))
        if duty.keys and not self.skip:
            session.act(Keys(duty.keys))
            session.spec_shown = None
        session.act(TickOff(self.checklist))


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
        session.play(RATES[self.speed])


class Pause(Request):
    do: Literal["pause"]

    def carry_out(self, session: Session) -> None:
        session.time.pause()


class SkipToEvent(Request):
    do: Literal["skip"]

    def carry_out(self, session: Session) -> None:
        session.skip_to_event()


class GoTo(Request):
    do: Literal["go_to"]
    seconds: Annotated[float, Field(ge=0, le=MAX_DURATION)]

    def carry_out(self, session: Session) -> None:
        session.go_to(microseconds(self.seconds))


class GoBack(Request):
    """From where the flight is, which a page may not yet know."""

    do: Literal["go_back"]
    seconds: Annotated[int, Field(ge=0, le=MAX_DURATION)]

    def carry_out(self, session: Session) -> None:
        session.go_to(microseconds(max(int(session.flight.time) - self.seconds, 0)))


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
        | GiveFault
        | HandOver
        | TakeStep
        | Look
        | Play
        | Pause
        | SkipToEvent
        | GoTo
        | GoBack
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
