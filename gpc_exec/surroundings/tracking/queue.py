"""One kind of sample, waiting its turn, and what became of those that have had it."""

from bisect import bisect_right
from collections import Counter
from typing import Any

from principal_functions.numerics.arrays import Array

USED, REJECTED = "used", "rejected"
"""Any other fate is a reason for skipping."""


class Queue:
    """Samples leave in order of time, and each is counted as it does."""

    def __init__(self, kind: str, seconds: Array, values: Array) -> None:
        self.kind, self.values = kind, values
        self.times: list[float] = seconds.tolist()
        self.fates: Counter[str] = Counter()
        self.passed = 0
        """How many have been counted."""
        self.offered = False
        """The next is in the GPC's buffer."""
        self.last_offer = -1.0

    def newest(self, now: float) -> int | None:
        """The latest of those that are waiting."""
        index = bisect_right(self.times, now + 1e-9) - 1
        return index if index >= self.passed else None

    def skip_through(self, index: int, reason: str) -> None:
        self._pass_to(index + 1, reason)

    def offer(self, index: int, now: float) -> None:
        self._pass_to(index, "superseded")
        self.offered, self.last_offer = True, now

    def settle(self, fate: str) -> None:
        self._pass_to(self.passed + 1, fate)
        self.offered = False

    def _pass_to(self, index: int, fate: str) -> None:
        if index > self.passed:
            self.fates[fate] += index - self.passed
            self.passed = index

    def snapshot(self) -> list[Any]:
        return [dict(self.fates), self.passed, self.offered, self.last_offer]

    def restore(self, state: list[Any]) -> None:
        fates, self.passed, self.offered, self.last_offer = state
        self.fates = Counter(fates)
