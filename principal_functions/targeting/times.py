"""Targeting's bookkeeping of time."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.alarms import Alarm, TargetingAlarm

Clock = tuple[float, float, float, float]
"""Day, hour, minute and second."""


def time_convrt(time_sec: float) -> Clock:
    """Split a time for display (JSC-14393 §4.13). `total_seconds` is the other direction."""
    minutes, seconds = divmod(time_sec, 60.0)
    hours, minutes = divmod(minutes, 60.0)
    return *divmod(hours, 24.0), minutes, seconds


def total_seconds(clock: Clock | Array) -> float:
    """The converse of TIME_CONVRT (JSC-14393 §4.13)."""
    day, hour, minute, second = clock
    return float(86400.0 * day + 3600.0 * hour + 60.0 * minute + second)


def check_span(iloads: ILoads, t_from: float, t_to: float) -> None:
    """Refuse to predict as far as a mistyped day would ask."""
    if not abs(t_to - t_from) <= iloads.max_time_tol:
        raise TargetingAlarm(Alarm.TOO_FAR)


def dt_comp(pool: Compool) -> None:
    """Find T2 from the transfer time, or the reverse (JSC-14393 §4.14).

    A negative transfer time asks for omega-dt instead.
    """
    prox = pool.prox
    prox.use_omega_dt = prox.comp_prox_dt < 0.0
    if prox.comp_prox_dt > 0.0:
        prox.t2_tig = prox.t1_tig + 60.0 * prox.comp_prox_dt
    elif prox.comp_prox_dt == 0.0:
        # If the T2 on show is blank or awaits LOAD, T2_TIG is left over from another burn.
        if not math.isclose(total_seconds(pool.orbit_tgt.disp_t2_time), prox.t2_tig):
            raise TargetingAlarm(Alarm.BAD_TIME)
        _keep_t2(pool)


def slip_t1(pool: Compool, tig_min: float) -> None:
    """Put off a burn that is too soon, keeping T2. A state that was keyed for T1 is then void."""
    prox = pool.prox
    if prox.t1_tig < tig_min:
        prox.t1_tig = tig_min
        prox.use_disp_rel_state = False
        if not prox.use_omega_dt:
            _keep_t2(pool)


def _keep_t2(pool: Compool) -> None:
    """Find the transfer time from T2 (JSC-14393 §4.14)."""
    prox = pool.prox
    if prox.t2_tig <= prox.t1_tig:
        raise TargetingAlarm(Alarm.BAD_TIME)
    prox.comp_prox_dt = (prox.t2_tig - prox.t1_tig) / 60.0
