"""Select one accumulated velocity from several IMUs (STS 83-0006 §3.3.4.2.1, item 5).

The middle of their totals would not do, for biases carry the totals far apart. Nor would the middle
of each cycle's gains, for gentle thrust gives most cycles no count. So each IMU has a lead: what
it has gained on the selected velocity, slowly forgotten. The selection moves by the middle lead.
"""

import math

from compool import Compool
from compool.imus import MOST_IMUS, PAIRS
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Record
from principal_functions.numerics.quaternions import Quat, from_rotation_vector
from principal_functions.numerics.vectors import ZERO, Vec, add, along, norm, put, scale, sub, vec


@subroutine
def platform_to_m50(iloads: ILoads, imu: int) -> Quat:
    return from_rotation_vector(scale(math.pi / 180, vec(iloads.imu_skew[imu])))


@subroutine
def choose_imus(imus: Record) -> int:
    """Say how many are to be used. The leads are centred anew, so that a change makes no jump."""
    for i in range(MOST_IMUS):
        imus.imu_used[i] = imus.imu_used[i] and _is_usable(imus, i)
    centre, count = _selected_lead(imus), 0
    for i in range(MOST_IMUS):
        joins = _is_usable(imus, i) and not imus.imu_used[i]
        put(imus.imu_lead[i], ZERO if joins else sub(vec(imus.imu_lead[i]), centre))
        imus.imu_used[i] = _is_usable(imus, i)
        count += imus.imu_used[i]
    return count


@subroutine
def select_velocity(pool: Compool, iloads: ILoads, count: int, seconds: float) -> None:
    """Take up the selected lead, once this cycle's gains have been added to each IMU's."""
    imus, kept = pool.imus, 1.0 - seconds / iloads.imu_memory
    gained = _selected_lead(imus)
    put(pool.imu.sel_v_m50_cg, add(vec(pool.imu.sel_v_m50_cg), gained))
    put(imus.imu_recent_dv, along(gained, kept, vec(imus.imu_recent_dv)))
    for i in range(MOST_IMUS):
        is_heard = i < imus.imus_fitted and not imus.imu_misses[i]
        put(imus.imu_lead[i], scale(kept, sub(vec(imus.imu_lead[i]), gained)) if is_heard else ZERO)

    limit = iloads.imu_diff_thresh + iloads.imu_diff_slope * norm(vec(imus.imu_recent_dv))
    imus.imu_limit = limit * iloads.imu_pair_factor if count == 2 else limit
    for pair, (i, j) in enumerate(PAIRS):
        apart = norm(sub(vec(imus.imu_lead[i]), vec(imus.imu_lead[j])))
        imus.imu_apart[pair] = apart if imus.imu_used[i] and imus.imu_used[j] else 0.0


@subroutine
def _is_usable(imus: Record, i: int) -> bool:
    is_out = imus.imu_misses[i] + imus.imu_failed[i] + imus.imu_deselected[i] != 0
    return bool(i < imus.imus_fitted and not is_out)


@subroutine
def _selected_lead(imus: Record) -> Vec:
    """On each axis of M50, the middle of three or the mean of fewer."""
    total, count = ZERO, 0
    for i in range(MOST_IMUS):
        if imus.imu_used[i]:
            total, count = add(total, vec(imus.imu_lead[i])), count + 1
    if count < MOST_IMUS:
        return scale(1.0 / max(count, 1), total)
    a, b, c = vec(imus.imu_lead[0]), vec(imus.imu_lead[1]), vec(imus.imu_lead[2])
    return _middle(a[0], b[0], c[0]), _middle(a[1], b[1], c[1]), _middle(a[2], b[2], c[2])


@subroutine
def _middle(a: float, b: float, c: float) -> float:
    return max(min(a, b), min(max(a, b), c))
