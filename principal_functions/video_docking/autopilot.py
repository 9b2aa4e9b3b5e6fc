"""Choose the jets that take the chaser to its goal, by keeping each of six axes inside its box.

The autopilot judges the state after COMMAND_DELAY, when new jets take effect.
"""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.guidance.engines import COMMAND_DELAY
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
from principal_functions.video_docking.estimator import dead_reckoning
from principal_functions.video_docking.jets import jet_effects, select_jets


def video_autopilot(pool: Compool, iloads: ILoads) -> None:
    if pool.video.t_goal and pool.cmd.video_control:
        dead_reckoning(pool, iloads)
        _command_jets(pool, iloads)


@kernel
def _command_jets(pool: Compool, iloads: ILoads) -> None:
    """Apply the control law to each axis (CR-162076 §VIII.E), and select the jets (§VIII.F)."""
    video, cmd = pool.video, pool.cmd
    force, spin, _ = jet_effects(cmd.jets, iloads)
    video.jets_before, video.t_jets = cmd.jets, video.t_video + COMMAND_DELAY
    cmd.jets = select_jets(_translation(pool, iloads, force) + _rotation(pool, iloads, spin))


@subroutine
def _translation(pool: Compool, iloads: ILoads, force: Vec) -> tuple[int, int, int]:
    video, box, cycle = pool.video, pool.video.goal_box, iloads.jet_period
    axes, drift = mat(pool.camera.a_chaser), vec(video.goal_velocity)
    velocity = rotate(axes, sub(vec(video.estate[3:]), drift))
    goal = along(vec(video.goal), video.t_video - video.t_goal, drift)
    to_goal = rotate(axes, sub(goal, vec(video.estate)))
    x, y, z = along(to_goal, -COMMAND_DELAY, velocity)
    u, v, w = along(velocity, COMMAND_DELAY / video.chaser_mass, force)
    allowed = max(iloads.time_allowed * norm(to_goal), cycle)
    if x > iloads.box_behind_range:
        x -= box
    axial, lateral = iloads.linear_bounds, iloads.lateral_bounds
    return (
        control_law(x - box, x + box, u, axial[0], axial[1], cycle, allowed),
        control_law(y - box, y + box, v, lateral[0], lateral[1], cycle, allowed),
        control_law(z - box, z + box, w, lateral[0], lateral[1], cycle, allowed),
    )


@subroutine
def _rotation(pool: Compool, iloads: ILoads, spin: Vec) -> tuple[int, int, int]:
    video, axes = pool.video, mat(pool.camera.a_chaser)
    box, bounds, cycle = iloads.attitude_deadband, iloads.angular_bounds, iloads.jet_period
    wanted = rotate(axes, vec(video.goal_rate))
    rate = sub(vec(pool.camera.chaser_rate), wanted)
    error = to_rotation_vector(from_matrix(product(axes, transpose(mat(video.a_goal)))))
    x, y, z = along(along(error, video.t_video - video.t_goal, wanted), -COMMAND_DELAY, rate)
    p, q, r = along(rate, COMMAND_DELAY, spin)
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
