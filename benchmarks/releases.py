"""This checkout's flights beside an earlier commit's: python -m benchmarks.releases [SCENARIO ...]

Each side has a process of its own, and they take turns on one core, a short leg at a time.
"""

import argparse
import os
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

import numpy as np

from benchmarks.tables import duration, print_table
from benchmarks.timing import on_one_core

ROOT = Path(__file__).parents[1]
LAST_RELEASE = "ab0e9f9"
NOISE = 1.03
"""Two copies of one commit differ by about this much."""
_LEG = 192.0

_PILOT = """
import sys, time
from gpc_exec import Mission
for line in sys.stdin:
    if line[0].isalpha():
        mission, seconds = Mission.load(line.strip(), seed=5), 0.0
    else:
        began = time.process_time()
        mission.run(float(line))
        seconds = time.process_time() - began
    print(seconds, int(mission.finished), flush=True)
"""


class Side:
    """It uses only the public interface, so any release will do."""

    def __init__(self, tree: Path) -> None:
        environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        command = [sys.executable, "-c", _PILOT]
        self.process = subprocess.Popen(command, cwd=tree, env=environment, text=True, **pipes)

    def ask(self, order: object) -> tuple[float, bool]:
        print(order, file=self.process.stdin, flush=True)
        seconds, finished = self.process.stdout.readline().split()
        return float(seconds), finished == "1"


def legs(scenario: str, sides: list[Side]) -> list[list[float]]:
    times, answers = [], [side.ask(scenario) for side in sides]
    while not all(finished for _, finished in answers):
        answers = [side.ask(_LEG * (len(times) + 1)) for side in sides]
        times.append([seconds for seconds, _ in answers])
    return times


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("scenarios", nargs="*")
    parser.add_argument("--against", default=LAST_RELEASE)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    bundled = sorted(file.stem for file in ROOT.glob("scenarios/bundled/*.yaml"))
    archive = subprocess.check_output(["git", "archive", options.against], cwd=ROOT)
    with tempfile.TemporaryDirectory() as old, on_one_core():
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(old, filter="data")
        sides, rows = [Side(ROOT), Side(Path(old))], []
        for scenario in options.scenarios or bundled:
            samples = [legs(scenario, sides) for _ in range(options.rounds)]
            rows.append((scenario, *np.min(samples, axis=0).sum(axis=0)))
        for side in sides:
            side.process.communicate()
    cells = [(name, duration(new), duration(old), f"{new / old:.2f}×") for name, new, old in rows]
    print_table(("With its log", "CPU time", options.against, "Ratio"), cells)
    sys.exit(any(new > NOISE * old for _, new, old in rows))


if __name__ == "__main__":
    main()
