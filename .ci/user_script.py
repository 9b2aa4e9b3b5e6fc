"""A user's program, which .ci/install type-checks and runs against the installed wheel.

mypy --strict fails on an unused `type: ignore`, so each of those is a mistake that it must catch.
"""

from collections.abc import Iterator
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

from gpc_exec import Compool, Event, InputError, LambertError, Mission, lambert, wait

mission = Mission.load("iss-rendezvous", seed=3)
ready = Event("ready")


def task(pool: Compool) -> Iterator[object]:
    yield wait(ready)
    assert_type(pool.nav.t_last_filt, float)


mission.schedule(task, priority=40)
mission.run(until=10)
assert_type(mission.step(), str | None)
try:
    v0 = lambert([7000, 0, 0], [0, 7100, 0], [0, 0, 1], 1500, 398600.4)
    assert_type(v0, NDArray[np.float64])
except (InputError, LambertError) as error:
    raise SystemExit(str(error)) from error


def mistakes() -> None:
    from gpc_exec import Misson  # type: ignore[attr-defined]  # noqa: F401

    Mission.load(seed="three")  # type: ignore[arg-type]
    mission.run(untill=600)  # type: ignore[call-arg]
    mission.pool.nav.r_flit.copy()  # type: ignore[attr-defined]
    lambert([7000, 0, 0], [0, 7100, 0])  # type: ignore[call-overload]
    InputError("bad").couse.upper()  # type: ignore[attr-defined]
