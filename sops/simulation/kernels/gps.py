"""A GPS receiver's solution."""

import math

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.jit import kernel
from principal_functions.numerics.vectors import mat, rotate, vec
from sops.simulation.kernels.forces import EARTH_SPIN
from sops.simulation.kernels.layout import EnvironmentRecord, StateRecord


@kernel
def solve(
    environment: EnvironmentRecord,
    world: StateRecord,
    elapsed: float,
    noise: Array,
    error: Array,
    solution: Array,
) -> None:
    """Let a receiver's Gauss-Markov `error` wander, and add it to the Earth-fixed truth."""
    env, state = environment[0], world[0]
    turned = EARTH_SPIN * (state.t - env.epoch)
    cos, sin, to_earth = math.cos(turned), math.sin(turned), mat(env.m50_to_earth)
    r, v = rotate(to_earth, vec(state.r[0])), rotate(to_earth, vec(state.v[0]))
    x, y = cos * r[0] + sin * r[1], cos * r[1] - sin * r[0]
    vx, vy = cos * v[0] + sin * v[1] + EARTH_SPIN * y, cos * v[1] - sin * v[0] - EARTH_SPIN * x

    for i, true in enumerate((x, y, r[2], vx, vy, v[2])):
        sigma = env.gps_position_error if i < 3 else env.gps_velocity_error
        kept = math.exp(-elapsed / (env.gps_position_time if i < 3 else env.gps_velocity_time))
        error[i] = kept * error[i] + sigma * math.sqrt(1.0 - kept * kept) * noise[i]
        solution[i] = true + error[i]
