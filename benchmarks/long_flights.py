"""Fly and replay 3 h and 30 h, each in a fresh process: python -m benchmarks.long_flights"""

import tempfile
from pathlib import Path

from benchmarks.speed import Run, gpc
from benchmarks.tables import Figure, duration, report

SCENARIO = Path(__file__).with_name("station.yaml")
MOST_TIMES, MOST_MEGABYTES = 12, 500
TRIES = 3


def flown_and_replayed(length: str) -> tuple[Run, Run]:
    with tempfile.TemporaryDirectory() as folder:
        flown = gpc("run", SCENARIO, "--set", f"duration={length}", "--out", Path(folder, "a"))
        replayed = gpc("replay", Path(folder, "a", "run.mcap"), "--out", Path(folder, "b"))
    assert replayed.summary["identical"]
    return flown, replayed


def quickest(length: str) -> list[Run]:
    """A short flight is so small a part of its command that one slow start would swamp it."""
    tries = zip(*(flown_and_replayed(length) for _ in range(TRIES)), strict=True)
    return [min(runs, key=lambda run: run.cpu_seconds) for runs in tries]


def figures(command: str, start_up: Run, short: Run, long: Run) -> list[Figure]:
    """Start-up is taken off, since it would flatter the ratio."""
    three, thirty = (run.cpu_seconds - start_up.cpu_seconds for run in (short, long))
    times, memory = thirty / three, long.megabytes
    return [
        Figure(f"`gpc {command} --out`, 3 h and 30 h", f"{duration(three)}, {duration(thirty)}"),
        Figure("Their ratio", f"{times:.1f}×", f"at most {MOST_TIMES}×", times <= MOST_TIMES),
        Figure(
            "Their peak memory",
            f"{short.megabytes:.0f} MB, {memory:.0f} MB",
            f"under {MOST_MEGABYTES} MB",
            memory < MOST_MEGABYTES,
        ),
    ]


def main() -> None:
    gpc("run", "--until", 1)  # In case the kernels must be compiled.
    runs = map(quickest, ("1 min", "3 h", "30 h"))
    flights, replays = zip(*runs, strict=True)
    report("Ten times the duration", figures("run", *flights) + figures("replay", *replays))


if __name__ == "__main__":
    main()
