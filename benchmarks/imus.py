"""False alarms of several IMUs, and the biases that they find: python -m benchmarks.imus

The thresholds were set and tried on seeds under 100, and none of those is used here.
"""

import json
import statistics
from collections.abc import Sequence

from benchmarks.tables import Figure, print_table, report
from gpc_exec import Mission
from gpc_exec.flight.downlists import IMUS

SOUND_SEEDS, BIASED_SEEDS, MISS_SEEDS = range(1001, 1201), range(2001, 2013), range(3001, 3007)
BIASES = {3: (100, 150, 200, 250, 5000), 2: (250, 300, 350, 400, 5000)}
"""In micro-g, by the count of IMUs. The first is too small to be found."""
WATCHED = 600
"""Seconds. A difference has long since settled by then."""


def fly(seed: int, imus: int, bias: float = 0, at: str = "", until: float | None = None) -> Mission:
    """The seed also picks the IMU, the axis and the sign."""
    fault = f"imu{seed % imus + 1} bias {'xyz'[seed // imus % 3]} {bias * (-1) ** (seed // 6)} ug"
    steps = [{"at": at, "fault": fault}] if bias else []
    settings = [f"imus={imus}", f"crew.trouble={json.dumps(steps)}"]
    mission = Mission.load("iss-rendezvous", seed=seed, overrides=settings, record=False)
    mission.run(until)
    return mission


def spread(values: Sequence[float]) -> str:
    return f"{statistics.median(values):.0f}, at most {max(values):.0f}" if values else ""


def isolation(imus: int, bias: float) -> list[str]:
    found = [fly(seed, imus, bias, "START", WATCHED).summary()["imus"] for seed in BIASED_SEEDS]
    failures = [(f, seed) for seed, x in zip(BIASED_SEEDS, found, strict=True) for f in x["failed"]]
    times = [f["time_s"] for f, seed in failures if f["imu"] == seed % imus + 1]
    counts = len(times), len(failures) - len(times), sum(x["dilemmas"] for x in found)
    return [*map(str, (imus, bias, *counts)), spread(times)]


def lesser_bias(imus: int, bias: float) -> list[str]:
    """It stands from before Ti to the end, so it meets five burns."""
    sound, biased = (
        [fly(seed, imus, size, "Ti - 10 min").summary() for seed in MISS_SEEDS]
        for size in (0, bias)
    )
    found = sum(len(s["imus"]["failed"]) + s["imus"]["dilemmas"] for s in biased)
    misses = (spread([s["arrival"]["miss_ft"] for s in flights]) for flights in (sound, biased))
    return [str(imus), str(bias), str(found), *misses]


def main() -> None:
    rows = [isolation(imus, bias) for imus, biases in BIASES.items() for bias in biases]
    heads = "IMUs", "Bias, µg", f"Isolated, of {len(BIASED_SEEDS)}", "Wrong IMU", "Dilemmas"
    print_table((*heads, "Median time, s"), rows)
    print()
    rows = [lesser_bias(imus, biases[0]) for imus, biases in BIASES.items()]
    print_table(("IMUs", "Bias, µg", "Found", "Median miss without it, ft", "With it"), rows)
    print(flush=True)

    alarms, closest, misses = 0, 0.0, []
    for seed in SOUND_SEEDS:
        mission = fly(seed, 3)
        summary, seen = mission.summary(), mission._run.flight.tables[IMUS.topic].columns()
        alarms += len(summary["imus"]["failed"]) + summary["imus"]["dilemmas"]
        closest = max(closest, (seen["IMU_APART"].max(axis=1) / seen["IMU_LIMIT"]).max())
        misses.append(summary["arrival"]["miss_ft"])
    figures = [
        Figure("False alarms", str(alarms), "0", not alarms),
        Figure("Greatest difference, as a share of the limit", f"{closest:.0%}"),
        Figure("Median miss, ft", spread(misses)),
    ]
    report(f"{len(SOUND_SEEDS)} flights with three sound IMUs", figures)


if __name__ == "__main__":
    main()
