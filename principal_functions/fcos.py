"""What flight software may ask of the operating system, and the tasks that it starts by name."""

from collections.abc import Generator
from typing import Final, Protocol, TypeAlias, TypeVar

T = TypeVar("T")

Steps: TypeAlias = Generator[None, None, T]
"""Long work. Other tasks may run at each yield, and at no other point."""

NAVIGATION: Final = "NAV_ONORBIT_RENDEZVOUS"
PREDICTION: Final = "STATE_VECTOR_PREDICT_TASK"
UPP: Final = "ONORBIT_UPP"
PROX_EXEC: Final = "PROX_EXEC"
TARGETING_SOLUTION: Final = "PROX_SOLUTION"
COELLIPTIC_SOLUTION: Final = "COELLIPTIC_SOLUTION"
GUIDANCE: Final = "BURN_GUIDANCE"
POINTING: Final = "UNIV_POINTING"
GPS_SOP: Final = "GPS_SOP"
GPS_REFERENCE: Final = "GPS_REF_STATE_PROC"
VIDEO_IMU_SOP: Final = "VIDEO_IMU_SOP"
VIDEO_CAMERA_SOP: Final = "VIDEO_CAMERA_SOP"
VIDEO_GUIDANCE: Final = "VIDEO_GUIDANCE"
VIDEO_AUTOPILOT: Final = "VIDEO_AUTOPILOT"


class Fcos(Protocol):
    """The flight computer operating system. Periods and priorities come from the flight load."""

    def gmt(self) -> float:
        """The time now."""

    def schedule(self, task: str) -> None:
        """Start a background task now, or a cyclic one with its rate group's next cycle."""

    def cancel(self, task: str) -> None:
        """Start no more cycles."""

    def terminate(self, task: str) -> None:
        """Stop at once."""

    def annunciate(self, message: str) -> None:
        """Raise an alarm."""


def finish(steps: Steps[T]) -> T:
    """Do long work without letting anything else run."""
    while True:
        try:
            next(steps)
        except StopIteration as done:
            result: T = done.value
            return result
