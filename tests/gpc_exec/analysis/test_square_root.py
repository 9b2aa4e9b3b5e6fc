"""The smoother's mathematics, against dense linear algebra and finite differences."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from gpc_exec.analysis.smoother.marks import Marks
from gpc_exec.analysis.smoother.square_root import Chain


def test_a_chain_agrees_with_conditioning_one_large_gaussian():
    draw, steps, size, noises, marks = np.random.default_rng(3), 6, 4, 2, 3
    phi = np.eye(size) + 0.3 * draw.normal(size=(steps, size, size))
    g, d = draw.normal(size=(steps, size, noises)), draw.normal(size=(steps, size))
    before, after = (draw.normal(size=(steps, marks, size + k)) for k in (0, 1))
    chain, gaps = Chain(phi, g, d, before, after), []

    # Every state is an affine function of the first state and the noises.
    maps, offsets = [np.eye(size, size + steps * noises)], [np.zeros(size)]
    for k in range(steps):
        maps.append(phi[k] @ maps[-1])
        maps[-1][:, size + k * noises : size + (k + 1) * noises] = g[k]
        offsets.append(phi[k] @ offsets[-1] + d[k])
    maps, offsets, ahead = np.array(maps), np.array(offsets)[:, :, None], after[:, :, :-1]
    h = np.vstack(before @ maps[:-1] + ahead @ maps[1:])
    z = (after[:, :, -1:] - before @ offsets[:-1] - ahead @ offsets[1:]).ravel()

    for _ in range(2):
        first, sigmas = draw.uniform(0.5, 2, size), draw.uniform(0.1, 2, (steps, noises))
        prior = np.diag(np.append(first, sigmas) ** 2)
        spread = h @ prior @ h.T + np.eye(len(z))
        gain = prior @ h.T @ np.linalg.inv(spread)
        mean, covariance = gain @ z, prior - gain @ h @ prior

        filtered = chain.filtered(np.column_stack([np.diag(1 / first), np.zeros(size)]), sigmas)
        found = chain.smoothed(filtered)
        assert found.states == pytest.approx(maps @ mean + offsets[:, :, 0])
        assert found.covariances == pytest.approx(maps @ covariance @ maps.transpose(0, 2, 1))
        assert found.noises.ravel() == pytest.approx(mean[size:])
        assert found.noise_covariances[-1] == pytest.approx(covariance[-noises:, -noises:])
        gaps.append(filtered.log_likelihood - multivariate_normal(cov=spread).logpdf(z))
    assert gaps[0] == pytest.approx(gaps[1])


@pytest.mark.parametrize(("kind", "axes"), [("range", 0), ("range_rate", 0), ("a", 1), ("a", 2)])
def test_a_marks_partials_are_its_finite_differences(kind, axes):
    draw = np.random.default_rng(4)
    frames = np.linalg.qr(draw.normal(size=(5, 3, 3)))[0][:, :axes] if axes else None
    marks = Marks(kind, np.arange(5.0), np.zeros(5), draw.normal(size=(5, 6)), frames, True)
    state = 100 * draw.normal(size=(5, 6))
    partials = np.hstack(marks.compared(state, np.zeros(3))[1:3])
    for column, nudge in enumerate(1e-5 * np.eye(9)):
        low, high = (marks.compared(state + s * nudge[:6], s * nudge[6:])[0] for s in (-1, 1))
        assert partials[:, column] == pytest.approx((low - high) / 2e-5, abs=1e-6)
