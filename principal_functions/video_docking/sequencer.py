"""Hand the chase vehicle over from rendezvous navigation to video guidance."""

import numpy as np

from compool import Compool
from compool.codes import NO_BURN
from compool.units import FOOT, SLUG
from iloads import ILoads
from principal_functions import fcos as tasks
from principal_functions.fcos import Fcos
from principal_functions.video_docking.rotations import direction, length

_FIRST_ROLL_VARIANCES = (10.0, 0.01)


def video_sequencer(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Take control, with navigation's estimate, once the target is near and no burn is pending."""
    upp, video = pool.upp, pool.video
    if video.t_video or not upp.target_state_valid or pool.guid.burn_phase != NO_BURN:
        return
    if FOOT * length(upp.del_r_targ) > iloads.handover_range:
        return
    video.estate[:3], video.estate[3:] = -FOOT * upp.del_r_targ, -FOOT * upp.del_v_targ
    video.t_video = video.t_video_p = video.t_picture_used = upp.t_state
    video.chaser_mass = SLUG * pool.base.curr_orb_mass

    sight, (along, across) = direction(upp.del_r_targ), iloads.video_sig_position**2
    video.video_p[:3, :3] = across * np.eye(3) + (along - across) * np.outer(sight, sight)
    video.video_p[3:6, 3:6] = iloads.video_sig_velocity**2 * np.eye(3)
    video.roll_p[:] = np.diag(_FIRST_ROLL_VARIANCES)
    pool.cmd.video_control = True
    for task in (
        tasks.VIDEO_IMU_SOP,
        tasks.VIDEO_CAMERA_SOP,
        tasks.VIDEO_GUIDANCE,
        tasks.VIDEO_AUTOPILOT,
    ):
        fcos.schedule(task)
