"""The star tracker SOP."""

from collections.abc import Callable
from functools import partial

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_tracker
from sops.samples import RawSamples


def star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the angles, find the tracker's orientation, and shake off a false target."""
    cmd, count, mountings = pool.cmd, iloads.st_angle_count, iloads.m_body_to_st
    if pool.mark.false_targ and 1 <= cmd.st_select <= 2:
        pool.mark.false_targ = False
        cmd.st_break_tracks += 1
    decode_tracker(raw.tracker, cmd.st_select, count, mountings, pool.tracker.record)


def steady_star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> Callable[[], None]:
    """The same call with its arguments bound, for as long as there is no false target."""
    selected, count, mountings = pool.cmd.st_select, iloads.st_angle_count, iloads.m_body_to_st
    return partial(decode_tracker, raw.tracker, selected, count, mountings, pool.tracker.record)
