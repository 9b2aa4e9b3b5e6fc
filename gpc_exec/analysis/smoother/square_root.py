"""A square-root information filter and smoother, for any linear chain of states.

Each step is x' = Φ x + G u + d, where the noises u are independent. All that is known of some
unknowns y is a matrix [R z] which says that R y − z has unit variance. Stacking such rows, and
making them triangular again, never squares the problem's condition as a covariance would.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgeqrf

from principal_functions.numerics.arrays import Array, Matrix


class Filtered(NamedTuple):
    log_likelihood: float
    """Of the data, less a constant that depends on neither the prior nor the noises."""
    last: Matrix
    """What is known of the last state."""
    noise_rows: Array
    """For each step, what is known of its noises together with the state after it."""


class Smoothed(NamedTuple):
    states: Matrix
    covariances: Array
    noises: Matrix
    noise_covariances: Array


def triangular(rows: Matrix) -> Matrix:
    """Rows that say the same, and are no more than the columns."""
    return np.triu(np.asarray(dgeqrf(rows)[0][: rows.shape[1]]))


class Chain:
    def __init__(self, phi: Array, g: Array, d: Matrix, before: Array, after: Array) -> None:
        """A step's measurements are `before` x + `after` x' = z, and `after` ends with z."""
        count, self._size, self._noises = g.shape
        back = np.linalg.inv(phi)
        # The state before a step, from [u, x', −1].
        self._back = np.zeros((count, self._size + 1, self._noises + self._size + 1))
        self._back[:, :-1] = np.concatenate([-back @ g, back, back @ d[:, :, None]], axis=2)
        self._back[:, -1, -1] = 1.0
        self._measured = before @ self._back[:, :-1]
        self._measured[:, :, self._noises :] += after

    def filtered(self, prior: Matrix, sigmas: Matrix) -> Filtered:
        """`prior` is triangular. `sigmas` has a row for each step's noises."""
        noises, size = self._noises, self._size
        width, (count, measured, _) = noises + size + 1, self._measured.shape
        stack = np.zeros((count, noises + size + max(measured, 1), width))
        stack[:, range(noises), range(noises)] = 1 / sigmas
        stack[:, noises + size : noises + size + measured] = self._measured
        known, upper = prior, np.triu(np.ones((size, size + 1)))
        for rows, back in zip(stack, self._back, strict=True):
            np.matmul(known, back, out=rows[noises : noises + size])
            rows[:] = dgeqrf(rows)[0]
            known = rows[noises : noises + size, noises:] * upper
        pivots = np.abs(stack[:, range(noises), range(noises)]) * sigmas
        gained = np.log(pivots).sum() + np.log(np.abs(np.diag(known) / np.diag(prior))).sum()
        misfit = np.sum(stack[:, width - 1, -1] ** 2)
        return Filtered(float(-misfit / 2 - gained), known, np.triu(stack[:, :noises]))

    def smoothed(self, filtered: Filtered) -> Smoothed:
        noises, size, count = self._noises, self._size, len(self._back)
        spread = np.linalg.inv(filtered.noise_rows[:, :, :noises])
        noise_from = -spread @ filtered.noise_rows[:, :, noises:]
        by_noise = self._back[:, :-1, :noises]
        state_from = by_noise @ noise_from + self._back[:, :-1, noises:]
        added = (root := by_noise @ spread) @ root.transpose(0, 2, 1)

        states, covariances = (
            np.full((count + 1, size + 1), -1.0),
            np.empty((count + 1, size, size)),
        )
        root = np.linalg.inv(filtered.last[:, :-1])
        states[-1, :-1], covariances[-1] = root @ filtered.last[:, -1], root @ root.T
        for k in reversed(range(count)):
            states[k, :-1], gain = state_from[k] @ states[k + 1], state_from[k, :, :-1]
            covariances[k] = gain @ covariances[k + 1] @ gain.T + added[k]
        gains = noise_from[:, :, :-1]
        return Smoothed(
            states[:, :-1],
            covariances,
            np.einsum("kij,kj->ki", noise_from, states[1:]),
            gains @ covariances[1:] @ gains.transpose(0, 2, 1) + spread @ spread.transpose(0, 2, 1),
        )
