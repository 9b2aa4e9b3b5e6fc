"""Phase-plane control: keep each of six axes inside its box."""

from compool import Compool
from iloads import ILoads
from principal_functions.docking.estimator import dead_reckoning
from principal_functions.docking.jets import jet_effects, select_jets
from principal_functions.guidance.burn import COMMAND_DELAY
from principal_functions.numerics.quaternions import from_matrix, to_rotation_vector
from principal_functions.numerics.vectors import along, norm, rotate, sub, vec


def video_autopilot(pool: Compool, iloads: ILoads) -> None:
    """Choose jets for the state that the chaser will have when they take effect."""
    camera, video, cmd = pool.camera, pool.video, pool.cmd
    if not (video.t_goal and cmd.video_control):
        return
    dead_reckoning(pool, iloads)
    axes, state, age = camera.a_chaser.tolist(), video.estate.tolist(), video.t_video - video.t_goal
    force, spin, _ = jet_effects(cmd.jets, iloads)
    cycle = iloads.jet_period

    drift = vec(video.goal_velocity.tolist())
    to_goal = rotate(axes, sub(along(vec(video.goal.tolist()), age, drift), vec(state)))
    velocity = rotate(axes, sub(vec(state[3:]), drift))
    to_goal = along(to_goal, -COMMAND_DELAY, velocity)
    velocity = along(velocity, COMMAND_DELAY / video.chaser_mass, force)
    box, allowed = video.goal_box, max(iloads.time_allowed * norm(to_goal), cycle)
    if to_goal[0] > iloads.box_behind_range:
        to_goal = sub(to_goal, (box, 0.0, 0.0))
    bounds = iloads.linear_bounds.tolist(), *[iloads.lateral_bounds.tolist()] * 2
    command = [
        control_law(x - box, x + box, v, least, most, cycle, allowed)
        for x, v, (least, most) in zip(to_goal, velocity, bounds, strict=True)
    ]

    goal_rate = rotate(axes, vec(video.goal_rate.tolist()))
    error = to_rotation_vector(from_matrix((camera.a_chaser @ video.a_goal.T).tolist()))
    rate = sub(vec(camera.chaser_rate.tolist()), goal_rate)
    error = along(along(error, age, goal_rate), -COMMAND_DELAY, rate)
    rate = along(rate, COMMAND_DELAY, spin)
    box, (least, most) = iloads.attitude_deadband, iloads.angular_bounds.tolist()
    command += [
        control_law(angle - box, angle + box, w, least, most, cycle, cycle)
        for angle, w in zip(error, rate, strict=True)
    ]

    video.jets_before, video.t_jets = cmd.jets, video.t_video + COMMAND_DELAY
    cmd.jets = select_jets(tuple(command))


def control_law(
    low: float, high: float, v: float, least: float, most: float, cycle: float, allowed: float
) -> int:
    """Which way to push, to be in a box within the time allowed (CR-162076 §VIII.E).

    The box is measured from the vehicle, and the acceleration lies between `least` and `most`.
    """
    if high < 0.0:
        return -control_law(-high, -low, -v, least, most, cycle, allowed)
    stops_at = v * cycle + v * abs(v) / (2 * least)
    if stops_at > high:
        return -1
    if low <= 0.0:
        return int(stops_at < low)
    if v < 0.0:
        return 1
    would_stop_at = (v + most * cycle / 2) * cycle + (v + most * cycle) ** 2 / (2 * least)
    can_wait = v * allowed + least / 2 * max(allowed - cycle, 0.0) ** 2 >= low
    return int(would_stop_at <= high and not can_wait)
