"""One step of the 13-state filter with four marks, beside filterpy.

Neither side is timed while it forms Φ's 6×6 corner, the partials or the residuals.
"""

import numpy as np
from principal_functions.numerics.direct_calls import quickest_entry

from benchmarks.peers.covariance_kernels import mark_updates, time_update
from benchmarks.peers.row import Row
from benchmarks.timing import Work, medians
from compool import Compool
from principal_functions.compiler.jit import compile_kernels
from principal_functions.navigation import kalman

STEPS, DT, STATES = 200, 7.68, kalman.STATES
TAU_ACC, TAU_SENS = 1300.0, np.full(4, 4000.0)
VAR_ACC, VAR_SENS, VAR_MARK = np.full(3, 1e-8), np.array([1e-6, 1e-6, 700.0, 0.1]), 4.0
_RANDOM = np.random.default_rng(0)
PHI = np.eye(6) + DT * np.eye(6, k=3) + _RANDOM.normal(0, 1e-5, (6, 6))
PARTIALS = _RANDOM.normal(size=(4, STATES))
START = np.cov(_RANDOM.normal(size=(STATES, 100)))


def ours() -> Work:
    """Python makes both calls of each step, straight to their machine code, as navigation does."""
    propagate, update = (quickest_entry(*k.overloads.values()) for k in (time_update, mark_updates))
    pool = Compool()
    cov, pool.nav.r_filt, pool.nav.v_filt = pool.cov, (2.2e7, 0.0, 0.0), (0.0, 2.5e4, 0.0)
    cov.e, cov.phi, cov.dt_cov, cov.tau_unmod_acc_cov = START, PHI, DT, TAU_ACC
    cov.var_unmod_acc, cov.tau_sens, cov.var_sens = VAR_ACC, TAU_SENS, VAR_SENS

    def steps() -> np.ndarray:
        for _ in range(STEPS):
            propagate(pool)
            update(pool, PARTIALS, VAR_MARK, 0.1)
        return cov.e

    return steps


def filterpy() -> Work:
    """Its Φ and noise are made once, where ours are made at every step."""
    from filterpy.kalman import KalmanFilter

    decay = np.exp(-DT / np.array([TAU_ACC] * 3 + [*TAU_SENS]))
    to_velocity = TAU_ACC * (1 - decay[0])
    peer = KalmanFilter(dim_x=STATES, dim_z=1)
    peer.F[:6, :6], peer.F[6:, 6:] = PHI, np.diag(decay)
    peer.F[:6, 6:9] = np.kron([[TAU_ACC * (DT - to_velocity)], [to_velocity]], np.eye(3))
    peer.Q = np.diag([0.0] * 6 + [*(np.append(VAR_ACC, VAR_SENS) * (1 - decay**2))])
    peer.P, peer.R = START.copy(), np.array([[VAR_MARK]])
    rows = [b[np.newaxis] for b in PARTIALS]

    def steps() -> np.ndarray:
        for _ in range(STEPS):
            peer.predict()
            for row in rows:
                peer.update(0.1, H=row)
        return peer.P

    return steps


def beside_filterpy() -> list[Row]:
    compile_kernels()
    expected = filterpy()()
    scale = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    np.testing.assert_allclose(ours()() / scale, expected / scale, rtol=0, atol=1e-7)
    mine, theirs = (seconds / STEPS for seconds in medians(51, ours, filterpy))
    return [Row("Covariance step with four marks, as flown", mine, "filterpy", theirs, 40, 60)]
