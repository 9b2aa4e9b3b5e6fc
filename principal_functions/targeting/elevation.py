"""Find when the target stands at a given elevation."""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.fcos import Steps
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.iteration import Search, iterv
from principal_functions.targeting.precision import update_both
from principal_functions.targeting.relative import State, comele

_NUDGE = 10.0
"""Seconds further into the stretch where the heights suit, so that the next steps stay in it."""


def telev(
    pool: Compool, iloads: ILoads, shuttle: State, target: State
) -> Steps[tuple[float, State, State]]:
    """The MET of elevation EL_ANG, and both states then (JSC-14393 §4.16).

    The states given are at TIME_PROX. The search starts from the target set's T1.
    """
    prox = pool.prox
    planned = float(pool.sets.t1_iload_array[pool.orbit_tgt.prox_tgt_set_no - 1])
    ttpi = prox.prox_base_time + 60.0 * planned
    shuttle, target = yield from update_both(pool, iloads, shuttle, target, prox.time_prox, ttpi)

    # To look up at the target the Orbiter must be below it, and to look down, above.
    search = Search(ttpi, iloads.del_x_guess, iloads.del_x_tol, iloads.ic_max)
    while (delta_h := math.hypot(*target.r) - math.hypot(*shuttle.r)) * (prox.el_ang - math.pi) > 0:
        err_dh = delta_h + math.copysign(iloads.el_dh_tol, delta_h)
        shuttle, target = yield from eliter(pool, iloads, search, err_dh, shuttle, target)
    if search.ic:
        found = search.x_ind
        search.x_ind += math.copysign(_NUDGE, found - search.x_ind_prime)
        search.ic = 0
        shuttle, target = yield from update_both(pool, iloads, shuttle, target, found, search.x_ind)

    while True:
        err_el = math.remainder(prox.el_ang - comele(shuttle, target.r), math.tau)
        if abs(err_el) < iloads.el_tol:
            return search.x_ind, shuttle, target
        shuttle, target = yield from eliter(pool, iloads, search, err_el, shuttle, target)


def eliter(
    pool: Compool, iloads: ILoads, search: Search, err: float, shuttle: State, target: State
) -> Steps[tuple[State, State]]:
    """Take one bounded step of the search, and move both vehicles there (JSC-14393 §4.19)."""
    if not iterv(search, err):
        raise TargetingAlarm(Alarm.ELEVATION)
    last, limit = search.x_ind_prime, iloads.del_t_max
    search.x_ind = min(max(search.x_ind, last - limit), last + limit)
    return (yield from update_both(pool, iloads, shuttle, target, last, search.x_ind))
