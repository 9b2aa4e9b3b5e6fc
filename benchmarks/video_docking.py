"""Video docking's outcomes, errors and speed: python -m benchmarks.video_docking [MOST_SEEDS]"""

import statistics
import sys
import time
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.pictures import facing, photographed, solved, true_place
from compool.video_docking import SYSTEMS
from gpc_exec import Mission
from iloads import default_iloads
from sops.simulation.video_docking.settings import Limits

FIRST_SEED = 1001
"""The I-loads were tuned on seeds below 1,000."""
PREDICTIVE = "docking.predictive=true"
PERFECT_CAMERA = (
    *("docking.camera.coarse_noise=0", "docking.camera.fine_noise=0"),
    *("docking.camera.colour_noise=0", "docking.camera.colour_count=1e-9 rad"),
)
MEASURES = ("time_s", "fuel_kg", "contact_speed_mps", "misalignment_deg")
PICTURES = 500


class Case(NamedTuple):
    label: str
    flight: tuple[str, ...]
    """A scenario, and settings."""
    seeds: int
    least_docked: int = 0


def tumbling(axis: str, rate: int) -> tuple[str, ...]:
    return "dock-tumbling", "target.tumble.pitch=0 deg/h", f"target.tumble.{axis}={rate} deg/h"


def cases() -> Iterator[Case]:
    for system in SYSTEMS:
        scenario = f"dock-{system}"
        yield Case(f"{system}, perfect camera", (scenario, *PERFECT_CAMERA), 20, 19)
        yield Case(f"{system}, 1982", (scenario,), 40)
        yield Case(f"{system}, predictive", (scenario, PREDICTIVE), 100, 90)
    for rate, least in (4000, 95), (8000, 80):
        yield Case(
            f"three-light, pitch {rate:,}°/h, predictive", tumbling("pitch", rate), 100, least
        )
    for system in SYSTEMS:
        flight = "dock-from-behind", f"docking.system={system}"
        yield Case(f"{system}, from behind, predictive", flight, 20, 18)
    yield Case(
        "three-light, from behind, 1982", ("dock-from-behind", "docking.predictive=false"), 20
    )
    for system in "rainbow", "ring":
        flight = "dock-tumbling", f"docking.system={system}"
        yield Case(f"{system}, pitch 4,000°/h, predictive", flight, 20)
    any_way = "dock-from-behind", "docking.start.attitude_scatter=180 deg"
    yield Case("three-light, any attitude, predictive", any_way, 20)
    yield Case("jets held 1.28 s", ("dock-three-light", "iloads.JET_PERIOD=1.28"), 20)
    yield Case("rendezvous and dock", ("rendezvous-and-dock",), 20)


def fly(seeds: int, scenario: str, *settings: str) -> list[dict]:
    """Each flight's docking figures, with its outcome and its speed over real time."""
    ends = []
    for seed in range(FIRST_SEED, FIRST_SEED + seeds):
        mission = Mission.load(scenario, seed=seed, overrides=settings, record=False)
        began = time.process_time()
        mission.run()
        speed, summary = mission.time / (time.process_time() - began), mission.summary()
        ends.append(summary["docking"] | {"outcome": summary["outcome"], "speed": speed})
    return ends


def docked(ends: list[dict]) -> int:
    return sum(end["outcome"] == "docked" for end in ends)


def met(ends: list[dict]) -> int:
    """By CR-162076's own test, which asks only that the fixtures meet."""
    return sum(end["gap_m"] <= Limits.radius for end in ends)


def describe(label: str, ends: list[dict]) -> None:
    outcomes = Counter(end["outcome"] for end in ends)
    print(f"{label}: {dict(outcomes)}; the fixtures met in {met(ends)} of {len(ends)}")
    median = {name: statistics.median(end[name] for end in ends) for name in (*MEASURES, "speed")}
    medians = ", ".join(f"{name} {median[name]:.3g}" for name in MEASURES)
    print(f"    medians: {medians}; {median['speed']:,.0f}× real time in CPU", flush=True)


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


def main(most_seeds: int = 100) -> None:
    """A case is judged only if it is flown on all of its seeds."""
    for name in SYSTEMS:
        for distance in (20.0, 300.0):
            errors(name, distance)
    missed = []
    for case in cases():
        ends = fly(min(case.seeds, most_seeds), *case.flight)
        describe(case.label, ends)
        if len(ends) == case.seeds and docked(ends) < case.least_docked:
            missed.append(case.label)
    if missed:
        sys.exit(f"Too few docked: {'; '.join(missed)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
