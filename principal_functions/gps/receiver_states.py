"""Bring the receivers' solutions to navigation's time, test them, and select one state."""

import math

import numpy as np

from compool import Compool
from compool.codes import (
    GPS_FORCE,
    RCVR_DESELECTED,
    RCVR_JUMPED,
    RCVR_NO_DATA,
    RCVR_OUTVOTED,
    RCVR_POOR,
    RCVR_SEARCHING,
    RCVR_SELECTED,
    RCVR_STALE,
    RCVR_UNCONFIRMED,
)
from iloads import ILoads
from principal_functions.compiler.jit import kernel, seldom_used, subroutine
from principal_functions.dynamics.coordinates import earth_fixed_to_m50_coord
from principal_functions.dynamics.force_model import ForceModel, force_model
from principal_functions.dynamics.super_g import super_g
from principal_functions.fcos import Fcos
from principal_functions.gps.selection import (
    State,
    agree,
    differences,
    mid_value,
    seconded,
    vouched_for,
)
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import Vec, add, cross, put, rotate, sub, vec

RECEIVERS = range(3)
_FAULTS = {
    RCVR_NO_DATA: "it gives no valid solution",
    RCVR_POOR: "its figure of merit is too poor",
    RCVR_STALE: "its time tag is not current",
    RCVR_JUMPED: "its state does not follow from its last",
    RCVR_OUTVOTED: "it disagrees with the selected state",
}


def gps_rcvr_state_proc(pool: Compool, iloads: ILoads, fcos: Fcos) -> None:
    """Select the GPS state at T_LAST_FILT (STS 83-0006 §4.2.1, step 5a(12)).

    STS 83-0004 defines this function, and is not public. This version is the project's own.
    """
    gps, snap, nav = pool.gps, pool.snap, pool.nav
    model = force_model(pool, iloads)
    faults = [_test_receiver(pool, iloads, model, i) for i in RECEIVERS]
    gps.t_gps_rcvr_states, gps.v_imu_gps_rcvr_states[:] = nav.t_last_filt, snap.v_current_filt

    states = gps.gps_rcvr_states.tolist()
    candidates = {i: states[i] for i in RECEIVERS if faults[i] is None}
    navigated = nav.r_filt.tolist() + nav.v_filt.tolist()
    chosen = _choose(pool, iloads, candidates, navigated)
    gps.gps_dg_sf_prev[:] = [i in chosen for i in RECEIVERS]
    gps.gps_sv_sel_avail, gps.gps_ratio_flag = bool(chosen), False
    if chosen:
        selected = mid_value([states[i] for i in chosen])
        gps.r_gps_sel[:], gps.v_gps_sel[:] = selected[:3], selected[3:]
        gps.t_gps_off = nav.t_last_filt
        _compare_with_navigation(pool, iloads, selected, navigated)
        # GPS_UPDATE spends a FORCE even if it has no state. Now there is one, so ask again.
        if snap.gps_to_nav_force_rcvd and not gps.nav_reset:
            pool.rel_nav.gps_to_nav_force = True

    left_out = RCVR_OUTVOTED if chosen else RCVR_UNCONFIRMED
    statuses = [faults[i] or (RCVR_SELECTED if i in chosen else left_out) for i in RECEIVERS]
    if not gps.noop_gps_gax_msgs:
        _annunciate(pool, iloads, fcos, statuses)
    gps.gps_status[:] = statuses


def _test_receiver(pool: Compool, iloads: ILoads, model: ForceModel, i: int) -> int | None:
    """Bring a solution up to date. Returns the status that bars it from selection, if any."""
    gps = pool.gps
    fault, had_state = _own_fault(pool, iloads, i), bool(gps.gps_rcvr_usable[i])
    gps.gps_rcvr_usable[i] = fault is None
    if fault is None:
        expected = _take_solution(pool, iloads, model, i, had_state)
        state, limits = gps.gps_rcvr_states[i].tolist(), iloads.gps_jump_limit.tolist()
        if not had_state:
            fault = RCVR_SEARCHING  # Only a second solution can show that the first was an orbit.
        elif not agree(state, expected[0] + expected[1], limits):
            fault = RCVR_JUMPED
    return RCVR_DESELECTED if pool.rel_nav.gps_deselect[i] else fault


