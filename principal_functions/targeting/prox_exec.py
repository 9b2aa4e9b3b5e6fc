"""The targeting executive: answer the crew's item entries, and publish solutions.

The spec has one task. Here its steps a to i are cyclic, and step j, which takes seconds, is a
background task.
"""

import copy
import math

from compool import Compool
from compool.declare import copy_block
from compool.maneuvers import BLANK
from iloads import ILoads
from principal_functions.fcos import COELLIPTIC_SOLUTION, TARGETING_SOLUTION, Fcos, Steps
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.clohessy_wiltshire import prox_tgt_sup
from principal_functions.targeting.lambert_supervisor import move_base_time, prox_tgt_sup_lamb
from principal_functions.targeting.offers import offer_external_dv, offer_offset
from principal_functions.targeting.precision import warn_of_cross_miss
from principal_functions.targeting.relative import navigated_states, orbital_rate
from principal_functions.targeting.sets import prox_init, prox_tgt_sel
from principal_functions.targeting.targeter import Targeter
from principal_functions.targeting.times import time_convrt, total_seconds


def prox_exec(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Act on the items keyed since the last cycle (JSC-14393 §4.1, steps a to i)."""
    prox, page = pool.prox, pool.orbit_tgt
    if prox.prox_first_pass_status:
        i = iloads
        page.disp_base_time[:] = (
            i.base_start_day,
            i.base_start_hr,
            i.base_start_min,
            i.base_start_sec,
        )
        prox.prox_base_time = total_seconds(page.disp_base_time)
        prox.t1_tig = prox.t2_tig = 0.0
        page.prox_t1_star_status = page.prox_t2_star_status = prox.prox_first_pass_status = False
    prox_stat(pool, iloads, fcos)

    if page.prox_item_1_status:
        prox_tgt_sel(pool)
        page.prox_item_1_status = False
    if page.prox_item_25_status:
        prox.t1_tig = prox.t2_tig
        page.disp_t1_time[:] = time_convrt(prox.t1_tig)
        page.prox_item_25_status = False
    if page.prox_item_26_status:
        prox_init(pool)
        page.prox_item_2to20_status = page.prox_item_7to12_status = False
        page.prox_item_21to24_status = page.prox_item_26_status = False
    page.prox_load_flash = page.prox_item_2to20_status or page.prox_item_21to24_status

    if page.prox_item_27_status or page.prox_item_28_status:
        page.prox_t1_star_status = page.prox_item_27_status
        page.prox_t2_star_status = not page.prox_item_27_status
        prox.use_disp_rel_state = (
            page.prox_item_27_status and prox.crew_rel_state and prox.t1_tig >= prox.prox_t_current
        )
        page.prox_item_27_status = page.prox_item_28_status = False
        fcos.schedule(TARGETING_SOLUTION)
    if pool.coelliptic.coe_requested:  # SPEC 35 needs no cyclic task of its own.
        pool.coelliptic.coe_requested = False
        fcos.schedule(COELLIPTIC_SOLUTION)


def prox_solution(
    pool: Compool, iloads: ILoads, fcos: Fcos, *, targeter: Targeter | None = None
) -> Steps[None]:
    """Compute a burn, show it, and pass it to guidance (JSC-14393 §4.1, step j).

    A solution that fails changes nothing but the alarm, and blanks the burn on show.
    """
    prox, page = pool.prox, pool.orbit_tgt
    before = copy.deepcopy((prox, page))
    is_lambert = page.prox_tgt_set_no <= iloads.nlamb
    try:
        _fetch_states(pool, iloads)
        prox.cross_miss = 0.0
        if is_lambert:
            yield from prox_tgt_sup_lamb(pool, iloads, targeter)
        else:
            prox_tgt_sup(pool, iloads)
        if prox.t_man < fcos.gmt() - iloads.base_met:
            raise TargetingAlarm(Alarm.BAD_TIME)
    except TargetingAlarm as failure:
        copy_block(before[0], prox)
        copy_block(before[1], page)
        page.alarm, page.man_tgt, page.crt_time = failure.alarm.value, 0, False
        page.disp_tman_time[:] = page.disp_dv[:] = page.disp_dv_mag = BLANK
        fcos.annunciate(str(failure))
    else:
        page.alarm = 0
        if is_lambert:
            move_base_time(pool)
        prox_disp_load(pool)
        prox_stat(pool, iloads, fcos)
        prox_stime(pool)
        prox_trans(pool)
        warn_of_cross_miss(iloads, fcos, prox.cross_miss)
    finally:
        page.prox_t1_star_status = page.prox_t2_star_status = False


def _fetch_states(pool: Compool, iloads: ILoads) -> None:
    """Take the states that a solution starts from (JSC-14393 §4.1)."""
    if not pool.orbit_tgt.prox_tgt_set_no:
        raise TargetingAlarm(Alarm.NO_DATA)
    prox, (shuttle, target) = pool.prox, navigated_states(pool)
    prox.rs_m50_prox[:], prox.vs_m50_prox[:] = shuttle
    prox.rt_m50_prox[:], prox.vt_m50_prox[:] = target
    prox.time_prox, prox.omega_prox = pool.upp.t_state - iloads.base_met, orbital_rate(target)


def prox_stat(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Read the clock, and note whether the computed burn is past (JSC-14393 §4.2)."""
    prox = pool.prox
    prox.prox_t_current = fcos.gmt() - iloads.base_met
    prox.prox_past_status = 0.0 < prox.t_man < prox.prox_t_current


def prox_disp_load(pool: Compool) -> None:
    """Show a solution (JSC-14393 §4.12)."""
    prox, page = pool.prox, pool.orbit_tgt
    page.man_tgt = page.prox_tgt_set_no
    page.disp_dv[:], page.disp_dv_mag = prox.dv_lvlh, math.hypot(*prox.dv_lvlh)
    page.disp_t1_time[:], page.disp_t2_time[:] = time_convrt(prox.t1_tig), time_convrt(prox.t2_tig)
    page.disp_prox_dt = prox.comp_prox_dt
    page.disp_tman_time[:] = time_convrt(prox.t_man)


def prox_stime(pool: Compool) -> None:
    """Start the display's timer counting down to the burn (JSC-14393 §4.8)."""
    prox, page = pool.prox, pool.orbit_tgt
    page.crt_time = not prox.prox_past_status
    if page.crt_time:
        page.dt_st_timer, page.crt_updwn = prox.t_man - prox.prox_t_current, True


def prox_trans(pool: Compool) -> None:
    """Offer guidance a burn that is still to come (JSC-14393 §4.5)."""
    prox = pool.prox
    if prox.prox_past_status:
        return
    offer_external_dv(pool, prox.t_man, prox.dv_lvlh)
    pool.guid.as_given_guid = prox.guid_flag == 2
    if prox.guid_flag == 1:
        offer_offset(pool, prox.r_offset, prox.t_offset, prox.s_rotate, prox.target_at_t1)
        # Guidance would start from navigation's state, and so undo the one that the crew keyed.
        pool.guid.lambert_guid = not prox.use_disp_rel_state
