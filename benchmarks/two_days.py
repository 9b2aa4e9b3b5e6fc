"""Plan a chase, then fly and replay STS-134's two days: python -m benchmarks.two_days"""

import tempfile
from pathlib import Path

from benchmarks.phasing import random_problem
from benchmarks.speed import Run, gpc
from benchmarks.tables import Figure, report

MOST_TO_PLAN, MOST_TO_FLY = 5.0, 30.0
LONG_CHASE = 6
"""One of the random problems. It takes three days."""


def timed(what: str, run: Run, most: float | None = None) -> Figure:
    measured = f"{run.seconds:.1f} s; {run.cpu_seconds:.1f} s of CPU, {run.megabytes:.0f} MB"
    if most is None:
        return Figure(what, measured)
    return Figure(what, measured, f"under {most:g} s", run.seconds < most)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        problem = random_problem(LONG_CHASE, folder)
        gpc("run", "sts-134", "--until", 1)  # In case the kernels must be compiled.
        planned = gpc("plan", "--orbiter", problem.orbiter, "--target", problem.target)
        flown = gpc("run", "sts-134", "--out", folder / "flown")
        replayed = gpc("replay", folder / "flown" / "run.mcap")
    is_identical = replayed.summary["identical"]
    figures = [
        timed("`gpc plan`, a three-day chase", planned, MOST_TO_PLAN),
        timed("`gpc run sts-134 --out`", flown, MOST_TO_FLY),
        Figure("Its miss", f"{flown.summary['arrival']['miss_ft']:.0f} ft"),
        timed("`gpc replay`", replayed),
        Figure("The replay", "identical" if is_identical else "differs", "identical", is_identical),
    ]
    report("Whole commands", figures)


if __name__ == "__main__":
    main()
