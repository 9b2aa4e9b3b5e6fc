"""Video docking's outcomes, errors and speed: python -m benchmarks.docking [SEEDS]"""

import statistics
import sys
import time
from collections import Counter

import numpy as np

from benchmarks.pictures import facing, photographed, solved, true_place
from compool.docking import SYSTEMS
from gpc_exec import Mission
from iloads import default_iloads

CASES = {
    "Three lights, still": ("dock-three-light",),
    "Pitch 4,000°/h, predictive": ("dock-tumbling",),
    "Yaw 4,000°/h, predictive": (
        *("dock-tumbling", "target.tumble.pitch=0 deg/h", "target.tumble.yaw=4000 deg/h"),
    ),
    "Roll 20,000°/h": ("dock-three-light", "target.tumble.roll=20000 deg/h"),
    "Pitch 540°/h": ("dock-three-light", "target.tumble.pitch=540 deg/h"),
    "Yaw 540°/h": ("dock-three-light", "target.tumble.yaw=540 deg/h"),
    "Rainbow": ("dock-rainbow",),
    "Ring": ("dock-ring",),
}
LESSER_CASES = {
    "Pitch 4,000°/h, not predictive": ("dock-tumbling", "docking.predictive=false"),
    "Three lights, jets held 1.28 s": ("dock-three-light", "iloads.JET_PERIOD=1.28"),
    "Three lights, no corridor": ("dock-three-light", "iloads.CORRIDOR_GAIN=0"),
    "Rendezvous and dock": ("rendezvous-and-dock",),
}
"""These take a fifth of the seeds."""
MEASURES = ("time_s", "fuel_kg", "contact_speed_mps", "misalignment_deg")
PICTURES = 500


def fly(label: str, seeds: int, scenario: str, *settings: str) -> None:
    outcomes, ends, speeds = Counter[str](), [], []
    for seed in range(1, seeds + 1):
        mission = Mission.load(scenario, seed=seed, overrides=settings, record=False)
        began = time.process_time()
        mission.run()
        speeds.append(mission.time / (time.process_time() - began))
        summary = mission.summary()
        outcomes[summary["outcome"]] += 1
        ends += [summary["docking"]] if "docking" in summary else []
    met = sum(end["gap_m"] <= 0.4 for end in ends)
    medians = (f"{name} {statistics.median(end[name] for end in ends):.3g}" for name in MEASURES)
    print(f"{label}: {dict(outcomes)}; the fixtures met in {met} of {seeds}")
    print(f"    medians: {', '.join(medians)}; {statistics.median(speeds):,.0f}× real time in CPU")


def errors(name: str, distance: float) -> None:
    """Of single pictures, from within about 10° of the docking axis."""
    system, draw, iloads = SYSTEMS[name], np.random.default_rng(1), default_iloads()
    ranges, places = [], []
    for _ in range(PICTURES):
        pose = facing(distance, tuple(draw.normal(0.0, np.radians(10), 3)))
        r = solved(system, photographed(system, pose, draw), iloads)
        ranges.append(np.linalg.norm(r) / distance - 1)
        places.append(np.linalg.norm(r - true_place(system, pose)) / distance)
    in_range, in_place = (np.sqrt(np.mean(np.square(each))) for each in (ranges, places))
    print(
        f"{name} at {distance:g} m: RMS range error {in_range:.1%} (mean {np.mean(ranges):+.1%}), "
        f"RMS position error {in_place:.1%}"
    )


def main(seeds: int = 100) -> None:
    for name in SYSTEMS:
        for distance in (20.0, 300.0):
            errors(name, distance)
    for label, case in CASES.items():
        fly(label, seeds, *case)
    for label, case in LESSER_CASES.items():
        fly(label, max(seeds // 5, 1), *case)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
