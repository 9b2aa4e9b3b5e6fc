"""The rendezvous radar SOP."""

from collections.abc import Callable
from functools import partial

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_radar
from sops.samples import RawSamples


def radar_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the counts, and pass on the radar's own word on which are valid."""
    i = iloads
    decode_radar(raw.radar, i.rr_range_count, i.rr_rdot_count, i.rr_angle_count, pool.record)


def steady_radar_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> Callable[[], None]:
    """The same call with its arguments bound, for gpc_exec.flight.sensor_cycles."""
    counts = iloads.rr_range_count, iloads.rr_rdot_count, iloads.rr_angle_count
    return partial(decode_radar, raw.radar, *counts, pool.record)
