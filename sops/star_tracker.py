"""The star tracker SOP."""

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_tracker
from sops.samples import RawSamples


def star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the angles, find the tracker's orientation, and shake off a false target."""
    tracker, cmd = pool.tracker, pool.cmd
    tracker.st_target_track = 1 <= cmd.st_select <= 2
    if not tracker.st_target_track:
        tracker.st_good = False
        return
    if pool.mark.false_targ:
        pool.mark.false_targ = False
        cmd.st_break_tracks += 1

    mounting = iloads.m_body_to_st[cmd.st_select - 1]
    tracker.st_time, tracker.st_good, horizontal, vertical = decode_tracker(
        raw.tracker, cmd.st_select, iloads.st_angle_count, mounting, tracker.st_m50_to_sensor
    )
    if tracker.st_good:
        tracker.st_horizontal, tracker.st_vertical = horizontal, vertical
