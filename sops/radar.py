"""The rendezvous radar SOP."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.numerics.vectors import copy_into
from sops.samples import RawSamples


@fusable
def radar_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale a new sample's counts, and pass on the radar's own word on which are valid."""
    radar, sample = pool.radar, raw.radar
    if sample[0] == radar.rr_time:
        return
    radar.rr_time = sample[0]
    radar.rr_range = sample[1] * iloads.rr_range_count
    radar.rr_range_rate = sample[2] * iloads.rr_rdot_count
    radar.rr_roll = sample[3] * iloads.rr_angle_count
    radar.rr_pitch = sample[4] * iloads.rr_angle_count
    radar.rr_range_good, radar.rr_rate_good = sample[5] > 0.0, sample[6] > 0.0
    radar.rr_angles_good, radar.rr_self_test = sample[7] > 0.0, sample[8] > 0.0
    copy_into(radar.rr_q_m50_body, sample[9:])
