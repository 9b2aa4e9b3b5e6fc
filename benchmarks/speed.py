"""Speed, memory and start-up of `gpc run`, each in a fresh process: python -m benchmarks.speed"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

REPEATS = 5


class Run(NamedTuple):
    seconds: float
    megabytes: float
    summary: dict
    messages: str


def gpc_run(cache: str, *arguments: str) -> Run:
    command = [sys.executable, "-m", "gpc_exec", "run", "--json", *arguments]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        child = subprocess.Popen(
            command, stdout=out, stderr=err, env=os.environ | {"GPC_CACHE_DIR": cache}
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        out.seek(0)
        err.seek(0)
        if status:
            raise SystemExit(err.read())
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Run(seconds, kilobytes / 1024, json.load(out), err.read())


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        cold = gpc_run(scratch, "--until", "1")
        starts = [gpc_run(scratch, "--until", "1") for _ in range(REPEATS)]
        flights = [gpc_run(scratch) for _ in range(REPEATS)]
        saved = gpc_run(scratch, "--out", str(Path(scratch, "out")))

    speed = statistics.median(f.summary["simulated_s"] / f.summary["wall_s"] for f in flights)
    start = statistics.median(run.seconds for run in starts)
    said = "Compiling" in cold.messages and not any(run.messages for run in starts)
    rows = (
        ("Times real time", f"{speed:,.0f}", "at least 5,000", speed >= 5000),
        (
            "Peak memory, with --out",
            f"{saved.megabytes:.0f} MB",
            "under 300",
            saved.megabytes < 300,
        ),
        ("First run, which compiles", f"{cold.seconds:.1f} s", "under 60", cold.seconds < 60),
        ("Only it says so", "yes" if said else "no", "yes", said),
        ("Later runs, to --until 1", f"{start:.2f} s", "under 2", start < 2),
    )
    for what, measured, wanted, met in rows:
        print(f"{what:28}{measured:>10}   {wanted:16}{'' if met else 'MISSED'}")
    print(f"{'Peak memory while compiling':28}{cold.megabytes:>7.0f} MB")
    print(f"{'Whole command, with --out':28}{saved.seconds:>8.1f} s")
    sys.exit(not all(met for *_, met in rows))


if __name__ == "__main__":
    main()
