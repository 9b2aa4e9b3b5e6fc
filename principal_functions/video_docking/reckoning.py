"""The flight software's model of the chaser's motion."""

from principal_functions.compiler.jit import kernel
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import (
    Vec,
    along,
    combine,
    cross,
    dot,
    mat,
    norm,
    put,
    rotate_back,
    scale,
    unit,
    vec,
)


@kernel
def reckon(
    estate: Array,
    dt: float,
    force: Vec,
    mass: float,
    a_chaser: Matrix,
    chaser_rate: Array,
    lag: float,
    r_orbit: Array,
    mu: float,
) -> float:
    """Advance under steady jets and the gravity gradient. Returns the speed that the jets gave.

    The attitude was read `lag` after the middle of the step.
    """
    x, v, up = vec(estate), vec(estate[3:]), unit(vec(r_orbit))
    force_then = along(force, -lag, cross(vec(chaser_rate), force))
    push = scale(1.0 / mass, rotate_back(mat(a_chaser), force_then))
    n_squared = mu / norm(vec(r_orbit)) ** 3
    acceleration = along(push, n_squared, combine(3.0 * dot(up, x), up, -1.0, x))
    put(estate, along(x, dt, along(v, dt / 2, acceleration)))
    put(estate[3:], along(v, dt, acceleration))
    return norm(push) * dt
