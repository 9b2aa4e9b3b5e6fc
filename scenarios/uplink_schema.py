"""What a step's `uplink` may say: one of the six command loads of STS 83-0006 §4.9."""

import calendar
from typing import Annotated, Self

import numpy as np
from pydantic import Field, StrictInt, model_validator

from iloads.consistency import correlation_matrix
from scenarios.ephemerides.state import check_orbit
from scenarios.fields import Position, Section, Time, Triple, Velocity, measured, parsed
from scenarios.frames import frame_name, to_m50

Expression = Annotated[str, parsed(str)]
Factor = Annotated[float, measured("", 0, 1e4)]


class StateLoad(Section):
    """The truth as the ground tracks it, or a state written out, with any error added."""

    at: Expression | None = Field(None, description="The MET of a tracked state; by default, now")
    epoch: Time | None = None
    frame: Annotated[str, parsed(frame_name)] = "EME2000"
    position: Position | None = None
    velocity: Velocity | None = None
    position_error: Annotated[Triple, measured("ft", -1e6, 1e6, length=3)] = (0.0, 0.0, 0.0)
    velocity_error: Annotated[Triple, measured("ft/s", -1e3, 1e3, length=3)] = (0.0, 0.0, 0.0)

    @model_validator(mode="after")
    def _is_tracked_or_whole(self) -> Self:
        if self.epoch and self.position and self.velocity and self.at is None:
            check_orbit(*to_m50(self.frame, self.epoch, self.position, self.velocity))
        elif self.model_fields_set & {"epoch", "frame", "position", "velocity"}:
            raise ValueError("a state written out has `epoch`, `position`, `velocity` and no `at`")
        return self


class VentLoad(Section):
    force: Annotated[Triple, measured("lbf", -1e4, 1e4, length=3)]
    start: Expression = "NOW"
    stop: Expression


class DragLoad(Section):
    """A factor that is left out is sent as its I-load."""

    kfactor: Factor | None = None
    target_kfactor: Factor | None = None


class CovarianceLoad(Section):
    position: Annotated[Triple, measured("ft", 0, 1e6, length=3)]
    velocity: Annotated[Triple, measured("ft/s", 0, 1e3, length=3)]
    correlations: Annotated[tuple[float, ...], measured("", -1, 1, length=7)] = (0.0,) * 7

    @model_validator(mode="after")
    def _is_a_covariance(self) -> Self:
        if np.linalg.eigvalsh(correlation_matrix(np.array(self.correlations)))[0] < -1e-12:
            raise ValueError("these correlations would give a covariance with a negative variance")
        return self


class RnpLoad(Section):
    year: Annotated[StrictInt, Field(ge=1972, le=2199)]
    day: StrictInt

    @model_validator(mode="after")
    def _is_a_date(self) -> Self:
        if not 1 <= self.day <= 365 + calendar.isleap(self.year):
            raise ValueError(f"{self.year} has no day {self.day}")
        return self


class CommandLoad(Section):
    orbiter_state: StateLoad | None = None
    target_state: StateLoad | None = None
    vent: VentLoad | None = None
    drag: DragLoad | None = None
    covariance: CovarianceLoad | None = None
    rnp: RnpLoad | None = None

    @model_validator(mode="after")
    def _is_one_load(self) -> Self:
        if len(self.model_fields_set) != 1:
            raise ValueError(f"a step sends one load, of {', '.join(type(self).model_fields)}")
        return self
