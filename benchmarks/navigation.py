"""Whether navigation is honest, and shows its troubles: python -m benchmarks.navigation"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.tables import Figure, print_table, report
from gpc_exec import Mission

SEEDS = range(1, 9)
FRESH_SEEDS = range(101, 125)
"""The filter's I-loads were tuned on seeds 1 to 24."""
MOST_ERROR_OVER_SIGMA = 1.2

LOW_ORBIT = {
    "duration": "14 h",
    "target.state": {
        "epoch": "2023-03-24T18:41:29",
        "position": "6528.137, 0, 0 km",
        "velocity": "0, 6.867, 3.7285 km/s",
    },
    "orbiter": {"loop": None, "relative": {"position": "-10, 0, 0 kft"}},
    **{f"crew.{checklist}": None for checklist in ("navigation", "marks", "burns")},
}
GPS_TO_USERS = [
    {"keys": "SPEC 55 PRO, ITEM 1 EXEC"},
    {"at": "START + 2 min", "keys": "SPEC 55 PRO, ITEM 32 EXEC"},
]
IMU_BIAS = {"at": "Ti - 30 min", "fault": "imu bias x 300 ug"}
RAISE_THRESHOLD = {"keys": "SPEC 21 PRO, ITEM 18 +4000 EXEC"}


def flights(seeds: Iterable[int], changes: dict | None = None) -> list[dict]:
    summaries = []
    for seed in seeds:
        mission = Mission.load("iss-rendezvous", seed=seed, overrides=changes or {}, record=False)
        mission.run()
        summaries.append(mission.summary())
    return summaries


def error_over_sigma(summaries: list[dict]) -> dict[str, np.ndarray]:
    """By phase: the RMS over the flights, for position and then velocity."""
    squares = defaultdict(list)
    for summary in summaries:
        for phase in summary["navigation"]["error_over_sigma"]:
            squares[phase["phase"]].append(np.square(phase["position"] + phase["velocity"]))
    return {name: np.sqrt(np.mean(rows, axis=0)) for name, rows in squares.items()}


def every(what: str, outcomes: list[bool]) -> Figure:
    return Figure(what, f"{sum(outcomes)} of {len(outcomes)}", "All", all(outcomes))


def span(what: str, values: list[float], unit: str) -> Figure:
    return Figure(what, f"{min(values):,.0f} to {max(values):,.0f} {unit}")


def misses(summaries: list[dict]) -> list[float]:
    return [summary["arrival"]["miss_ft"] for summary in summaries]


def decay() -> Iterator[Figure]:
    flown = flights(SEEDS, LOW_ORBIT)
    ended = [not f["passed"] and 99 < f["outside_models"]["height_km"] <= 100 for f in flown]
    yield every("From 150 km: ended within 1 km of 100 km, and failed", ended)
    yield span("  after", [flight["simulated_s"] / 60 for flight in flown], "min")


def gps_to_users() -> Iterator[Figure]:
    flown = flights(SEEDS, {"crew.gps": GPS_TO_USERS})
    warned = [any(text.startswith("guidance's") for text in f["warnings"]) for f in flown]
    yield every("Guidance on GPS: warned", warned)
    yield span("  miss", misses(flown), "ft")
    scores = [flight["navigation"] for flight in flown]
    yield span("  the filter's error", [math.hypot(*s["final_error_ft"]) for s in scores], "ft")
    used = [math.hypot(*score["guidance"]["final_error_ft"]) for score in scores]
    yield span("  guidance's error", used, "ft")


def imu_bias() -> Iterator[Figure]:
    left = flights(SEEDS, {"crew.trouble": [IMU_BIAS]})
    yield span("IMU bias of 300 µg: miss", misses(left), "ft")
    yield every("  arrived, or warned", [f["passed"] or bool(f["warnings"]) for f in left])
    keyed = flights(SEEDS, {"crew.trouble": [IMU_BIAS, RAISE_THRESHOLD]})
    yield every("  with the threshold keyed to 4,000 µg: arrived", [f["passed"] for f in keyed])
    yield span("  miss", misses(keyed), "ft")


def main() -> None:
    nominal = flights(FRESH_SEEDS)
    by_phase = error_over_sigma(nominal)
    rows = [[name, *(f"{ratio:.2f}" for ratio in ratios)] for name, ratios in by_phase.items()]
    print_table(("From", "X", "Y", "Z", "VX", "VY", "VZ"), rows)
    print()
    worst, limit = np.max([*by_phase.values()]), MOST_ERROR_OVER_SIGMA
    figures = [
        Figure("Error over sigma, at worst", f"{worst:.2f}", f"Under {limit}", worst < limit),
        every("Sound flights with no warning", [not flight["warnings"] for flight in nominal]),
    ]
    report("Navigation", [*figures, *decay(), *gps_to_users(), *imu_bias()])


if __name__ == "__main__":
    main()
