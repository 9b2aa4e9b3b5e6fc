"""The IMU SOP of a flight that has two or three."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.imus.selection import choose_imus, platform_to_m50, select_velocity
from principal_functions.numerics.quaternions import apply
from principal_functions.numerics.vectors import ZERO, add, copy_into, put, scale, sub, vec
from sops.samples import CHANNELS, SENSOR_PERIOD, RawSamples

_GOOD, _ATTITUDE = (CHANNELS["imu1"].index(name) for name in ("good", "q0"))


@fusable
def imus_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Bring each platform's counts to M50, and select from those that have new, valid data."""
    imus, samples, source = pool.imus, raw.imus, -1
    imus.imus_fitted = iloads.imu_units
    for i in range(iloads.imu_units):
        is_new = samples[i, 0] != imus.imu_time[i] and math.isfinite(samples[i].sum())
        imus.imu_misses[i] = 0 if is_new and samples[i, _GOOD] else imus.imu_misses[i] + 1
        if is_new:
            imus.imu_time[i] = samples[i, 0]
            source = i if source < 0 else source
    count = choose_imus(imus)

    for i in range(iloads.imu_units - 1, -1, -1):
        if imus.imu_misses[i]:
            # If no other covers the gap, what this one has felt meanwhile counts when it returns.
            imus.imu_was_read[i] = imus.imu_was_read[i] and count == 0
            continue
        v = apply(platform_to_m50(iloads, i), scale(iloads.imu_count, vec(samples[i, 1:])))
        gained = sub(v, vec(imus.imu_v_m50[i])) if imus.imu_was_read[i] else ZERO
        put(imus.imu_lead[i], add(vec(imus.imu_lead[i]), gained))
        put(imus.imu_v_m50[i], v)
        imus.imu_was_read[i] = True
        if gained != ZERO:
            imus.imu_t_counted[i] = samples[i, 0]
        if imus.imu_used[i]:
            source = i
    select_velocity(pool, iloads, count, SENSOR_PERIOD)

    if source < 0:  # Navigation coasts on.
        pool.imu.t_imus += SENSOR_PERIOD
    else:
        pool.imu.t_imus = samples[source, 0]
        copy_into(pool.imu.q_fifty_body, samples[source, _ATTITUDE:])
