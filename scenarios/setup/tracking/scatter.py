"""How noisy some measurements are, judged from the measurements alone."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scenarios.quantities.frames import Array

_WINDOW = 6
_LEAST_SAMPLES = 12
_MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745


def scatter(seconds: Array, values: Array) -> float:
    """The standard deviation of the white noise on a smooth curve; zero if there is too little.

    A fifth divided difference removes the curve, and the median ignores wild points and burns.
    """
    if len(seconds) < _LEAST_SAMPLES:
        return 0.0
    times = sliding_window_view(seconds, _WINDOW)
    weights = 1 / np.prod(times[:, :, None] - times[:, None, :] + np.eye(_WINDOW), axis=2)
    weights /= np.linalg.norm(weights, axis=1, keepdims=True)
    differences = np.sum(weights * sliding_window_view(values, _WINDOW), axis=1)
    return float(np.median(np.abs(differences))) / _MEDIAN_OF_ABSOLUTE_NORMAL
