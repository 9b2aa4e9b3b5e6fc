"""A batch of Lambert problems, beside lamberthub's Izzo solver in a compiled loop."""

from functools import partial

import numba
import numpy as np

from benchmarks.peers.row import Row
from benchmarks.timing import medians
from gpc_exec import lambert

CASES, MU = 1000, 398_600.4
AHEAD, ACROSS = np.array([1.0, 0.0, 0.0]), np.array([0.0, 0.6, 0.8])


def transfers() -> tuple[np.ndarray, ...]:
    """Between low orbits, through 30° to 330°, in km and seconds."""
    random = np.random.default_rng(0)
    angle = np.radians(random.uniform(30, 330, CASES))
    start, end = random.uniform(6700, 7200, (2, CASES))
    r1 = np.outer(end * np.cos(angle), AHEAD) + np.outer(end * np.sin(angle), ACROSS)
    dt = angle * np.sqrt(((start + end) / 2) ** 3 / MU) * random.uniform(0.95, 1.05, CASES)
    return np.outer(start, AHEAD), r1, np.tile(np.cross(AHEAD, ACROSS), (CASES, 1)), dt


def beside_lamberthub() -> list[Row]:
    from lamberthub import izzo2015

    @numba.njit
    def izzo(r0, r1, dt):
        v0 = np.empty_like(r0)
        for i in range(len(dt)):
            # These are its defaults. Leaving them out would slow it.
            v0[i] = izzo2015(MU, r0[i], r1[i], dt[i], 0, True, True, 35, 1e-5, 1e-7)[0]
        return v0

    r0, r1, normal, dt = transfers()
    ours, theirs = partial(lambert, r0, r1, normal, dt, MU), partial(izzo, r0, r1, dt)
    np.testing.assert_allclose(ours(), theirs(), rtol=0, atol=1e-8)
    our_time, their_time = medians(301, lambda: ours, lambda: theirs)
    work = f"Lambert, per solve in a batch of {CASES:,}"
    return [Row(work, our_time / CASES, "lamberthub", their_time / CASES, 1.5, 3)]
