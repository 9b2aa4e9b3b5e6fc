"""What a scenario may say about the manual phase.

docs/tasks/manual-phase.md describes it for readers.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from scenarios.schema.fields import Section, section_for
from sops.simulation.approach.settings import Camera, Laser, Lidar, Limits, Station

ApproachOutcome = Literal["docked", "hard_contact", "no_capture", "broke_out"]
MANUAL_SYSTEM = "manual"
"""The summary's `docking.system`, where a video docking names its aid."""


class Approach(Section):
    pitch_maneuver: StrictBool = Field(True, description="The pilot turns over once, at 600 ft")
    station: Annotated[Station, section_for(Station)] = Field(
        Station(), description="Its port, and how it lies"
    )
    laser: Annotated[Laser, section_for(Laser)] = Field(
        Laser(), description="The trajectory control sensor"
    )
    lidar: Annotated[Lidar, section_for(Lidar)] = Field(Lidar(), description="The hand-held lidar")
    camera: Annotated[Camera, section_for(Camera)] = Field(
        Camera(), description="The centreline camera, and the range ruler"
    )
    limits: Annotated[Limits, section_for(Limits)] = Field(
        Limits(), description="Within which a contact docks"
    )

    @model_validator(mode="after")
    def _can_dock(self) -> Self:
        if self.limits.slowest >= self.limits.fastest:
            raise ValueError(
                "no contact could dock: limits.slowest must be less than limits.fastest"
            )
        return self
