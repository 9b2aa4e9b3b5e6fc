"""The star tracker SOP."""

from collections.abc import Callable
from functools import partial

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_tracker
from sops.samples import RawSamples


def star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the angles, find the tracker's orientation, and shake off a false target."""
    decode_tracker(raw.tracker, iloads.st_angle_count, iloads.m_body_to_st, pool.record)


def steady_star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> Callable[[], None]:
    """The same call with its arguments bound, for gpc_exec.flight.sensor_cycles."""
    count, mountings = iloads.st_angle_count, iloads.m_body_to_st
    return partial(decode_tracker, raw.tracker, count, mountings, pool.record)
