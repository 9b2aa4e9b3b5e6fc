"""What a scenario may say about a video docking. docs/tasks/docking.md describes it for readers."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from scenarios.schema.fields import Section, measured, section_for
from sops.simulation.rigid.settings import Chaser
from sops.simulation.video_docking.settings import Aid, Camera, Limits, Start

DockingOutcome = Literal["docked", "hard_contact", "out_of_bounds"]
Rate = Annotated[float, measured("rad/s", -1, 1)]


class Tumble(Section):
    """Steady rates."""

    roll: Rate = Field(0.0, description="About the docking axis, X")
    pitch: Rate = Field(0.0, description="About Y")
    yaw: Rate = Field(0.0, description="About Z")


class Docking(Section):
    system: Literal["three-light", "rainbow", "ring"] = Field(
        "three-light", description="The docking aid"
    )
    predictive: StrictBool = Field(False, description="Estimate the tumble, and follow it")
    start: Annotated[Start, section_for(Start)] = Field(
        Start(), description="What the seed draws, and how the target lies"
    )
    chaser: Annotated[Chaser, section_for(Chaser)] = Field(
        Chaser(), description="The chase vehicle as it really is"
    )
    aid: Annotated[Aid, section_for(Aid)] = Field(
        Aid(), description="The target and its docking aid"
    )
    camera: Annotated[Camera, section_for(Camera)] = Field(
        Camera(), description="The cameras and their noise"
    )
    limits: Annotated[Limits, section_for(Limits)] = Field(
        Limits(), description="What decides the outcome"
    )
