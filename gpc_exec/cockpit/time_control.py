"""Move a flight by the wall clock, in slices so short that the server can answer between them."""

import math
import time
from collections.abc import Callable

from gpc_exec.computer.flight_load import MINOR_CYCLE
from gpc_exec.flight.timeline import Timeline
from gpc_exec.scheduler import NEVER, SECOND, microseconds

RATES = (1, 2, 5, 20, 100, math.inf)
"""The multiples of real time that the page offers."""
_SLICE = 0.03
"""Wall seconds of flying, after which the server gets its turn."""
_LONGEST_STALL = 1.0
"""Wall seconds that are made up after the host has fallen behind. Any more would be a lurch."""
_MAJOR_CYCLE = microseconds(3.84)


def _never() -> bool:
    return False


def fly_a_slice(
    timeline: Timeline, until: int = NEVER, has_arrived: Callable[[], bool] = _never
) -> bool:
    """Returns whether there is no further to go."""
    flight, began = timeline.flight, time.perf_counter()
    while not (is_done := flight.finished or timeline.now >= until or has_arrived()):
        if time.perf_counter() > began + _SLICE:
            break
        timeline.run(min(until, (timeline.now // _MAJOR_CYCLE + 1) * _MAJOR_CYCLE))
    flight.wall_s += time.perf_counter() - began
    return is_done


class TimeControl:
    def __init__(self, timeline: Timeline, clock: Callable[[], float] = time.monotonic) -> None:
        self._timeline, self._clock = timeline, clock
        self._beginning = timeline.position
        """It is after whatever a user's setup did, which no rewind may undo."""
        self.rate: float = 1
        self.is_paused = False
        self._goal: tuple[int, Callable[[], bool]] | None = None
        self._must_wait: Callable[[], bool] = _never
        self.hold()

    @property
    def is_hurrying(self) -> bool:
        """It is on its way to an event or to a time, as fast as it can."""
        return self._goal is not None

    @property
    def is_waiting(self) -> bool:
        return not (self.is_paused or self.is_hurrying) and self._must_wait()

    @property
    def seconds_to_spare(self) -> float:
        """Wall seconds for which to sleep. In real time that is until the next minor cycle."""
        cycle = MINOR_CYCLE / SECOND
        flown = self._due % MINOR_CYCLE / SECOND if self.rate == 1 else 0.0
        return max(cycle - flown - (self._clock() - self._last_look), 0.0)

    def hold(self) -> None:
        """Let the wall time so far go by, with no flying owed for it."""
        self._due, self._last_look = float(self._timeline.now), self._clock()

    def play(self, rate: float, must_wait: Callable[[], bool] = _never) -> None:
        """Go on at this rate, but stand still for as long as it `must_wait`."""
        self.rate, self.is_paused, self._goal, self._must_wait = rate, False, None, must_wait
        self.hold()

    def pause(self) -> None:
        self.is_paused, self._goal = True, None

    def skip_until(self, has_arrived: Callable[[], bool], must_wait: Callable[[], bool]) -> None:
        """Afterwards it goes on in real time, so that there is time to see what has come."""
        self.rate, self._goal, self._must_wait = 1, (NEVER, has_arrived), must_wait

    def go_to(self, when: int) -> None:
        """Go backwards or forwards, and wait there."""
        timeline = self._timeline
        when -= when % MINOR_CYCLE
        if when <= self._beginning.time:
            timeline.seek(self._beginning)
        elif when < timeline.now:
            timeline.go_to(when)
        self.rate, self.is_paused = 1, True
        self._goal = (when, _never) if when > timeline.now else None

    def advance(self) -> bool:
        """Fly some of what is due. Returns whether more is due already."""
        timeline = self._timeline
        if self._goal is not None:
            if fly_a_slice(timeline, *self._goal):
                self._goal = None
            self.hold()
            return self.is_hurrying
        if self.is_paused or self.is_waiting:
            self.hold()
            return False
        if self.rate == math.inf:
            return not fly_a_slice(timeline, NEVER, self._must_wait)
        now, pace = self._clock(), self.rate * SECOND
        self._due += (now - self._last_look) * pace
        self._due, self._last_look = min(self._due, timeline.now + _LONGEST_STALL * pace), now
        until = int(self._due // MINOR_CYCLE) * MINOR_CYCLE
        return not fly_a_slice(timeline, until, self._must_wait)
