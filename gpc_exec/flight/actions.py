"""Everything, besides sensor samples, that is done to a flight from outside the GPC.

Actions are plain data, so a log can hold them, and doing them again gives the same flight.
"""

import functools
from dataclasses import asdict, dataclass, field
from typing import Any

from pydantic import TypeAdapter

from compool.uplink import LONGEST_LOAD
from gpc_exec.flight.limits import check_limits
from gpc_exec.flight.telemetry import Triple
from principal_functions.autopilot.controls import parse_control, split_controls
from scenarios.schema.scenario import Step


@dataclass(frozen=True)
class Keys:
    commands: list[str]


@dataclass(frozen=True)
class Controls:
    """Pushes of the autopilot's buttons, and moves of the hand controllers."""

    commands: list[str]

    def __post_init__(self) -> None:
        for command in self.commands:
            parse_control(command)


@dataclass(frozen=True)
class Assignment:
    """A change to a COMPOOL variable, whose whole new value is given."""

    name: str
    value: Any

    def __post_init__(self) -> None:
        check_limits(self.name, self.value)


@dataclass(frozen=True)
class Declare:
    """A new COMPOOL variable of the user's own, with its first value."""

    name: str
    value: Any
    unit: str = ""
    meaning: str = ""


@dataclass(frozen=True)
class Note:
    """A line for the log, and perhaps the name of the next burn."""

    text: str
    burn: str | None = None


@dataclass(frozen=True)
class Fault:
    """The fault of a sensor or a jet, or its repair, as scenarios.schema.faults reads it."""

    text: str


@dataclass(frozen=True)
class Uplink:
    """A command load from the ground, in the flight software's units (STS 83-0006 §4.9)."""

    op_code: int
    values: list[float]

    def __post_init__(self) -> None:
        if len(self.values) > LONGEST_LOAD:
            raise ValueError(f"an uplink holds at most {LONGEST_LOAD} values")


@dataclass(frozen=True)
class Handover:
    """The user takes the controls from the scripted crew, or gives them back."""

    to_user: bool


@dataclass(frozen=True)
class Skip:
    """The scripted crew passes over the next step of a checklist, with its procedure."""

    checklist: str


@dataclass(frozen=True)
class TickOff:
    """The user has seen to the keys of a checklist's next step. Its procedure is still to come."""

    checklist: str


@dataclass(frozen=True)
class Cancel:
    """The user stops a task: by CANCEL, or `at_once` by TERMINATE."""

    task: str
    at_once: bool = False


@dataclass(frozen=True)
class Aim:
    """Where the Orbiter truly is, when it should be at `aim`."""

    name: str
    position: Triple
    aim: Triple


@dataclass(frozen=True)
class End:
    outcome: str
    is_arrival: bool = False
    """The last aim point is where the flight ended."""
    findings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class UserCall:
    """The flight used the user's own code. This only tells a replay that it needs the code too."""

    role: str
    name: str


Action = (
    Keys
    | Controls
    | Assignment
    | Declare
    | Note
    | Fault
    | Uplink
    | Handover
    | Skip
    | TickOff
    | Cancel
    | Aim
    | End
    | UserCall
)

_KINDS: dict[str, type[Action]] = {kind.__name__.lower(): kind for kind in Action.__args__}


def action_data(action: Action) -> dict[str, Any]:
    return {"kind": type(action).__name__.lower(), **asdict(action)}


def read_action(data: dict[str, Any]) -> Action:
    """Raises ValueError if the data are not an action."""
    if data.get("kind") not in _KINDS:
        raise ValueError(f"{data.get('kind')!r} is no kind of action")
    return _adapter(data["kind"]).validate_python(data)


@functools.cache
def _adapter(kind: str) -> TypeAdapter[Action]:
    return TypeAdapter(_KINDS[kind])


def cockpit_actions(step: Step, commands: list[str]) -> list[Action]:
    """The part of a checklist's step that needs no knowledge of the truth."""
    actions: list[Action] = []
    if step.note or step.burn:
        actions.append(Note(step.note or f"Prepare {step.burn}", step.burn))
    if step.controls:
        actions.append(Controls(split_controls(",".join(step.controls))))
    if commands:
        actions.append(Keys(commands))
    return actions
