"""Jets that fail on or off."""

from dataclasses import dataclass
from typing import NamedTuple

ON, OFF, CLEAR = "on", "off", "clear"


class JetFault(NamedTuple):
    jet: int
    """Its bit in a set of jets."""
    kind: str
    duration: float | None = None
    """Seconds; None until it is cleared."""


@dataclass
class StuckJets:
    """Each failed jet, with whether it is on, and the time at which it recovers, if it does."""

    standing: dict[int, tuple[bool, float | None]]

    def inject(self, fault: JetFault, now: float) -> None:
        self.standing.pop(fault.jet, None)
        if fault.kind != CLEAR:
            self.standing[fault.jet] = fault.kind == ON, fault.duration and now + fault.duration

    def at(self, now: float) -> tuple[int, int]:
        """The jets that are stuck on, and those that are stuck off."""
        stuck = [0, 0]
        for jet, (is_on, until) in self.standing.items():
            if until is None or now < until - 1e-6:
                stuck[not is_on] |= 1 << jet
        return stuck[0], stuck[1]
