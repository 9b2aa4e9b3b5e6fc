"""How the example filter and targeter fly: python -m benchmarks.own_code [GRACE_FOLDER]"""

import math
import runpy
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.tables import Figure, report
from gpc_exec import Mission
from scenarios.formats.ephemerides import read_ephemeris, write_oem

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
UnscentedFilter = runpy.run_path(str(EXAMPLES / "unscented_filter.py"))["UnscentedFilter"]
solve = runpy.run_path(str(EXAMPLES / "cw_targeter.py"))["solve"]
FIRST_SEED = 101
FOOT = 0.3048


class WithoutMarks(UnscentedFilter):
    """The Shuttle's filter still has them, so a miss shows whose estimate is flown."""

    def update(self, cycle):
        return super().update(replace(cycle, marks=[]))


def arrivals(
    what: str, setup: Callable[[Mission], None], runs: int, least: int, most: int
) -> Figure:
    misses, costs = [], []
    for seed in range(FIRST_SEED, FIRST_SEED + runs):
        mission = Mission.load("iss-rendezvous", seed=seed, record=False)
        setup(mission)
        mission.run()
        summary = mission.summary()
        misses.append(summary["arrival"]["miss_ft"] if summary["arrival"] else math.inf)
        costs.append(sum(math.hypot(*burn["dv_fps"]) for burn in summary["burns"]))
    count = sum(miss <= 300 for miss in misses)
    measured = (
        f"{count} of {runs} within 300 ft; median {statistics.median(misses):,.0f} ft, "
        f"worst {max(misses):,.0f} ft; median ΔV {statistics.median(costs):.1f} ft/s"
    )
    return Figure(what, measured, f"{least} to {most}", least <= count <= most)


def grace_errors(folder: Path) -> dict[str, tuple[float, float]]:
    """Each filter's RMS error in range and in relative position over the last hour, in metres.

    The Orbiter's part is played by GRACE A, whose first state is 300 m and 5 cm/s out along track.
    """
    a, b = (read_ephemeris(folder / f"grace_{name}.oem") for name in "ab")
    first = a.state_at(a.start)
    along = first.v / np.linalg.norm(first.v) / FOOT
    wrong = np.hstack([first.r + 300 * along, first.v + 0.05 * along])
    with tempfile.TemporaryDirectory() as scratch:
        write_oem(orbiter := Path(scratch, "a.oem"), first.name, a.start, [0], [wrong])
        mission = Mission.replay(
            tracking=folder / "grace_range.tdm", orbiter=orbiter, target=folder / "grace_b.oem"
        )
    mission.use_navigator(UnscentedFilter(), shadow=True)
    mission.run()

    history = mission.history()
    rows = np.flatnonzero((history["time_s"] >= 7200) & (history["time_s"] <= 10800))[::16]
    times = [a.start + seconds for seconds in history["time_s"][rows]]
    true = np.array([a.state_at(time).r - b.state_at(time).r for time in times])

    def errors(prefix: str) -> tuple[float, float]:
        ours, its = (
            np.transpose([history[f"{prefix}{vehicle}_m50_{axis}_ft"][rows] for axis in "xyz"])
            for vehicle in ("orbiter", "target")
        )
        ranges = np.linalg.norm(ours - its, axis=1) - np.linalg.norm(true, axis=1)
        return tuple(
            FOOT * math.sqrt(np.sum(e**2) / len(rows)) for e in (ranges, ours - its - true)
        )

    return {"The example filter": errors("navigator_"), "The Shuttle's filter": errors("")}


def main() -> None:
    figures = [
        arrivals("The example filter", lambda m: m.use_navigator(UnscentedFilter()), 20, 19, 20),
        arrivals("With its marks withheld", lambda m: m.use_navigator(WithoutMarks()), 5, 0, 0),
        arrivals("The example targeter", lambda m: m.use_targeter(solve), 20, 19, 20),
    ]
    for folder in sys.argv[1:]:
        figures += [
            Figure(f"{name} on GRACE", f"range {distance:.2f} m, position {position:.1f} m RMS")
            for name, (distance, position) in grace_errors(Path(folder)).items()
        ]
    report("A user's own code", figures)


if __name__ == "__main__":
    main()
