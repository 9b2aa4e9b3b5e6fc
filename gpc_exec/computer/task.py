"""A row of the flight load."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class FlightTask:
    name: str
    function: Callable[..., object]
    """Its parameters are filled by name, from `pool`, `iloads`, `raw` and `fcos`."""
    period: float | None
    """Seconds; None for background work."""
    priority: int
    cost_ms: float
    """For each cycle, or each step of background work."""
    resident: bool = False
    """It runs from the start. The others wait for flight software to schedule them."""
    phase: float = 0.0
