"""The figures that we hold ourselves to: python -m benchmarks.headline"""

import importlib.util
import sys
import tempfile
from typing import NamedTuple

from benchmarks.long_flights import SCENARIO
from benchmarks.peers.row import Row
from benchmarks.peers.simulator import beside_basilisk
from benchmarks.speed import gpc
from benchmarks.tables import duration, print_table


class Target(NamedTuple):
    work: str
    ours: str
    baseline: str
    ratio: float
    required: float | None = None
    aim: float | None = None
    less_is_better: bool = False

    def meets(self, limit: float | None) -> bool:
        if limit is None:
            return True
        return self.ratio <= limit if self.less_is_better else self.ratio >= limit

    def cells(self) -> tuple[str, ...]:
        measured = self.work, self.ours, self.baseline, f"{self.ratio:.3g}×"
        if self.required is None:
            return *measured, "", "", ""
        required = f"{'at most ' * self.less_is_better}{self.required:g}×"
        met = "aim met" if self.meets(self.aim) else "required met"
        return *measured, required, f"{self.aim:g}×", met if self.meets(self.required) else "MISSED"


def of_peer(row: Row) -> Target:
    baseline = f"{row.peer}, {duration(row.theirs)}"
    return Target(row.work, duration(row.ours), baseline, row.ratio, row.required, row.aim)


def five_days() -> Target:
    def megabytes(length: str) -> float:
        with tempfile.TemporaryDirectory() as out:
            return gpc("run", SCENARIO, "--set", f"duration={length}", "--out", out).megabytes

    short, long = megabytes("3 h"), megabytes("120 h")
    sizes = f"{long:.0f} MB", f"Three hours, {short:.0f} MB"
    return Target("Peak memory, five days with all files", *sizes, long / short, 1.5, 1.3, True)


def main() -> None:
    # This comes first, because a child's peak memory counts that of its parent at the fork.
    gpc("run", "--until", 1)  # In case the kernels must be compiled.
    commands, rows = [five_days()], []
    peers = {"Basilisk": beside_basilisk}
    missing = [peer for peer in peers if not importlib.util.find_spec(peer)]
    for peer in (peer for peer in peers if peer not in missing):
        rows += peers[peer]()
    targets = [*map(of_peer, rows), *commands]
    heads = "Work", "Ours", "Baseline", "Ratio", "Required", "Aim", "Result"
    print_table(heads, [target.cells() for target in targets])
    if missing:
        print(f"\nNot installed, so not measured: {', '.join(missing)}.")
        print("See docs/explanation/performance.md.")
    sys.exit(not all(target.meets(target.required) for target in targets))


if __name__ == "__main__":
    main()
