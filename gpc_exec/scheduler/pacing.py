"""Real-time pacing. The wall clock only delays a run; it never decides what runs."""

import math
import time
from collections.abc import Callable
from typing import Protocol

from gpc_exec.scheduler.units import SECOND

_SHORTEST_SLEEP = 0.005


class Runnable(Protocol):
    """An executive, or something that runs one."""

    @property
    def now(self) -> int: ...

    @property
    def halted(self) -> bool: ...

    def run(self, until: int) -> None: ...


class Pacer:
    """Runs an executive at `factor` times real time, and measures how late the host is."""

    def __init__(
        self,
        executive: Runnable,
        factor: float,
        least_stride: int,
        clock: Callable[[], float] = time.monotonic,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        if not 0 < factor * SECOND < math.inf:
            raise ValueError(f"the real-time factor must be positive and finite, not {factor}")
        self.worst_lateness = 0.0
        """Wall seconds by which the host has fallen behind, at worst."""
        self._executive, self._clock, self._sleep = executive, clock, sleep
        self._rate = factor * SECOND
        self._stride = least_stride * math.ceil(_SHORTEST_SLEEP * self._rate / least_stride)
        self._origin = clock() - executive.now / self._rate

    def run(self, until: int) -> None:
        executive = self._executive
        while executive.now < until and not executive.halted:
            executive.run(min(until, executive.now + self._stride))
            early = self._origin + executive.now / self._rate - self._clock()
            if early > 0:
                self._sleep(early)
            else:
                self.worst_lateness = max(self.worst_lateness, -early)
