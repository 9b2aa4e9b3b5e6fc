"""How a campaign scales with workers and with cases: python -m benchmarks.campaign [RUNS]"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

RUNS = 100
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
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                ours = max(ours, process.memory_info().rss)
                theirs = max([theirs, *(child.memory_info().rss for child in process.children())])
            time.sleep(0.2)
        seconds = time.perf_counter() - began
        digest = json.loads(Path(out, "summary.json").read_text())["digest"]
    return Timing(seconds, ours / MEGABYTE, theirs / MEGABYTE, digest)


def main() -> None:
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else RUNS
    few = max(runs // 10, 2)
    timed(1, 1)  # Fills the kernel cache.
    print("Cases  Workers  Seconds  Command's peak, MB  A worker's peak, MB")
    timings = {}
    for cases, workers in ((1, 1), (few, 1), (runs, 1), (runs, 2)):
        t = timings[cases, workers] = timed(cases, workers)
        print(f"{cases:5}{workers:9}{t.seconds:9.1f}{t.command_mb:20.0f}{t.worker_mb:21.0f}")

    one, two, small = timings[runs, 1], timings[runs, 2], timings[few, 1]
    per_case = (one.seconds - timings[1, 1].seconds) / (runs - 1)
    start = timings[1, 1].seconds - per_case
    print(f"A case takes {per_case:.2f} s, and starting and stopping take {start:.1f} s.")
    for label, slow, quick in (
        ("Two workers against one", one, two),
        (f"The time for {runs} cases over that for {few}", one, small),
    ):
        net = (slow.seconds - start) / (quick.seconds - start)
        print(f"{label}: {slow.seconds / quick.seconds:.2f}×, or {net:.2f}× without that start.")
    print(f"The digests are {'the same' if one.digest == two.digest else 'DIFFERENT'}.")


if __name__ == "__main__":
    main()
