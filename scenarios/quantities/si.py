"""Between the flight software's feet and M50, and a user's metres and EME2000."""

import numpy as np

from compool.units import FOOT
from principal_functions.dynamics.m50 import M50_TO_J2000
from principal_functions.numerics.arrays import Array, Matrix

_TO_USER: dict[int, Matrix] = {3: FOOT * M50_TO_J2000, 6: FOOT * np.kron(np.eye(2), M50_TO_J2000)}
_TO_FLIGHT: dict[int, Matrix] = {size: matrix.T / FOOT**2 for size, matrix in _TO_USER.items()}


def to_user(*vectors: Array) -> Array:
    """A vector, or a state from its position and its velocity."""
    whole = np.concatenate(vectors)
    return _TO_USER[len(whole)] @ whole


def to_flight(vector: Array) -> Array:
    return _TO_FLIGHT[len(vector)] @ vector


def covariance_to_user(covariance: Matrix) -> Matrix:
    return _TO_USER[6] @ covariance @ _TO_USER[6].T


def covariance_to_flight(covariance: Matrix) -> Matrix:
    return _TO_FLIGHT[6] @ covariance @ _TO_FLIGHT[6].T
