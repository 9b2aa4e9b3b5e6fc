"""What a scenario file may say. docs/scenarios.md describes it for readers."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from scenarios.faults import FaultText
from scenarios.fields import (
    ONE_OR_MANY,
    Position,
    Section,
    Time,
    Triple,
    Velocity,
    measured,
    parsed,
    section_for,
)
from scenarios.frames import frame_name
from scenarios.gravity import Gravity
from scenarios.uplink_schema import CommandLoad
from sops.simulation.settings import Settings

FORMAT = 1
DAY = 86400.0
MAX_DURATION = 5 * DAY

Text = Annotated[str, parsed(str)]
Mass = Annotated[float, measured("slug", 1e-3, 1e6)]
Area = Annotated[float, measured("ft^2", 0, 1e6)]
DragCoefficient = Annotated[float, measured("", 0, 10)]
PositionError = Annotated[Triple, measured("ft", 0, 1e6, length=3)]
VelocityError = Annotated[Triple, measured("ft/s", 0, 1e3, length=3)]


class Body(Section):
    name: Text | None = None
    mass: Mass | None = None
    drag_area: Area | None = None
    drag_coefficient: DragCoefficient | None = None


class State(Body):
    """A state written out, with what an OPM would say beside it."""

    epoch: Time
    frame: Annotated[str, parsed(frame_name)] = "EME2000"
    position: Position
    velocity: Velocity


class Target(Body):
    """The passive vehicle. A name, mass or drag given here overrides the state's."""

    file: Text | None = Field(None, description="An OEM, OPM or TLE, used in place of `state`")
    state: State | None = None

    @model_validator(mode="after")
    def _has_a_state(self) -> Self:
        if self.file is None and self.state is None:
            raise ValueError("give the target a `file` or a `state`")
        return self


class Loop(Section):
    """A coast that begins `behind` the target, and is level when it reaches `to`."""

    behind: Annotated[float, measured("ft", -3e6, 3e6)]
    to: Position
    after: Annotated[float, measured("s", 60, DAY)]


class Relative(Section):
    """A state in target-centred curvilinear axes: +X ahead, +Y right, +Z down."""

    position: Position
    velocity: Velocity = (0.0, 0.0, 0.0)


class Orbiter(Section):
    weight: Annotated[float, measured("lb", 1e3, 1e6)] = 250000.0
    loop: Loop | None = None
    relative: Relative | None = None

    @model_validator(mode="after")
    def _has_one_start(self) -> Self:
        if (self.loop is None) == (self.relative is None):
            raise ValueError("start the Orbiter with one of `loop` and `relative`")
        return self


class GroundError(Section):
    """One sigma of the ground's vectors: radial, along track and normal, as inertial components."""

    relative_position: PositionError = (300.0, 3000.0, 300.0)
    relative_velocity: VelocityError = (3.0, 0.3, 0.5)
    common_position: PositionError = (100.0, 1000.0, 100.0)
    common_velocity: VelocityError = (1.0, 0.1, 0.2)
    correlation: Annotated[float, measured("", -1, 1)] = Field(
        -0.95, description="Of along-track position with radial velocity, and the converse"
    )


class TargetSet(Section):
    t1: Annotated[float, measured("min", -1e6, 1e6)] | None = None
    dt: Annotated[float, measured("min", -1000, 1000)] | None = None
    elevation: Annotated[float, measured("deg", 0, 360)] | None = None
    offset: Annotated[Triple, measured("ft", -1e7, 1e7, length=3)] | None = None


class Step(Section):
    """One line of a checklist. It waits, then tests, then acts."""

    at: Text | None = Field(None, description="Wait for this mission elapsed time")
    when: Text | None = Field(None, description="Wait for this condition")
    by: Text | None = Field(None, description="Skip the step if it is still waiting at this time")
    only_if: Text | None = Field(None, alias="if", description="Skip the step unless this holds")
    note: Text | None = Field(None, description="A line for the flight's log")
    burn: Text | None = Field(None, description="The name of the next burn")
    keys: Annotated[list[Text], ONE_OR_MANY] = []
    fault: FaultText | None = Field(None, description="A sensor's fault, or its repair")
    uplink: CommandLoad | None = Field(None, description="A load that the ground sends")
    check: Annotated[list[Text], ONE_OR_MANY] = Field([], description="What must now be so")
    do: Text | None = Field(None, description="A procedure to go through next")
    aim: Position | None = Field(None, description="Where the Orbiter should now be")
    end: StrictBool = Field(False, description="End the flight")


Outcome = Literal["arrived", "missed", "completed", "timeout"]


class Expect(Section):
    """What success is. A fault in a task is never success."""

    outcome: Outcome | None = None
    miss: Annotated[float, measured("ft", 0)] = Field(300.0, description="From each aim point")
    burns: dict[str, Annotated[tuple[float, float], measured("ft/s", 0, length=2)] | None] = {}
    overruns: Annotated[StrictInt, Field(ge=0)] = 0
    allowed_alarms: Annotated[list[Text], ONE_OR_MANY] = []
    at_end: Annotated[list[Text], ONE_OR_MANY] = []


class Scenario(Section):
    format: Literal[1] = 1
    extends: Text | None = None
    name: Text
    description: Text = ""
    seed: Annotated[StrictInt, Field(ge=0)] = 1
    epoch: Time | None = Field(None, description="The start, in UTC; by default the target state's")
    met: Annotated[float, measured("s", 1, 300 * DAY)] = Field(DAY, description="MET at the start")
    duration: Annotated[float, measured("s", 1, MAX_DURATION)]
    times: dict[str, Annotated[float, measured("s", -DAY, MAX_DURATION)]] = {}
    base_time: Text = "START"
    target: Target
    orbiter: Orbiter
    ground_error: GroundError = Field(default_factory=lambda: GroundError.model_validate({}))
    world: Annotated[Settings, section_for(Settings)] = Settings()
    true_gravity: Gravity | None = Field(None, description="In place of the world's 8×8 field")
    flight_gravity: Gravity | None = Field(None, description="In place of navigation's 4×4 field")
    iload_file: Text | None = None
    iloads: dict[str, Any] = {}
    target_sets: dict[Annotated[int, Field(ge=1, le=40)], TargetSet] = {}
    procedures: dict[str, list[Step]] = {}
    crew: dict[str, list[Step] | None] = {}
    dispersions: dict[str, Any] = Field({}, description="What `gpc campaign` varies, by key")
    expect: Expect = Field(default_factory=lambda: Expect.model_validate({}))
