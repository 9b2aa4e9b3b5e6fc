"""The laptop's filter, against the textbook's matrices."""

import numpy as np
import pytest
from scipy.linalg import block_diag, expm
from scipy.spatial.transform import Rotation

from principal_functions.numerics.vectors import mat
from scenarios.crew.pilot.kalman import correct, propagate

N = 1.13e-3


def estimate(draw):
    """Positions are hundreds of feet, and velocities a foot a second."""
    sizes = np.repeat([100.0, 1.0], 3)
    root = sizes[:, None] * draw.normal(0, 0.05, (6, 6))
    return draw.normal(0, sizes), root @ root.T


@pytest.mark.parametrize("h", [0.96, 2.88])
def test_it_propagates_by_clohessy_wiltshire(h):
    state, covariance = estimate(np.random.default_rng(1))
    origin, dv, noise = (65.8, -0.7, 8.9), (0.1, -0.2, 0.05), 0.03
    motion = np.eye(6, k=3)
    motion[3, 5], motion[5, 3], motion[4, 1], motion[5, 2] = 2 * N, -2 * N, -N * N, 3 * N * N
    phi = np.eye(6) + motion * h + motion @ motion * h * h / 2
    assert phi == pytest.approx(expm(motion * h), abs=N * N * h**3)
    shift = np.r_[origin, 0, 0, 0]
    moved = phi @ (state + shift) - shift + np.r_[np.multiply(dv, h / 2), dv]
    spread = phi @ covariance @ phi.T + np.diag(np.repeat([noise * h, noise], 3) ** 2)

    propagate(state, covariance, origin, dv, noise, N, h)
    assert state == pytest.approx(moved, rel=1e-12)
    assert covariance == pytest.approx(spread, rel=1e-12)


@pytest.mark.parametrize("count", [1, 4, 9])
def test_marks_taken_in_turn_come_to_the_same_as_together(count):
    draw = np.random.default_rng(count)
    (state, covariance), attitude = estimate(draw), Rotation.random(None, draw).as_matrix()
    residuals, sigmas = draw.normal(0, 1, count), draw.uniform(0.01, 2.0, count)
    in_body_axes = draw.normal(0, 1, (count, 6))
    partials = in_body_axes @ block_diag(attitude, attitude)
    variances = partials @ covariance @ partials.T + np.diag(sigmas**2)
    gain = covariance @ partials.T @ np.linalg.inv(variances)
    corrected, narrowed = state + gain @ residuals, covariance - gain @ partials @ covariance

    correct(state, covariance, mat(attitude), np.column_stack([residuals, sigmas, in_body_axes]))
    assert state == pytest.approx(corrected, abs=1e-9)
    assert covariance == pytest.approx(narrowed, abs=1e-9)
    assert np.array_equal(covariance, covariance.T)
