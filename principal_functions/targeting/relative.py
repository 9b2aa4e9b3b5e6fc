"""The geometry of two vehicles. Local axes are +X ahead, +Y right and +Z down."""

import math
from typing import NamedTuple

import numpy as np

from compool import Compool
from principal_functions.dynamics.coordinates import m50_to_lvlh
from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import cross, norm, vec
from principal_functions.targeting.alarms import Alarm, TargetingAlarm


class State(NamedTuple):
    r: Array
    v: Array


def navigated_states(pool: Compool) -> tuple[State, State]:
    """Copies of the Orbiter's state and the target's, at T_STATE."""
    upp = pool.upp
    vectors = np.array([upp.r_avgg, upp.v_avgg, upp.r_target, upp.v_target])
    if not (upp.target_state_valid and np.isfinite(vectors).all()):
        raise TargetingAlarm(Alarm.NO_DATA)
    return State(*vectors[:2]), State(*vectors[2:])


def lvlh_matrix(state: State) -> Matrix:
    return np.array(m50_to_lvlh(vec(state.r), vec(state.v)))


def orbital_rate(state: State) -> float:
    """How fast the local vertical is turning."""
    return norm(cross(vec(state.r), vec(state.v))) / float(state.r @ state.r)


def rel_comp(target: State, state: State, iner_to_lvc: bool) -> State:
    """Convert an M50 state to target-centred curvilinear axes, or back (JSC-14393 §4.11).

    X is arc length along the target's orbit, and Z is depth below it.
    """
    rt_mag = norm(vec(target.r))
    if iner_to_lvc:
        (x, y, z), (xd, yd, zd) = orblv(target, state)
        zcon = rt_mag - z
        theta, radius = math.atan2(x, zcon), math.hypot(x, zcon)
        theta_dot = (xd * zcon + x * zd) / radius**2
        sinking = (zd * zcon - x * xd) / radius
        r_rel = np.array([rt_mag * theta, y, rt_mag - radius])
        return State(r_rel, np.array([rt_mag * theta_dot, yd, sinking]))

    (x, y, z), (xd, yd, zd) = state
    theta, theta_dot, radius = x / rt_mag, xd / rt_mag, rt_mag - z
    cos, sin = math.cos(theta), math.sin(theta)
    rts_lv = np.array([radius * sin, y, rt_mag - radius * cos])
    vts_lv = [radius * theta_dot * cos - zd * sin, yd, rts_lv[0] * theta_dot + zd * cos]
    to_m50 = lvlh_matrix(target).T
    vts_lvir = vts_lv + _frame_velocity(target, rts_lv)
    return State(target.r + to_m50 @ rts_lv, target.v + to_m50 @ vts_lvir)


def orblv(observer: State, other: State) -> State:
    """Another vehicle, seen in the observer's turning rectangular axes (JSC-14393 §4.23)."""
    to_lvlh = lvlh_matrix(observer)
    r = to_lvlh @ (other.r - observer.r)
    return State(r, to_lvlh @ (other.v - observer.v) - _frame_velocity(observer, r))


def _frame_velocity(origin: State, r: Array) -> Array:
    """ω × r, for axes that turn about their −Y."""
    rate = orbital_rate(origin)
    return np.array([-rate * r[2], 0.0, rate * r[0]])


def comele(shuttle: State, rt: Array) -> float:
    """The target's elevation: 0 ahead, π/2 above, π behind, 3π/2 below (JSC-14393 §4.18)."""
    # The printed √(AC − B²) subtracts numbers near 1e29, and is a degree out at 10 ft.
    ahead, sideways, down = lvlh_matrix(shuttle) @ (rt - shuttle.r)
    horizontal = math.hypot(ahead, sideways)
    elevation = math.atan2(-down, horizontal if ahead >= 0.0 else -horizontal) % math.tau
    return 0.0 if elevation == math.tau else elevation
