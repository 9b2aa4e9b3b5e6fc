"""The rendezvous radar SOP."""

from compool import Compool
from iloads import ILoads
from sops.samples import RawSamples


def radar_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Scale the counts, and pass on the radar's own word on which are valid."""
    radar = pool.radar
    time, rng, rate, roll, pitch, range_good, rate_good, angles_good, self_test, *attitude = (
        raw.radar.tolist()
    )
    if time == radar.rr_time:
        return
    radar.rr_time, radar.rr_self_test = time, self_test > 0.0
    radar.rr_range, radar.rr_range_good = rng * iloads.rr_range_count, range_good > 0.0
    radar.rr_range_rate, radar.rr_rate_good = rate * iloads.rr_rdot_count, rate_good > 0.0
    radar.rr_roll, radar.rr_pitch = roll * iloads.rr_angle_count, pitch * iloads.rr_angle_count
    radar.rr_angles_good = angles_good > 0.0
    q = radar.rr_q_m50_body
    q[0], q[1], q[2], q[3] = attitude
