"""One step of the 13-state filter with four marks, beside filterpy.

Neither side is timed while it forms Φ's 6×6 corner, the partials or the residuals.
"""

from collections.abc import Callable
from functools import partial

import numba
import numpy as np

from benchmarks.peers.row import Row
from benchmarks.timing import Work, medians
from principal_functions.navigation import covariance, filter
from principal_functions.navigation.kernels import kalman
from principal_functions.numerics.jit import compile_kernels

STEPS, DT, STATES = 200, 7.68, kalman.STATES
TAU_ACC, TAU_SENS = 1300.0, np.full(4, 4000.0)
VAR_ACC, VAR_SENS, VAR_MARK = np.full(3, 1e-8), np.array([1e-6, 1e-6, 700.0, 0.1]), 4.0
_RANDOM = np.random.default_rng(0)
PHI = np.eye(6) + DT * np.eye(6, k=3) + _RANDOM.normal(0, 1e-5, (6, 6))
PARTIALS = tuple(_RANDOM.normal(size=(4, STATES)))
START = np.cov(_RANDOM.normal(size=(STATES, 100)))


def stepper(propagate: Callable, predicted_variance: Callable, update: Callable) -> Callable:
    """The nine kernel calls that navigation makes in a filter cycle, `STEPS` times over."""

    def steps(e, phi, partials, var_acc, tau_sens, var_sens):
        r, v = np.array([2.2e7, 0.0, 0.0]), np.array([0.0, 2.5e4, 0.0])
        r_meas, v_meas = r.copy(), v.copy()
        eb, acc, bias = np.zeros(STATES), np.zeros(3), np.zeros(4)
        for _ in range(STEPS):
            propagate(e, phi, r, v, DT, TAU_ACC, var_acc, tau_sens, var_sens)
            for b in partials:
                bt_e_b, _ = predicted_variance(e, b, eb)
                update(e, eb, bt_e_b + VAR_MARK, 0.1, r, v, acc, bias, True, r_meas, v_meas)
        return e

    return steps


def ours(steps: Callable) -> Work:
    return partial(steps, START.copy(), PHI, PARTIALS, VAR_ACC, TAU_SENS, VAR_SENS)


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
    # Navigation's own names for the kernels are linked straight to their machine code.
    as_flown = stepper(
        covariance.phi_e_phi_transpose, filter.predicted_variance, filter.rend_state_and_cov_update
    )
    kernels = (
        kalman.phi_e_phi_transpose,
        kalman.predicted_variance,
        kalman.rend_state_and_cov_update,
    )
    sides = partial(ours, as_flown), partial(ours, numba.njit(stepper(*kernels)))
    expected = filterpy()()
    scale = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    for side in sides:
        np.testing.assert_allclose(side()() / scale, expected / scale, rtol=0, atol=1e-7)
    from_python, compiled, theirs = (t / STEPS for t in medians(51, *sides, filterpy))
    return [
        Row("Covariance step with four marks, as flown", from_python, "filterpy", theirs, 40, 60),
        Row("The same kernels, in one compiled call", compiled, "filterpy", theirs),
    ]
