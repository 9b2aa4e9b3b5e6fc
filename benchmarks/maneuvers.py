"""coelliptic-rendezvous and prox-ops on seeds 1 to 8: python -m benchmarks.maneuvers"""

import math

import numpy as np

from benchmarks.arrival import spread
from gpc_exec import Mission
from gpc_exec.results.result import result_of

SEEDS = range(1, 9)


def coelliptic_figures(mission: Mission) -> dict[str, float]:
    result = result_of(mission._run.flight)
    tig, truth = {burn.name: burn.tig for burn in result.burns}, result.history.truth
    coast = truth.at(np.linspace(tig["NSR"], tig["TPI"], 400))
    heights = coast.relative_position()[:, 2]
    return {
        "Mean height difference, ft": heights.mean(),
        "Its greatest departure, %": 100 * np.abs(heights / heights.mean() - 1).max(),
        "TPI after its planned time, s": tig["TPI"] - result.scenario.times["TPI"],
        **common_figures(mission),
    }


def common_figures(mission: Mission) -> dict[str, float]:
    summary = mission.summary()
    return {
        "Worst miss of an aim point, ft": max(point["miss_ft"] for point in summary["waypoints"]),
        "All burns, ft/s": sum(math.hypot(*burn["dv_fps"]) for burn in summary["burns"]),
        "Expectations failed": len(summary["failures"]),
    }


def main() -> None:
    for name, measure in (
        ("coelliptic-rendezvous", coelliptic_figures),
        ("prox-ops", common_figures),
    ):
        flights = []
        for seed in SEEDS:
            mission = Mission.load(name, seed=seed, record=False)
            mission.run()
            flights.append(measure(mission))
        print(name)
        for label, first in flights[0].items():
            spread(
                f"{label:32}seed 1 {first:9,.2f}   ", [flight[label] for flight in flights], "9,.2f"
            )


if __name__ == "__main__":
    main()
