"""The star tracker SOP."""

from compool import Compool
from iloads import ILoads
from principal_functions.kernels.coordinates import m50_to_sensor
from sops.samples import RawSamples


def star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the angles, find the tracker's orientation, and shake off a false target."""
    tracker, cmd = pool.tracker, pool.cmd
    tracker.st_target_track = cmd.st_select > 0
    if not tracker.st_target_track:
        tracker.st_good = False
        return
    if pool.mark.false_targ:
        pool.mark.false_targ = False
        cmd.st_break_tracks += 1

    tracker.st_time, which, locked, horizontal, vertical = raw.tracker[:5].tolist()
    tracker.st_good = locked > 0.0 and which == cmd.st_select
    if tracker.st_good:
        tracker.st_horizontal = horizontal * iloads.st_angle_count
        tracker.st_vertical = vertical * iloads.st_angle_count
        mounting = iloads.m_body_to_st[cmd.st_select - 1]
        m50_to_sensor(mounting, raw.tracker[5:], tracker.st_m50_to_sensor)
