"""Samples that reach a computer wrongly or not at all, though the bus has them right."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.clock import Clock
from gpc_exec.scheduler import microseconds
from principal_functions.compiler.loop import when
from scenarios.schema.gpc_faults import GpcFault
from sops.samples import SENSOR_PERIOD

_CYCLE = microseconds(SENSOR_PERIOD)


@dataclass
class BadInput:
    member: int
    channel: str
    held: dict[str, float]
    """Readings that stay at these values."""
    added: dict[str, float]
    until: int | None


class Inputs:
    def __init__(self, computers: Sequence[Gpc], clock: Clock) -> None:
        self._computers, self._clock = computers, clock
        self._bad: list[BadInput] = []
        self._cut_off: dict[str, dict[str, float]] = {}
        """The last sample of each channel whose string is lost."""
        self._any = np.zeros(1, bool)
        self.spoil = when(self._any, self._spoil)
        """To be made after each delivery."""

    def inject(self, member: int, fault: GpcFault) -> None:
        assert fault.name is not None
        held = {} if fault.reading else self._computers[member].raw.read(fault.name)
        added = {fault.reading: fault.size} if fault.reading else {}
        until = None if fault.duration is None else self._clock.now + microseconds(fault.duration)
        self._bad.append(BadInput(member, fault.name, held, added, until))
        self._any[0] = True

    def clear(self, member: int) -> None:
        self._bad = [bad for bad in self._bad if bad.member != member]

    def cut_off(self, channels: Sequence[str], reader: Gpc) -> None:
        self._cut_off = {
            name: self._cut_off.get(name) or reader.raw.read(name) for name in channels
        }
        self._any[0] = bool(self._bad or self._cut_off)

    def _spoil(self) -> None:
        for channel, sample in self._cut_off.items():
            for computer in self._computers:
                computer.raw.write(channel, sample)
        cycle = self._clock.now - self._clock.now % _CYCLE
        standing = [bad for bad in self._bad if bad.until is None or cycle < bad.until]
        for bad in standing:
            raw = self._computers[bad.member].raw
            sample = raw.read(bad.channel) | bad.held
            raw.write(bad.channel, {n: x + bad.added.get(n, 0.0) for n, x in sample.items()})
        self._any[0] = bool(standing or self._cut_off)

    def snapshot(self) -> dict[str, Any]:
        return {"bad_inputs": [asdict(bad) for bad in self._bad], "cut_off": dict(self._cut_off)}

    def restore(self, state: dict[str, Any]) -> None:
        self._bad = [BadInput(**bad) for bad in state["bad_inputs"]]
        self._cut_off = dict(state["cut_off"])
        self._any[0] = bool(self._bad or self._cut_off)
