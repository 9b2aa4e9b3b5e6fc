"""One line of the comparison."""

from typing import NamedTuple

from benchmarks.tables import duration

HEADS = "Work", "Ours", "Peer", "Theirs", "Ratio", "Required", "Aim", "Result"


class Row(NamedTuple):
    """Times are seconds for the same work, so a ratio above 1 is in our favour."""

    work: str
    ours: float
    peer: str
    theirs: float
    required: float | None = None
    aim: float | None = None

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours

    @property
    def is_missed(self) -> bool:
        return self.required is not None and self.ratio < self.required

    def cells(self) -> tuple[str, ...]:
        required, aim = ("" if n is None else f"{n:g}×" for n in (self.required, self.aim))
        times = duration(self.ours), self.peer, duration(self.theirs)
        return self.work, *times, f"{self.ratio:.3g}×", required, aim, self._result()

    def _result(self) -> str:
        if self.is_missed:
            return "MISSED"
        if self.aim is None:
            return ""
        if self.ratio >= self.aim:
            return "aim met"
        return "short of aim" if self.required is None else "required met"
