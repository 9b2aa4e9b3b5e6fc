"""Redundancy management: find the IMU that is wrong, or say that it cannot be found.

NASA's requirements, STS 83-0010, were not in hand. docs/tasks/imus.md says what is known of them.
"""

import math

from compool import Compool
from compool.codes import BURNING
from compool.imus import DESELECTED, MISSING, OFF_ON_ITS_AXIS, OUTVOTED, PAIRS, SOUND, ImuSet
from iloads import ILoads
from principal_functions.fcos import Fcos
from principal_functions.imus.selection import platform_to_m50
from principal_functions.numerics.quaternions import apply, conjugate
from principal_functions.numerics.vectors import Vec, norm, vec

_NOBODY, _NO_ONE_ALONE = 0, -1
_MISSES = 2
"""So many in a row are reported. The selection does without an IMU from the first."""
_SILENCE = 2.0
"""Seconds of thrust in which any IMU that works gives a count."""
_ALARMS = {
    MISSING: "IMU {} MISSING DATA: it is not used until its data return",
    OUTVOTED: "IMU {} FAIL: it disagrees with both of the others",
    OFF_ON_ITS_AXIS: "IMU {} FAIL: it differs from the other along one of its own axes",
}


def imu_rm(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    imus = pool.imus
    if pool.guid.burn_phase == BURNING or pool.nav.dap_jet:
        imus.imu_t_thrust = pool.imu.t_imus
    # A dilemma stands until the IMUs are well within the limit.
    if max(imus.imu_apart.tolist()) > 0.5 * imus.imu_limit:
        _judge(imus, iloads, fcos, pool.imu.t_imus)
    else:
        imus.imu_suspect, imus.imu_dilemma = _NOBODY, False
    _publish_status(imus, fcos)


def _judge(imus: ImuSet, iloads: ILoads, fcos: Fcos, now: float) -> None:
    used = [i for i, is_used in enumerate(imus.imu_used.tolist()) if is_used]
    apart = [
        set(pair) for pair, by in zip(PAIRS, imus.imu_apart, strict=True) if by > imus.imu_limit
    ]
    is_pair = len(used) == 2
    if not is_pair:
        suspect = _common_to(apart)
    elif apart and not imus.imu_dilemma:  # Noise must not settle what the crew was asked to.
        suspect = _along_its_axis(imus, iloads, used, now)
    else:
        suspect = _NOBODY

    imus.imu_strikes = imus.imu_strikes + 1 if suspect == imus.imu_suspect else 1
    imus.imu_suspect = suspect
    if suspect == _NOBODY or imus.imu_strikes < iloads.imu_fail_limit:
        return
    if suspect != _NO_ONE_ALONE:
        imus.imu_failed[suspect - 1] = OFF_ON_ITS_AXIS if is_pair else OUTVOTED
        imus.imu_suspect, imus.imu_dilemma = _NOBODY, False
    elif not imus.imu_dilemma:
        imus.imu_dilemma = True
        imus.imu_dilemmas += 1
        names = ", ".join(str(i + 1) for i in used[:-1]) + f" and {used[-1] + 1}"
        fcos.annunciate(f"IMU DILEMMA: {names} disagree; deselect one on SPEC 21")


def _common_to(pairs: list[set[int]]) -> int:
    """One pair alone accuses neither, and the middle value is safe meanwhile."""
    if len(pairs) < 2:
        return _NOBODY
    common = set.intersection(*pairs)
    return common.pop() + 1 if common else _NO_ONE_ALONE


def _along_its_axis(imus: ImuSet, iloads: ILoads, pair: list[int], now: float) -> int:
    """A bad accelerometer errs along its own axis, which the skew keeps from the other's axes."""
    difference = vec(imus.imu_lead[pair[0]] - imus.imu_lead[pair[1]])
    fitting = [i for i in pair if _is_on_an_axis(iloads, i, difference)]
    if len(fitting) != 1:
        return _NO_ONE_ALONE
    # One that has stopped counting errs along the thrust, which may lie on the other's axis.
    other, thrust = sum(pair) - fitting[0], imus.imu_t_thrust
    if now - thrust < iloads.imu_memory and imus.imu_t_counted[other] < thrust - _SILENCE:
        return _NO_ONE_ALONE
    return fitting[0] + 1


def _is_on_an_axis(iloads: ILoads, imu: int, m50: Vec) -> bool:
    on_platform = apply(conjugate(platform_to_m50(iloads, imu)), m50)
    return max(map(abs, on_platform)) >= norm(m50) * math.cos(math.radians(iloads.imu_axis_cone))


def _publish_status(imus: ImuSet, fcos: Fcos) -> None:
    facts = imus.imu_failed.tolist(), imus.imu_deselected.tolist(), imus.imu_misses.tolist()
    statuses = [
        failed or (DESELECTED if is_deselected else MISSING if misses >= _MISSES else SOUND)
        for failed, is_deselected, misses in zip(*facts, strict=True)
    ]
    if statuses == (before := imus.imu_status.tolist()):
        return
    imus.imu_status[:] = statuses
    # Those that are left are judged afresh.
    imus.imu_suspect, imus.imu_dilemma = _NOBODY, False
    for i, status in enumerate(statuses):
        if status != before[i]:
            imus.imu_t_status[i] = fcos.gmt()
            if status in _ALARMS:
                fcos.annunciate(_ALARMS[status].format(i + 1))
    if SOUND not in statuses[: imus.imus_fitted]:
        fcos.annunciate("NO IMU: navigation and guidance can feel no thrust")
