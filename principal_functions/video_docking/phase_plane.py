"""Phase-plane control: keep each of six axes inside its box.

Each kernel judges the state that the chaser will have after `delay`, when new jets take effect.
"""

from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.quaternions import from_matrix, to_rotation_vector
from principal_functions.numerics.vectors import (
    Vec,
    along,
    mat,
    norm,
    product,
    rotate,
    sub,
    transpose,
    vec,
)


@kernel
def translation_command(
    a_chaser: Matrix,
    estate: Array,
    goal: Array,
    goal_velocity: Array,
    goal_age: float,
    box: float,
    force: Vec,
    mass: float,
    delay: float,
    cycle: float,
    axial_bounds: Array,
    lateral_bounds: Array,
    time_allowed: float,
    box_behind_range: float,
) -> tuple[int, int, int]:
    axes, drift = mat(a_chaser), vec(goal_velocity)
    velocity = rotate(axes, sub(vec(estate[3:]), drift))
    to_goal = rotate(axes, sub(along(vec(goal), goal_age, drift), vec(estate)))
    x, y, z = along(to_goal, -delay, velocity)
    u, v, w = along(velocity, delay / mass, force)
    allowed = max(time_allowed * norm(to_goal), cycle)
    if x > box_behind_range:
        x -= box
    least, most = lateral_bounds[0], lateral_bounds[1]
    return (
        control_law(x - box, x + box, u, axial_bounds[0], axial_bounds[1], cycle, allowed),
        control_law(y - box, y + box, v, least, most, cycle, allowed),
        control_law(z - box, z + box, w, least, most, cycle, allowed),
    )


@kernel
def rotation_command(
    a_chaser: Matrix,
    chaser_rate: Array,
    a_goal: Matrix,
    goal_rate: Array,
    goal_age: float,
    box: float,
    spin: Vec,
    delay: float,
    cycle: float,
    bounds: Array,
) -> tuple[int, int, int]:
    axes = mat(a_chaser)
    wanted = rotate(axes, vec(goal_rate))
    rate = sub(vec(chaser_rate), wanted)
    error = to_rotation_vector(from_matrix(product(axes, transpose(mat(a_goal)))))
    x, y, z = along(along(error, goal_age, wanted), -delay, rate)
    p, q, r = along(rate, delay, spin)
    return (
        control_law(x - box, x + box, p, bounds[0], bounds[1], cycle, cycle),
        control_law(y - box, y + box, q, bounds[0], bounds[1], cycle, cycle),
        control_law(z - box, z + box, r, bounds[0], bounds[1], cycle, cycle),
    )


@subroutine
def control_law(
    low: float, high: float, v: float, least: float, most: float, cycle: float, allowed: float
) -> int:
    """Which way to push, to be in a box within the time allowed (CR-162076 §VIII.E).

    The box is measured from the vehicle, and the acceleration lies between `least` and `most`.
    """
    sign = 1
    if high < 0.0:
        sign, low, high, v = -1, -high, -low, -v
    stops_at = v * cycle + v * abs(v) / (2 * least)
    if stops_at > high:
        return -sign
    if low <= 0.0:
        return 1 if stops_at < low else 0
    if v < 0.0:
        return sign
    would_stop_at = (v + most * cycle / 2) * cycle + (v + most * cycle) ** 2 / (2 * least)
    can_wait = v * allowed + least / 2 * max(allowed - cycle, 0.0) ** 2 >= low
    return sign if would_stop_at <= high and not can_wait else 0
