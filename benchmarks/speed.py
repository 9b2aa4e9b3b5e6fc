"""Speed, memory and start-up of `gpc run`, each in a fresh process: python -m benchmarks.speed"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.tables import Figure, report

REPEATS = 3


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    summary: dict
    messages: str


def gpc(*arguments: object, cache: str | None = None) -> Run:
    command = [sys.executable, "-m", "gpc_exec", *map(str, arguments), "--json"]
    environment = os.environ | ({"GPC_CACHE_DIR": cache} if cache else {})
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        out.seek(0)
        err.seek(0)
        if status:
            raise SystemExit(err.read())
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Run(seconds, cpu_seconds, kilobytes / 1024, json.load(out), err.read())


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        run = partial(gpc, "run", cache=scratch)
        cold = run("--until", 1)
        starts = [run("--until", 1) for _ in range(REPEATS)]
        flights = [run() for _ in range(REPEATS)]
        saved = run("--out", Path(scratch, "out"))

    speed = statistics.median(f.summary["simulated_s"] / f.summary["wall_s"] for f in flights)
    start = statistics.median(run.seconds for run in starts)
    said = "Compiling" in cold.messages and not any(run.messages for run in starts)
    memory = saved.megabytes
    figures = (
        Figure("Times real time", f"{speed:,.0f}", "at least 5,000", speed >= 5000),
        Figure("Whole command, with `--out`", f"{saved.seconds:.1f} s"),
        Figure("Its peak memory", f"{memory:.0f} MB", "under 300 MB", memory < 300),
        Figure(
            "First run, which compiles", f"{cold.seconds:.1f} s", "under 60 s", cold.seconds < 60
        ),
        Figure("Its peak memory", f"{cold.megabytes:.0f} MB"),
        Figure("Only the first says that it compiles", "yes" if said else "no", "yes", said),
        Figure("Later runs, to `--until 1`", f"{start:.2f} s", "under 2 s", start < 2),
    )
    report("`gpc run`", figures)


if __name__ == "__main__":
    main()
