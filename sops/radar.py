"""The rendezvous radar SOP."""

from compool import Compool
from iloads import ILoads
from sops.kernels.decoding import decode_radar
from sops.samples import RawSamples


def radar_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the counts, and pass on the radar's own word on which are valid."""
    radar, sample = pool.radar, raw.radar
    if sample[0] == radar.rr_time:
        return
    (
        radar.rr_time,
        radar.rr_range,
        radar.rr_range_rate,
        radar.rr_roll,
        radar.rr_pitch,
        radar.rr_range_good,
        radar.rr_rate_good,
        radar.rr_angles_good,
        radar.rr_self_test,
    ) = decode_radar(
        sample,
        iloads.rr_range_count,
        iloads.rr_rdot_count,
        iloads.rr_angle_count,
        radar.rr_q_m50_body,
    )
