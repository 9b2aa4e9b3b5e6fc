"""How a campaign grows with its cases: python -m benchmarks.campaign [RUNS]"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.tables import Figure, duration, report

RUNS, ROUNDS = 100, 3
MEGABYTE = 2**20


class Timing(NamedTuple):
    seconds: float
    """Of the whole command, with its start-up and its report."""
    command_mb: float
    worker_mb: float
    digest: str


def timed(runs: int, workers: int) -> Timing:
    with tempfile.TemporaryDirectory() as out:
        options = [f"--runs={runs}", f"--workers={workers}", f"--out={out}"]
        command = [sys.executable, "-m", "gpc_exec", "campaign", "iss-rendezvous", *options]
        began, ours, theirs = time.perf_counter(), 0, 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.is_running():
            with suppress(psutil.NoSuchProcess):
                ours = max(ours, process.memory_info().rss)
                theirs = max([theirs, *(child.memory_info().rss for child in process.children())])
            with suppress(psutil.TimeoutExpired):
                process.wait(1.0)  # Looking more often would take time from the workers.
        seconds = time.perf_counter() - began
        digest = json.loads(Path(out, "summary.json").read_text())["digest"]
    return Timing(seconds, ours / MEGABYTE, theirs / MEGABYTE, digest)


def in_turn(*campaigns: tuple[int, int]) -> list[Timing]:
    """The median timing of each number of runs and of workers, for the host's speed drifts."""
    rounds = [[timed(*each) for each in campaigns] for _ in range(ROUNDS)]
    return [statistics.median_low(timings) for timings in zip(*rounds, strict=True)]


def main(runs: int = RUNS) -> None:
    few = max(runs // 10, 2)
    timed(1, 1)  # Fills the kernel cache.
    single, small, one = in_turn((1, 1), (few, 1), (runs, 1))
    per_case = (one.seconds - single.seconds) / (runs - 1)
    start = single.seconds - per_case
    # Start-up would flatter the growth, so it is taken off.
    growth, most = (one.seconds - start) / (small.seconds - start), 1.2 * runs / few
    figures = (
        Figure("A case; starting and stopping", f"{duration(per_case)}, {duration(start)}"),
        Figure(
            f"{runs} cases over {few}", f"{growth:.1f}×", f"at most {most:.0f}×", growth <= most
        ),
        Figure("The command's peak memory", f"{small.command_mb:.0f} MB, {one.command_mb:.0f} MB"),
        Figure("A worker's", f"{small.worker_mb:.0f} MB, {one.worker_mb:.0f} MB"),
    )
    report("`gpc campaign`", figures)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
