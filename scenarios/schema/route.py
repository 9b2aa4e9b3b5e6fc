"""A scenario's route: hops, holds and fly-arounds near the target."""

import math
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from scenarios.schema.fields import Section, Triple, measured, parsed

MOST_LEGS = 100
_FURTHEST = 999_000.0
"""Feet. It is the most that SPEC 34 lets the crew key."""
_AXES = {"X": "1, 0, 0", "Y": "0, 1, 0", "Z": "0, 0, 1"}


def _axis_by_name(value: object) -> object:
    name = str(value).strip().upper().replace("−", "-")
    if (axis := _AXES.get(name.lstrip("+-"))) is None:
        return value
    return axis.replace("1", "-1") if name.startswith("-") else axis


Duration = Annotated[float, measured("s", 1, 86400)]
Direction = Annotated[Triple, measured("", length=3), BeforeValidator(_axis_by_name)]


class Leg(Section):
    """One of `hop`, `hold` and `fly_around`."""

    hop: Annotated[Triple, measured("ft", -_FURTHEST, _FURTHEST, length=3)] | None = Field(
        None, description="Go to this point: +X ahead, +Y right, +Z down"
    )
    hold: Duration | None = Field(None, description="Stay at the same point for this long")
    fly_around: Annotated[float, measured("ft", 1, _FURTHEST)] | None = Field(
        None, description="Go once round the target, at this radius"
    )
    seconds: Duration | None = Field(
        None, alias="in", description="How long a hop or a fly-around takes"
    )
    about: Direction | None = Field(
        None, description="A fly-around's axis, right-handed: such as -Z or 0, 1, 1; by default +Y"
    )
    burns: Annotated[StrictInt, Field(ge=1, le=100)] | None = Field(
        None, description="How many burns to fly it with; by default they are chosen"
    )
    name: Annotated[str, parsed(str)] | None = Field(None, description="As shown in the results")

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if sum(kind is not None for kind in (self.hop, self.hold, self.fly_around)) != 1:
            raise ValueError("give a leg just one of `hop`, `hold` and `fly_around`")
        if self.hold is not None and self.seconds is not None:
            raise ValueError("a hold takes no `in`, for its own value is its time")
        if self.hold is None and self.seconds is None:
            raise ValueError("say how long the leg takes, as with `in: 20 min`")
        if self.about is not None and not (self.fly_around and math.hypot(*self.about)):
            raise ValueError("`about` is the axis of a fly-around, and may not be zero")
        if self.fly_around and (self.burns or 3) < 3:
            raise ValueError("a fly-around takes at least 3 burns")
        return self

    @property
    def duration(self) -> float:
        return self.hold or self.seconds or 0.0
