"""Move the states that Lambert guidance follows."""

import math

from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import Vec, vec
from principal_functions.upp.average_g import average_g_integrator

_LONGEST_STEP = 1.0


@kernel
def propagate(
    model: ForceModel, flags: Flags, state: Array, sensed: Vec, t_from: float, t_to: float
) -> None:
    """Move a position and velocity a few seconds either way, under a steady sensed acceleration."""
    steps = math.ceil(abs(t_to - t_from) / _LONGEST_STEP)
    for step in range(steps):
        h = (t_to - t_from) / steps
        t = t_from + step * h
        average_g_integrator(model[0], flags, state[:3], state[3:], sensed, t, t + h)


@kernel
def conic_end(model: ForceModel, state: Array, seconds: float) -> Vec:
    """Where a state would coast to, were the Earth a point."""
    m, r, v = model[0], vec(state[:3]), vec(state[3:])
    sma, c1 = mean_conic(m, r, v, r, v)
    return end_of(f_and_g(m, sma, seconds, c1, r, v, 0.0, 0.0), r, v)[0]
