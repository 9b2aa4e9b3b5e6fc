"""Close-in targeting, on the linear equations of relative motion about a circular orbit."""

import math

import numpy as np

from compool import Compool
from compool.maneuvers import TARGET_SETS
from iloads import ILoads
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.iteration import Search, iterv
from principal_functions.targeting.relative import State, rel_comp
from principal_functions.targeting.sets import aim_point, show_t1_state
from principal_functions.targeting.times import check_span, dt_comp, slip_t1

_SINGULAR = 0.02
"""Radians of orbit from a singular transfer: about 18 s, where burns are 50 times their usual."""
_PERPENDICULAR = 0.01
"""The cosine within which an omega-dt burn counts as perpendicular."""


def prox_tgt_sup(pool: Compool, iloads: ILoads) -> None:
    """Compute either burn of a Clohessy-Wiltshire target set (JSC-14393 §4.6)."""
    prox = pool.prox
    w, tig_min = prox.omega_prox, prox.prox_t_current + iloads.prox_dtmin
    if prox.use_disp_rel_state:
        relative, epoch = State(prox.comp_x.copy(), prox.comp_xd.copy()), prox.t1_tig
    else:
        target = State(prox.rt_m50_prox, prox.vt_m50_prox)
        shuttle = State(prox.rs_m50_prox, prox.vs_m50_prox)
        relative, epoch = rel_comp(target, shuttle, iner_to_lvc=True), prox.time_prox
    prox.guid_flag = 0

    if not pool.orbit_tgt.prox_t1_star_status:
        prox.t_man = prox.t2_tig = max(prox.t2_tig, tig_min)
        check_span(iloads, prox.time_prox, prox.t2_tig)
        prox.dv_lvlh[:] = -rel_pred(w, relative, prox.t2_tig - epoch).v
        return

    dt_comp(pool)
    slip_t1(pool, tig_min)
    check_span(iloads, prox.time_prox, prox.t1_tig)
    if not prox.use_disp_rel_state:
        show_t1_state(pool, rel_pred(w, relative, prox.t1_tig - epoch))
    if prox.use_omega_dt:
        choose_omega_dt(pool)
    check_span(iloads, prox.t1_tig, prox.t2_tig)
    needed = offset_tgt(w, prox.comp_prox_dt, prox.comp_x, prox.comp_t2_off)
    orbital_speed = math.hypot(*prox.vt_m50_prox)
    if not math.hypot(orbital_speed + needed[0], *needed[1:]) < math.sqrt(2.0) * orbital_speed:
        raise TargetingAlarm(Alarm.TOO_FAST)
    prox.dv_lvlh[:], prox.t_man = needed - prox.comp_xd, prox.t1_tig


def rel_pred(w: float, relative: State, dtime: float) -> State:
    """Coast a curvilinear relative state, at orbital rate `w` (JSC-14393 §4.10)."""
    wt = w * dtime
    s, c = math.sin(wt), math.cos(wt)
    c1 = 1.0 - c
    mat_pred = np.array(
        [
            [1, 0, 6 * (wt - s), 4 * s / w - 3 * dtime, 0, 2 * c1 / w],
            [0, c, 0, 0, s / w, 0],
            [0, 0, 4 - 3 * c, -2 * c1 / w, 0, s / w],
            [0, 0, 6 * w * c1, 4 * c - 3, 0, 2 * s],
            [0, -w * s, 0, 0, c, 0],
            [0, 0, 3 * w * s, -2 * s, 0, c],
        ]
    )
    return State(*np.split(mat_pred @ np.concatenate(relative), 2))


