"""Choose the jets that take the chaser to its goal."""

from compool import Compool
from iloads import ILoads
from principal_functions.guidance.engines import COMMAND_DELAY
from principal_functions.video_docking.estimator import dead_reckoning
from principal_functions.video_docking.jets import jet_effects, select_jets
from principal_functions.video_docking.phase_plane import rotation_command, translation_command


def video_autopilot(pool: Compool, iloads: ILoads) -> None:
    camera, video, cmd = pool.camera, pool.video, pool.cmd
    if not (video.t_goal and cmd.video_control):
        return
    dead_reckoning(pool, iloads)
    force, spin, _ = jet_effects(cmd.jets, iloads)
    age = video.t_video - video.t_goal
    push = translation_command(
        camera.a_chaser,
        video.estate,
        video.goal,
        video.goal_velocity,
        age,
        video.goal_box,
        force,
        video.chaser_mass,
        COMMAND_DELAY,
        iloads.jet_period,
        iloads.linear_bounds,
        iloads.lateral_bounds,
        iloads.time_allowed,
        iloads.box_behind_range,
    )
    twist = rotation_command(
        camera.a_chaser,
        camera.chaser_rate,
        video.a_goal,
        video.goal_rate,
        age,
        iloads.attitude_deadband,
        spin,
        COMMAND_DELAY,
        iloads.jet_period,
        iloads.angular_bounds,
    )
    video.jets_before, video.t_jets = cmd.jets, video.t_video + COMMAND_DELAY
    cmd.jets = select_jets(push + twist)
