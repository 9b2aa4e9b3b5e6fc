"""The time-out: at each change of process, a member waits 4 ms for its peers, and no longer.

Members with the same costs cannot be late, so the watch is kept only while they are unlike.
"""

from collections.abc import Callable, Sequence
from typing import Any

from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.clock import Clock
from gpc_exec.scheduler import Executive

TIME_OUT, _LOOK = 4000, 1000
"""Microseconds."""
_WATCH = "SET_TIME_OUT"


def is_running(executive: Executive) -> bool:
    return any(process.is_active for process in executive.processes.values())


class KeepingStep:
    def __init__(
        self, computers: Sequence[Gpc], clock: Clock, on_late: Callable[[int, list[int]], None]
    ) -> None:
        """`on_late` is given a member, and those that have given up waiting for it."""
        self._executives, self._clock = [each.executive for each in computers], clock
        self._on_late = on_late
        self._costs = {name: p.cost for name, p in self._executives[0].processes.items()}
        self.slowness = [0.0] * len(computers)
        self._voters: list[int] = []
        self._looks: list[list[int]] = []
        """Each member's progress when the watch began, and then at each of the latest looks."""
        if len(computers) > 1:
            clock.outside.declare(_WATCH, self._look, priority=201)

    @property
    def is_watching(self) -> bool:
        return bool(self._looks)

    def pace(self, voters: list[int]) -> None:
        """Call when the set changes, or a member does. Waiting for a peer uses a member's CPU."""
        self._clock.catch_up()
        self._clock.forget_tables()
        self._voters, is_alike = voters, True
        for name, cost in self._costs.items():
            own = {i: round(cost * (1 + self.slowness[i])) for i in voters}
            in_time = [each for each in own.values() if each <= min(own.values()) + TIME_OUT]
            is_alike &= len(in_time) == len(own)
            for i in voters:
                self._executives[i].processes[name].cost = max([own[i], *in_time])
        is_alike &= len({is_running(self._executives[i]) for i in voters}) < 2
        if is_alike and self._looks:
            self._looks = []
            self._clock.outside.cancel(_WATCH)
        elif not is_alike and not self._looks:
            self._looks = [self._progress()]
            self._clock.outside.terminate(_WATCH)
            self._clock.outside.schedule(_WATCH, after=_LOOK)

    def joined(self, member: int, peer: int) -> None:
        """It has taken its peer's place in the work, but keeps its own count of dispatches."""
        now = self._progress()
        for look in self._looks:
            look[member] = look[peer] + now[member] - now[peer]

    def _progress(self) -> list[int]:
        """The changes of process so far: one as a step begins, and one as it ends."""
        return [
            2 * each.dispatches - sum(p.owed is not None for p in each.processes.values())
            for each in self._executives
        ]

    def _look(self) -> None:
        start, *earlier = self._looks
        now, kept = self._progress(), TIME_OUT // _LOOK
        self._looks = [start, *[*earlier, now][-kept:]]
        then = earlier[0] if len(earlier) == kept else start
        for late in self._voters:
            done = now[late] - start[late]
            if waiting := [i for i in self._voters if then[i] - start[i] > done >= 0]:
                self._on_late(late, waiting)
                return

    def snapshot(self) -> dict[str, Any]:
        return {"slowness": list(self.slowness), "looks": [list(look) for look in self._looks]}

    def restore(self, state: dict[str, Any], voters: list[int]) -> None:
        self.slowness, self._voters = list(state["slowness"]), voters
        self._looks = [list(look) for look in state["looks"]]
        self._clock.forget_tables()