def offset_tgt(w: float, dt_minutes: float, x: Array, x2: Array) -> Array:
    """The relative velocity at `x` that reaches `x2` on time (JSC-14393 §4.9)."""
    wt = w * 60.0 * dt_minutes
    s, c = math.sin(wt), math.cos(wt)
    c1 = 1.0 - c
    determinant, its_slope = 8 * c1 - 3 * wt * s, 5 * s - 3 * wt * c
    # Out of the plane, half a revolution leads to −Y whatever the burn. That suits Y = 0.
    sideways = x2[1] - c * x[1]
    out_of_reach = wt > 1.0 and abs(s) < _SINGULAR
    if abs(determinant) <= _SINGULAR * abs(its_slope) or (out_of_reach and abs(sideways) > 1.0):
        raise TargetingAlarm(Alarm.SINGULAR)

    k = w / determinant
    gain_x, z, z2 = x2[0] - x[0], x[2], x2[2]
    return np.array(
        [
            k * (s * gain_x + (14 * c1 - 6 * wt * s) * z - 2 * c1 * z2),
            0.0 if out_of_reach else w * sideways / s,
            k * (2 * c1 * gain_x + (3 * c * wt - 4 * s) * z + (4 * s - 3 * wt) * z2),
        ]
    )


def choose_omega_dt(pool: Compool) -> None:
    """Set the transfer time and T2, looking ahead to the next target set (JSC-14393 §4.15)."""
    prox, number = pool.prox, pool.orbit_tgt.prox_tgt_set_no
    if number >= TARGET_SETS or pool.sets.dt_iload_array[number] <= 0.0:
        raise TargetingAlarm(Alarm.OMEGA_DT)
    points = prox.comp_x, prox.comp_t2_off, aim_point(pool, number + 1)
    times = pool.sets.dt_iload_array[number], -prox.comp_prox_dt
    prox.comp_prox_dt = omega_dt_comp(prox.omega_prox, *points, *times)
    prox.t2_tig = prox.t1_tig + 60.0 * prox.comp_prox_dt


def omega_dt_comp(
    w: float, start: Array, middle: Array, end: Array, next_minutes: float, guess_minutes: float
) -> float:
    """The minutes from `start` to `middle` that make the burn there perpendicular to the line of
    sight, given that it must go on to `end` in `next_minutes` (JSC-14393 §4.15).
    """
    departure = offset_tgt(w, next_minutes, middle, end)
    (x0, y0, z0), (x1, y1, z1) = start, middle
    alpha = float(middle @ departure) / w
    a = 8 * alpha - 12 * x1 * z1 - 2 * x0 * z1 + 2 * x1 * z0
    e = 6 * x1 * z1 - 3 * alpha

    search = Search(60.0 * guess_minutes, del_x_guess=100.0, del_x_tol=0.0, ic_max=10)
    while not abs(search.x_ind - search.x_ind_prime) < 0.5:
        t = w * search.x_ind
        s, c = math.sin(t), math.cos(t)
        if s == 0.0:
            raise TargetingAlarm(Alarm.OMEGA_DT)
        # The spec's twelve terms, gathered: the burn along the line of sight, times a determinant.
        in_plane = a * (1 - c) + (x1 * (x0 - x1) + 4 * z1 * (z0 - z1)) * s + e * t * s
        in_plane += 3 * z1 * t * (z1 * c - z0)
        out_of_plane = (8 - 8 * c - 3 * t * s) * y1 * (y0 - y1 * c) / s
        if not iterv(search, in_plane + out_of_plane):
            raise TargetingAlarm(Alarm.OMEGA_DT)

    # The determinant brings roots of its own, among them a transfer of no time at all.
    minutes = search.x_ind / 60.0
    if not w * search.x_ind > 2 * _SINGULAR:
        raise TargetingAlarm(Alarm.OMEGA_DT)
    arrival = rel_pred(w, State(start, offset_tgt(w, minutes, start, middle)), search.x_ind).v
    burn = departure - arrival
    if abs(burn @ middle) > _PERPENDICULAR * max(math.hypot(*burn), 0.1) * math.hypot(*middle):
        raise TargetingAlarm(Alarm.OMEGA_DT)
    return float(minutes)
