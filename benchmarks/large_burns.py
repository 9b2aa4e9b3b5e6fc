"""Single large or late Lambert burns on seeds 1 to 8: python -m benchmarks.large_burns

Each starts from perfect states and takes no marks, so what it misses by is due to guidance and the
IMU. With `--open-loop` the burns are flown as fixed velocity changes, for comparison.
"""

import math
import statistics
import sys
from typing import Any, NamedTuple

from benchmarks.tables import Figure, report
from gpc_exec import Mission
from iloads import default_iloads

SEEDS = range(1, 9)
IGNITION = 420.0
_MU = default_iloads().earth_mu
_NEAR_TI = -48_600, 0, 1200

Triple = tuple[float, float, float]


class Transfer(NamedTuple):
    """Feet and ft/s from the target: +X ahead, +Y right, +Z down."""

    position: Triple
    velocity: Triple
    minutes: float
    aim: Triple
    exec_at: float = -15.0
    """Seconds after the time of ignition at which the crew presses EXEC."""
    engines: int = 1
    """The item that selects them: 1 for both OMS engines, 2 for one, 4 for the RCS."""


CASES = {
    "95 ft/s": (Transfer((-900e3, 0, 300e3), (510, 0, 0), 40, _NEAR_TI), 600),
    "111 ft/s": (Transfer((-607e3, 0, 0), (0, 0, 0), 55, _NEAR_TI), 1000),
    "230 ft/s": (Transfer((-1215e3, 0, 0), (0, 0, 0), 55, _NEAR_TI), 2000),
    "22 ft/s, 25 s late": (Transfer((-50e3, 0, 0), (0, 0, 0), 35, (0, 0, 600), exec_at=25), 400),
}
"""Each with the limit on its median miss, in feet."""


def one_burn(transfer: Transfer, seed: int = 1, **overrides: Any) -> Mission:
    """A flight, not yet flown, that makes the transfer and ends at its aim point."""
    aim = _written(transfer.aim, "ft")
    start = {
        "position": _written(transfer.position, "ft"),
        "velocity": _written(transfer.velocity, "ft/s"),
    }
    load = f"OPS 202 PRO, ITEM {transfer.engines} EXEC, ITEM 22 EXEC, ITEM 27 EXEC"
    steps = [
        {"keys": "SPEC 33 PRO, ITEM 1 EXEC"},
        {"at": "START + 30 s", "keys": "SPEC 34 PRO, ITEM 1 +1 EXEC", "do": "compute"},
        {"keys": load},
        {"at": f"BURN_TIG - 1 min + {60 + transfer.exec_at} s", "keys": "RESUME, EXEC"},
        {"at": f"START + {IGNITION} s + {transfer.minutes} min", "aim": aim, "end": True},
    ]
    settings = {
        "base_time": "START",
        "orbiter.loop": None,
        "orbiter.relative": start,
        **{f"ground_error.{part}_position": "0, 0, 0 ft" for part in ("relative", "common")},
        **{f"ground_error.{part}_velocity": "0, 0, 0 ft/s" for part in ("relative", "common")},
        "target_sets": {
            1: {"t1": f"{IGNITION} s", "dt": f"{transfer.minutes} min", "offset": aim},
        },
        "crew.navigation": None,
        "crew.marks": None,
        "crew.burns": steps,
        "expect.burns.Ti": None,
    }
    return Mission.load("iss-rendezvous", seed=seed, overrides=settings | overrides, record=False)


def _written(vector: Triple, unit: str) -> str:
    return f"{', '.join(map(str, vector))} {unit}"


def navigation_error(mission: Mission) -> tuple[float, float]:
    """The error in the relative position and velocity that guidance uses, in feet and ft/s."""
    world, pool = mission._run.flight.surroundings.world, mission.pool
    r, v, age = world.r[1] - world.r[0], world.v[1] - world.v[0], world.gmt - pool["T_STATE"]
    gravity = [-_MU * place / math.hypot(*place) ** 3 for place in world.r]
    then = r - age * v, v - age * (gravity[1] - gravity[0])
    return math.dist(pool["DEL_R_TARG"], then[0]), math.dist(pool["DEL_V_TARG"], then[1])


def main() -> None:
    overrides = {"iloads.CLOSED_LOOP_BURNS": "--open-loop" not in sys.argv}
    figures = []
    for name, (transfer, limit) in CASES.items():
        misses, errors = [], []
        for seed in SEEDS:
            mission = one_burn(transfer, seed, **overrides)
            mission.run(until=IGNITION + 200)
            errors.append(navigation_error(mission))
            mission.run()
            misses.append(mission.summary()["arrival"]["miss_ft"])
        miss = statistics.median(misses)
        position, velocity = map(statistics.median, zip(*errors, strict=True))
        measured = f"{miss:,.0f} ft (most {max(misses):,.0f})"
        figures += [
            Figure(f"{name}: miss", measured, f"{limit:,} ft", miss < limit),
            Figure(f"{name}: navigation's error", f"{position:.0f} ft, {velocity:.2f} ft/s"),
        ]
    report("Median of seeds 1 to 8", figures)


if __name__ == "__main__":
    main()
