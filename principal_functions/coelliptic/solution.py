"""The background task that answers SPEC 35: compute a burn, show it and pass it to guidance."""

import math

import numpy as np

from compool import Compool
from compool.codes import NCC, NO_SOLUTION
from compool.maneuvers import BLANK
from iloads import ILoads
from principal_functions.coelliptic.maneuvers import Goal, Solution, Vehicles, ncc, nsr
from principal_functions.fcos import Fcos, Steps
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.offers import offer_external_dv, offer_offset
from principal_functions.targeting.precision import warn_of_cross_miss
from principal_functions.targeting.relative import navigated_states
from principal_functions.targeting.targeter import Targeter
from principal_functions.targeting.times import time_convrt, total_seconds


def coelliptic_solution(
    pool: Compool, iloads: ILoads, fcos: Fcos, *, targeter: Targeter | None = None
) -> Steps[None]:
    """A solution that fails blanks the one on show, and leaves guidance as it was."""
    page = pool.coelliptic
    try:
        tig, solution = yield from _solve(pool, iloads, fcos.gmt() - iloads.base_met, targeter)
        if tig < fcos.gmt() - iloads.base_met:
            raise TargetingAlarm(Alarm.BAD_SEQUENCE)
    except TargetingAlarm as failure:
        page.coe_alarm, page.coe_solved = failure.alarm.value, NO_SOLUTION
        page.coe_tig[:] = page.coe_dv[:] = page.coe_dv_nsr[:] = BLANK
        page.coe_dv_mag = page.coe_dh_at_nsr = page.coe_phase_at_nsr = BLANK
        fcos.annunciate(str(failure))
    else:
        _show(pool, tig, solution)
        _pass_to_guidance(pool, tig, solution)
        if solution.transfer:
            warn_of_cross_miss(iloads, fcos, solution.transfer.cross_miss)
    finally:
        page.coe_computing = NO_SOLUTION


def _solve(
    pool: Compool, iloads: ILoads, met: float, targeter: Targeter | None
) -> Steps[tuple[float, Solution]]:
    """As on SPEC 34, a burn that is too soon is put off. A blank time fails every comparison."""
    page, tig_min = pool.coelliptic, met + iloads.prox_dtmin_lamb
    now = Vehicles(pool.upp.t_state - iloads.base_met, *navigated_states(pool))
    t_ncc, t_nsr, t_tpi = map(total_seconds, (page.ncc_time, page.nsr_time, page.tpi_time))
    if page.coe_computing != NCC:
        if not t_nsr >= 0.0:
            raise TargetingAlarm(Alarm.BAD_SEQUENCE)
        tig = max(t_nsr, tig_min)
        return tig, (yield from nsr(pool, iloads, now, tig))

    if not (t_ncc < t_nsr and tig_min < t_nsr and (page.tpi_el_ang == 0.0 or t_nsr <= t_tpi)):
        raise TargetingAlarm(Alarm.BAD_SEQUENCE)
    tig, phase, elevation = max(t_ncc, tig_min), page.nsr_phase, page.tpi_el_ang
    goal = Goal(t_nsr, page.coe_dh, math.radians(phase), t_tpi, math.radians(elevation))
    return tig, (yield from ncc(pool, iloads, now, tig, goal, targeter))


def _show(pool: Compool, tig: float, solution: Solution) -> None:
    page = pool.coelliptic
    page.coe_alarm, page.coe_solved, page.coe_tig[:] = 0, page.coe_computing, time_convrt(tig)
    page.coe_dv[:], page.coe_dv_mag = solution.dv, math.hypot(*solution.dv)
    page.coe_dv_nsr[:], page.coe_dh_at_nsr = solution.dv_nsr, solution.delta_h
    page.coe_phase_at_nsr = math.degrees(solution.phase)


def _pass_to_guidance(pool: Compool, tig: float, solution: Solution) -> None:
    offer_external_dv(pool, tig, solution.dv)
    pool.guid.as_given_guid = solution.is_users
    if (transfer := solution.transfer) and solution.target:
        t_nsr, target = total_seconds(pool.coelliptic.nsr_time), np.concatenate(solution.target)
        offer_offset(pool, transfer.r_offset, t_nsr, transfer.s_rotate, target)