@seldom_used
@kernel
def _take_solution(
    pool: Compool, iloads: ILoads, model: ForceModel, i: int, had_state: bool
) -> tuple[Vec, Vec]:
    """Replace a receiver's state by its new solution. Returns where the old would be by now."""
    m, gps, snap, state = model[0], pool.gps, pool.snap, pool.gps.gps_rcvr_states[i]
    if had_state:
        _advance(pool, iloads, model, state, gps.t_gps_rcvr_states, gps.v_imu_gps_rcvr_states)
    expected = vec(state), vec(state[3:])
    fifty, spin = earth_fixed_to_m50_coord(m, snap.t_gps[i]), (0.0, 0.0, m.earth_rate)
    r_ecef, v_ecef = vec(snap.r_gps_ecef[i]), vec(snap.v_gps_ecef[i])
    put(state, rotate(fifty, r_ecef))
    put(state[3:], rotate(fifty, add(v_ecef, cross(spin, r_ecef))))
    _advance(pool, iloads, model, state, snap.t_gps[i], snap.v_last_gps[i])
    return expected


@subroutine
def _advance(
    pool: Compool, iloads: ILoads, model: ForceModel, state: Array, then: float, v_imu: Array
) -> None:
    """Move a state to T_LAST_FILT, by gravity and what the IMU felt, which includes drag."""
    nav, dv = pool.nav, sub(vec(pool.snap.v_current_filt), vec(v_imu))
    gravity_only, now = (nav.igd, nav.igo, 0, 0, iloads.atfl_ov), nav.t_last_filt
    super_g(model, gravity_only, state[:3], state[3:], then, now, now - then, dv, np.empty(3))


def _own_fault(pool: Compool, iloads: ILoads, i: int) -> int | None:
    snap = pool.snap
    if not snap.gps_dg[i]:
        return RCVR_NO_DATA if snap.t_gps[i] else RCVR_SEARCHING
    if snap.gps_fail_fom[i]:
        return RCVR_POOR
    return None if abs(snap.t_current_filt - snap.t_gps[i]) <= iloads.gps_max_age else RCVR_STALE


def _choose(
    pool: Compool, iloads: ILoads, candidates: dict[int, State], navigated: State
) -> list[int]:
    if chosen := seconded(candidates, iloads.gps_pair_limit.tolist()):
        return chosen
    snap, limits = pool.snap, iloads.gps_nav_limit_min.tolist()
    selected_before = [i for i in RECEIVERS if pool.gps.gps_dg_sf_prev[i]]
    near_navigation = [i for i in candidates if agree(candidates[i], navigated, limits)]
    is_forced = snap.gps_to_nav_force_rcvd or snap.gps_aif_rcvd == GPS_FORCE
    return vouched_for(candidates, selected_before, near_navigation, RECEIVERS if is_forced else ())


def _compare_with_navigation(
    pool: Compool, iloads: ILoads, selected: State, navigated: State
) -> None:
    """The limits open as navigation ages, which STS 83-0006 §4.2.3.1 calls the QA2 thresholds."""
    gps, age = pool.gps, max(pool.nav.t_last_filt - pool.base.t_gps_last_update, 0.0)
    grown = iloads.gps_nav_limit_min + age * iloads.gps_nav_limit_rate
    r_limit, v_limit = map(min, grown.tolist(), iloads.gps_nav_limit_max.tolist())
    gps.r_gps_minus_nav, gps.v_gps_minus_nav = differences(selected, navigated)
    gps.gps_ratio = max(gps.r_gps_minus_nav / r_limit, gps.v_gps_minus_nav / v_limit)
    gps.gps_ratio_flag = gps.gps_ratio > 1.0 or math.isnan(gps.gps_ratio)


def _annunciate(pool: Compool, iloads: ILoads, fcos: Fcos, statuses: list[int]) -> None:
    """Each alarm comes once, when its trouble begins."""
    gps, nav = pool.gps, pool.nav
    for number, (was, status) in enumerate(zip(gps.gps_status.tolist(), statuses, strict=True), 1):
        if status in _FAULTS and was not in _FAULTS:
            fcos.annunciate(f"GPS {number} FAIL: {_FAULTS[status]}")
    outage = nav.t_last_filt - gps.t_gps_off
    if outage - nav.dt_filt <= iloads.gps_outage_time < outage:
        fcos.annunciate(f"GPS OUTAGE: no state has been selected for {iloads.gps_outage_time:g} s")
