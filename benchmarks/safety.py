"""What `gpc safety` and a campaign's corridor cost: python -m benchmarks.safety [ROUNDS]"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.tables import Figure, duration, report
from benchmarks.timing import cpu_seconds
from gpc_exec.campaign.corridor import Corridor, corridor_of
from gpc_exec.campaign.corridor_report import corridor_section
from gpc_exec.campaign.measures import corridor_step
from gpc_exec.campaign.plan import Plan
from gpc_exec.results.result import Result, result_of
from gpc_exec.surroundings.simulation.builder import simulated_flight
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.loading.loader import load_scenario

ROUNDS, CASES = 5, 100
READINGS = 4
"""The most times that a campaign reads a case's row: to resume, to tally, to sweep and to list."""


def command_seconds(*words: str) -> float:
    """The CPU time of the whole command, with its start-up and its files."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "gpc_exec", *words, "--out", out]
        subprocess.run(command, capture_output=True, check=False)
        if not Path(out, "report.html").exists():
            sys.exit(f"gpc {words[0]} failed")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def fly() -> Result:
    flight = simulated_flight(*load_scenario(DEFAULT_SCENARIO))
    flight.clock.run(flight.surroundings.end)
    return result_of(flight)


def make_corridor(result: Result, step: float) -> None:
    """All that a corridor adds to a campaign. Two campaigns would differ more by chance."""
    corridor = Corridor()
    for _ in range(CASES):
        line = json.dumps({"corridor": corridor_of(result, step)})
        rows = [json.loads(line) for _ in range(READINGS)]
        Corridor().add(rows[0])  # A row is checked so on resuming.
        corridor.add(rows[0])
    with tempfile.TemporaryDirectory() as out:
        corridor.write_csv(Path(out, "corridor.csv"))
    corridor_section(corridor)


def main(rounds: int = ROUNDS) -> None:
    result, step = fly(), corridor_step(Plan(DEFAULT_SCENARIO).nees_interval)
    samples = [
        (
            command_seconds("run"),
            command_seconds("safety", "--keep-out", "200 m"),
            cpu_seconds(fly),
            cpu_seconds(make_corridor, result, step) / CASES,
        )
        for _ in range(rounds)
    ]
    run, safety, flight, corridor = map(statistics.median, zip(*samples, strict=True))
    ratio, share = safety / run, corridor / flight
    figures = (
        Figure("`gpc safety --out`; `gpc run --out`", f"{duration(safety)}, {duration(run)}"),
        Figure("Their ratio", f"{ratio:.1f}×", "at most 5×", ratio <= 5),
        Figure("A case's corridor; its flight", f"{duration(corridor)}, {duration(flight)}"),
        Figure("What corridors add", f"{share:.1%}", "at most 10%", share <= 0.1),
    )
    report("Safety", figures)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
