"""Where seeds 1 to 20 arrive, with marks and without: python -m benchmarks.arrival"""

import math
import statistics

from gpc_exec import Mission

SEEDS = range(1, 21)


def fly(seed: int, **overrides: object) -> dict:
    mission = Mission.load("iss-rendezvous", seed=seed, overrides=overrides)
    mission.run()
    return mission.summary()


def spread(label: str, values: list[float], style: str) -> None:
    low, middle, high = min(values), statistics.median(values), max(values)
    print(f"{label:36}least {low:{style}}   median {middle:{style}}   most {high:{style}}")


def main() -> None:
    flights = [fly(seed) for seed in SEEDS]
    spread("Miss, ft", [flight["arrival"]["miss_ft"] for flight in flights], "8,.0f")
    for index, burn in enumerate(flights[0]["burns"]):
        sizes = [math.hypot(*flight["burns"][index]["dv_fps"]) for flight in flights]
        spread(f"{burn['name']}, ft/s", sizes, "8.2f")
    for index, axis in enumerate("XYZ"):
        shares = [flight["navigation"]["within_3_sigma"][index] for flight in flights]
        spread(f"Cycles with {axis} error inside 3 sigma", shares, "8.1%")
    spread("Overruns", [flight["overruns"] for flight in flights], "8.0f")

    blind = [fly(seed, **{"crew.marks": None}) for seed in SEEDS]
    misses = [flight["arrival"]["miss_ft"] for flight in blind]
    spread("Miss with no marks, ft", misses, "8,.0f")
    print(f"{sum(miss > 1000 for miss in misses)} of those {len(misses)} miss by over 1,000 ft.")


if __name__ == "__main__":
    main()
