"""The flight's time, which no computer owns. All that is outside them comes first in an instant."""

from gpc_exec.computer.rate_groups import fused
from gpc_exec.scheduler import Alarm, Executive, Lockstep, Process, Task, microseconds


class Clock(Lockstep):
    """`outside` runs the world, the telemetry and the crew, which take no time."""

    def __init__(self) -> None:
        self.outside = Executive()
        super().__init__(self.outside, fused)
        self.outside.lockstep = self
        self.announcer = Executive()
        """The computer whose alarms are the flight's. Its peers raise the same ones."""

    @property
    def alarms(self) -> list[Alarm]:
        return sorted([*self.outside.alarms, *self.announcer.alarms], key=lambda alarm: alarm.time)

    def every(self, period: float, name: str, task: Task, rank: int, first: float = 0.0) -> Process:
        """Of those that are due together, the highest rank goes first."""
        process = self.outside.declare(name, task, priority=rank)
        self.outside.schedule(name, at=microseconds(first), every=microseconds(period))
        return process
