"""Where the Orbiter must be to fly a constant height below the target.

The NCC Maneuver Routine names QRDTPI and COE and says what they are for. Their equations follow
from the geometry. A height difference is positive with the Orbiter below the target, and a phase
angle is positive with the target ahead.
"""

import math
from collections.abc import Callable

from compool import Compool
from iloads import ILoads
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.iteration import Search, iterv
from principal_functions.targeting.precision import TARGET, updatvp
from principal_functions.targeting.relative import State, lvlh_matrix, orbital_rate


def qrdtpi(
    pool: Compool, iloads: ILoads, target: State, t_tpi: float, delta_h: float, elevation: float
) -> Steps[tuple[float, State]]:
    """The phase angle that puts the target at `elevation`, and the target's state when it is moved
    back through that angle (NCC Maneuver Routine, QRDTPI).
    """
    # To look up at the target the Orbiter must be below it, and to look down, above.
    looking_up = elevation <= math.pi
    if not (delta_h > 0.0 if looking_up else delta_h < 0.0):
        raise TargetingAlarm(Alarm.NO_PHASE)
    slope = elevation if looking_up else elevation - math.pi

    def desired_phase(moved: State) -> float:
        cosine = (math.hypot(*moved.r) - delta_h) * math.cos(slope) / math.hypot(*target.r)
        if not abs(cosine) <= 1.0:
            raise TargetingAlarm(Alarm.NO_PHASE)
        return math.acos(cosine) - slope

    moved = yield from phase_match(
        pool, iloads, target, t_tpi, lambda j: desired_phase(j) - phase_angle(j.r, target)
    )
    return desired_phase(moved), moved


def coe(mu: float, state: State, delta_h: float) -> State:
    """The state `delta_h` below this one, on an orbit with the same line of apsides and the same
    rise and fall, so that it stays that far below (NCC Maneuver Routine, COE).
    """
    ahead, _, down = lvlh_matrix(state)
    radius = math.hypot(*state.r)
    a = 1.0 / (2.0 / radius - float(state.v @ state.v) / mu)
    a_c, r_c = a - delta_h, radius - delta_h
    if not min(a, a_c, r_c) > 0.0:
        raise TargetingAlarm(Alarm.NO_ORBIT)
    sinking = float(state.v @ down) * (a / a_c) ** 1.5
    level_squared = mu * (2.0 / r_c - 1.0 / a_c) - sinking**2
    if not level_squared > 0.0:
        raise TargetingAlarm(Alarm.NO_ORBIT)
    return State(-r_c * down, sinking * down + math.sqrt(level_squared) * ahead)


def phase_match(
    pool: Compool, iloads: ILoads, target: State, met: float, excess: Callable[[State], float]
) -> Steps[State]:
    """Move the target along its orbit from `met`, until it is ahead by no `excess` angle."""
    moved, search = target, Search(0.0, del_x_guess=0.0, del_x_tol=0.0, ic_max=iloads.n_max_phase)
    while not abs(angle := math.remainder(excess(moved), math.tau)) <= iloads.phase_tol:
        # The orbital rate gives the first step. Near the horizon it would converge too slowly.
        search.del_x_guess = angle / orbital_rate(moved)
        if not (math.isfinite(angle) and iterv(search, angle)):
            raise TargetingAlarm(Alarm.PHASE_LIMIT)
        moved = yield from updatvp(pool, iloads, TARGET, target, met, met + search.x_ind)
    return moved


def phase_angle(r: Array, target: State) -> float:
    """How far the target is ahead of a position, in its own orbit plane."""
    ahead, _, down = lvlh_matrix(target) @ r
    return math.atan2(-ahead, -down)
