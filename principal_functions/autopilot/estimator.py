"""The rate estimator of CSDL-R-1562. The Orbiter's rate gyros were off in orbit.

Two filters follow the IMU's attitude, told what the jets should have done. The slower one finds
the acceleration that nothing explains, and the faster one gives the rate.
"""

import math

from compool.autopilot import CYCLE
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Matrix, Record
from principal_functions.numerics.quaternions import Quat, conjugate, multiply, to_rotation_vector
from principal_functions.numerics.vectors import Vec, put, scale, vec

DEGREES = 180.0 / math.pi
_DISTURBANCE_GAINS = 2


@subroutine
def turn_between(start: Quat, end: Quat) -> Vec:
    """The turn from one attitude to another, in degrees about body axes."""
    return scale(DEGREES, to_rotation_vector(multiply(start, conjugate(end))))


@subroutine
def start_filters(dap: Record, turned: Vec) -> None:
    for states in (dap.rate_filter, dap.disturbance_filter):
        put(states[0], (0.0, 0.0, 0.0))
        put(states[1], scale(0.5 / CYCLE, turned))


@subroutine
def correct_filters(dap: Record, turned: Vec, gains: Matrix, kind: int) -> None:
    """Take in how far the IMU says that the Orbiter has turned in two cycles."""
    for states, row in ((dap.rate_filter, kind), (dap.disturbance_filter, _DISTURBANCE_GAINS)):
        for axis in range(3):
            residual = turned[axis] - states[0, axis]
            states[0, axis] = (gains[row, 0] - 1.0) * residual
            states[1, axis] += gains[row, 1] * residual / (2 * CYCLE)
            dap.disturbance_acc[axis] += gains[row, 2] * residual / (2 * CYCLE) ** 2


@subroutine
def propagate_filters(dap: Record, commanded: Vec) -> None:
    """Go on by a cycle, under the command of two cycles ago. `commanded` joins the queue."""
    for axis in range(3):
        change = dap.rates_queued[0, axis] + dap.disturbance_acc[axis] * CYCLE
        for states in (dap.rate_filter, dap.disturbance_filter):
            states[0, axis] += (states[1, axis] + change / 2) * CYCLE
            states[1, axis] += change
    put(dap.rates_queued[0], vec(dap.rates_queued[1]))
    put(dap.rates_queued[1], commanded)
