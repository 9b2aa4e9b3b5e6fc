"""Compute either burn of a Lambert target set."""

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.clohessy_wiltshire import choose_omega_dt
from principal_functions.targeting.elevation import telev
from principal_functions.targeting.precision import SHUTTLE, TARGET, prevr, update_both, updatvp
from principal_functions.targeting.relative import State, lvlh_matrix, rel_comp
from principal_functions.targeting.sets import show_t1_state
from principal_functions.targeting.targeter import Targeter, TransferRequest
from principal_functions.targeting.times import dt_comp, slip_t1, time_convrt


def prox_tgt_sup_lamb(
    pool: Compool, iloads: ILoads, targeter: Targeter | None = None
) -> Steps[None]:
    """Lambert supervisory logic (JSC-14393 §4.7)."""
    prox = pool.prox
    tig_min = prox.prox_t_current + iloads.prox_dtmin_lamb
    shuttle = State(prox.rs_m50_prox, prox.vs_m50_prox)
    target = State(prox.rt_m50_prox, prox.vt_m50_prox)
    if not pool.orbit_tgt.prox_t1_star_status:
        t2 = prox.t2_tig = max(prox.t2_tig, tig_min)
        shuttle, target = yield from update_both(pool, iloads, shuttle, target, prox.time_prox, t2)
        prox.dv_lvlh[:] = -rel_comp(target, shuttle, iner_to_lvc=True).v
        prox.t_man, prox.guid_flag = t2, 0
        return

    shuttle, target = yield from _states_at_t1(pool, iloads, shuttle, target, tig_min)
    dt_comp(pool)
    if prox.use_omega_dt:
        choose_omega_dt(pool)
    target_at_t2 = yield from updatvp(pool, iloads, TARGET, target, prox.t1_tig, prox.t2_tig)
    aim = rel_comp(target_at_t2, State(prox.comp_t2_off, np.zeros(3)), iner_to_lvc=False).r
    if targeter is None:
        yield from _lambert_burn(pool, iloads, shuttle, target, aim)
    else:
        request = TransferRequest(prox.t1_tig, shuttle, target, prox.t2_tig, aim, target_at_t2.r)
        prox.dv_lvlh[:] = lvlh_matrix(shuttle) @ targeter(request)
        prox.t_man, prox.guid_flag = prox.t1_tig, 2


def move_base_time(pool: Compool) -> None:
    """Count later sets from the time that an elevation search found (JSC-14393 §4.7).

    It is step b(2)(a)(iv), put off until nothing more can refuse the solution.
    """
    prox = pool.prox
    if prox.el_ang != 0.0 and pool.orbit_tgt.prox_t1_star_status:
        pool.sets.t1_iload_array[pool.orbit_tgt.prox_tgt_set_no - 1] = 0.0
        prox.prox_base_time = prox.t1_tig
        pool.orbit_tgt.disp_base_time[:] = time_convrt(prox.t1_tig)


def _lambert_burn(
    pool: Compool, iloads: ILoads, shuttle: State, target: State, aim: Array
) -> Steps[None]:
    """The burn at T1 that reaches the aim point at T2 (JSC-14393 §4.7)."""
    prox = pool.prox
    transfer = yield from prevr(pool, iloads, shuttle, prox.t1_tig, aim, prox.t2_tig)

    # The spec's difference of two ORBLV calls adds a false 0.02 ft/s at 8 nmi, because the axes
    # turn at another rate after the burn.
    prox.dv_lvlh[:] = lvlh_matrix(shuttle) @ (transfer.vs_required - shuttle.v)
    prox.t_man, prox.guid_flag, prox.s_rotate = prox.t1_tig, 1, transfer.s_rotate
    prox.r_offset[:], prox.t_offset = transfer.r_offset, prox.t2_tig
    prox.target_at_t1[:], prox.cross_miss = np.concatenate(target), transfer.cross_miss


def _states_at_t1(
    pool: Compool, iloads: ILoads, shuttle: State, target: State, tig_min: float
) -> Steps[tuple[State, State]]:
    """Settle T1, by elevation or by the clock, and bring both vehicles to it (JSC-14393 §4.7)."""
    prox = pool.prox
    if prox.el_ang != 0.0:
        prox.use_disp_rel_state = False  # The search can only start from navigation's states.
        prox.t1_tig, shuttle, target = yield from telev(pool, iloads, shuttle, target)
        if prox.t1_tig < tig_min:
            raise TargetingAlarm(Alarm.ELEVATION)
    else:
        dt_comp(pool)
        slip_t1(pool, tig_min)
        target = yield from updatvp(pool, iloads, TARGET, target, prox.time_prox, prox.t1_tig)
        if prox.use_disp_rel_state:
            return rel_comp(target, State(prox.comp_x, prox.comp_xd), iner_to_lvc=False), target
        shuttle = yield from updatvp(pool, iloads, SHUTTLE, shuttle, prox.time_prox, prox.t1_tig)
    show_t1_state(pool, rel_comp(target, shuttle, iner_to_lvc=True))
    return shuttle, target
