"""Video guidance's cycle: take a picture, correct the estimate, and set the goal."""

from compool import Compool
from compool.video_docking import RAINBOW, RING, THREE_LIGHTS
from iloads import ILoads
from principal_functions.video_docking.estimator import dead_reckoning, propagate_covariance
from principal_functions.video_docking.fixes import rainbow_fix, ring_fix, three_light_fix
from principal_functions.video_docking.goals import point_camera, set_goal
from principal_functions.video_docking.predictive.approach import predictive_goal
from principal_functions.video_docking.predictive.tracking import (
    predictive_fix,
    predictive_propagation,
)
from principal_functions.video_docking.rotations import swing, turned
from principal_functions.video_docking.search import fly_round, should_search
from principal_functions.video_docking.solutions import line_of_sight

_FIXES = {THREE_LIGHTS: three_light_fix, RAINBOW: rainbow_fix, RING: ring_fix}


def video_guidance(pool: Compool, iloads: ILoads) -> None:
    camera, video = pool.camera, pool.video
    if not (camera.t_gyro and pool.cmd.video_control):
        return
    dead_reckoning(pool, iloads)
    propagate = predictive_propagation if iloads.video_predictive else propagate_covariance
    propagate(pool, iloads)
    if not video.t_goal:
        video.t_goal, video.a_goal[:] = video.t_video, camera.a_chaser
    if not video.target_attitude_known:
        # Until it shows otherwise, the target is taken to face the chaser.
        video.a_target[:] = turned(video.a_goal, swing(video.a_goal[0], -video.estate[:3]))

    sight = None
    if camera.aid_seen and camera.t_picture > video.t_picture_used:
        video.t_picture_used = camera.t_picture
        sight = line_of_sight(camera.aid_image, camera.a_picture)
        fix = predictive_fix if iloads.video_predictive else _FIXES[iloads.video_system]
        fix(pool, iloads, sight)

    dt, video.t_goal = video.t_video - video.t_goal, video.t_video
    video.is_searching = should_search(pool, iloads)
    if video.is_searching:
        fly_round(pool, iloads)
    elif iloads.video_predictive:
        predictive_goal(pool, iloads, sight)
    else:
        set_goal(pool, iloads, is_blind=sight is None)
        point_camera(pool, iloads, sight, dt)
