"""A scenario's changes to the flight computer, and how many there are."""

from typing import Annotated

from pydantic import Field, StrictInt

from compool.computers import MOST_GPCS
from scenarios.schema.fields import Section, measured


class TaskChange(Section):
    cost: Annotated[float, measured("s", 1e-6, 60)] | None = Field(
        None, description="Of a cycle, or of each step of long work, at a speed of 1"
    )
    priority: Annotated[StrictInt, Field(ge=1, le=255)] | None = Field(
        None, description="A higher one runs first"
    )
    phase: Annotated[float, measured("s", 0, 60)] | None = Field(
        None, description="When in its period it is released, in whole minor cycles"
    )


class Computers(Section):
    count: Annotated[StrictInt, Field(ge=1, le=MOST_GPCS)] = Field(
        1, description="How many fly as a redundant set, and vote"
    )
    speed: Annotated[float, measured("", 0.01, 1000)] = Field(
        1.0, description="Every task's cost is divided by this"
    )
    tasks: dict[str, TaskChange] = Field({}, description="Changes to the flight load, by task")
