"""The marks of the navigation cycle that has just run, in a user's terms."""

import math
from collections.abc import Iterator

import numpy as np

from compool import Compool
from compool.codes import FORCED, PROCESSED, RANGE, RANGE_RATE, REJECTED, SHAFT
from compool.units import FOOT
from gpc_exec.api.user_code.interface import Mark
from iloads import ILoads
from principal_functions.navigation.radar_marks import shaft_and_trunnion
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import apply, conjugate, quat
from principal_functions.numerics.vectors import vec
from scenarios.quantities.si import to_user

# A mark that the Shuttle's filter rejects is passed on too: each filter does its own editing.
_OFFERED = (PROCESSED, FORCED, REJECTED)


def marks_taken(pool: Compool, iloads: ILoads, gmt_at_start: float) -> list[Mark]:
    """Call only after a measurement cycle."""
    is_offered = [edit in _OFFERED for edit in pool.stats.sensor_edit.tolist()]
    has_radar_angles = is_offered[SHAFT] and pool.select.do_rr_angles_nav
    time = round(pool.snap.t_rend_radar - gmt_at_start, 6)
    wanted = is_offered[RANGE], is_offered[RANGE_RATE], has_radar_angles
    marks = [*_radar_marks(pool, iloads, time, *wanted)] if any(wanted) else []
    if is_offered[SHAFT] and not has_radar_angles:
        marks.append(_optical_mark(pool, iloads, gmt_at_start))
    return sorted(marks, key=lambda mark: mark.time)


def _radar_marks(
    pool: Compool, iloads: ILoads, time: float, has_range: bool, has_rate: bool, has_angles: bool
) -> Iterator[Mark]:
    """The antenna is some 45 ft from the centre of mass, and a user is not told the attitude.

    To move a range there takes a direction, and to move a direction takes a range. Where that was
    not measured, the Shuttle filter's will do, for its error counts only to second order.
    """
    snap = pool.snap
    distance = snap.q_rr_rng if has_range else pool.mark.r_rho_mag
    line = _radar_line(pool, iloads) if has_angles else pool.mark.i_rho
    antenna = apply(conjugate(quat(snap.q_m50body_rr)), vec(iloads.r_offset_body))
    to_target = distance * line + antenna
    if has_range:
        sigma = iloads.sig_rr_rng + iloads.slope_sig_rr_rng * distance
        sigma = max(sigma, math.sqrt(iloads.var_rr_rng_min))
        yield Mark("range", "radar", time, FOOT * math.hypot(*to_target), FOOT * sigma)
    if has_rate:
        sigma = math.sqrt(iloads.var_range_dot)
        yield Mark("range_rate", "radar", time, FOOT * snap.q_rr_rng_dot, FOOT * sigma)
    if has_angles:
        sigma = math.sqrt(max(iloads.var_shaft, iloads.var_trun))
        yield Mark("direction", "radar", time, _direction(to_target), sigma)


def _radar_line(pool: Compool, iloads: ILoads) -> Array:
    shaft, trunnion = shaft_and_trunnion(pool.snap.q_rr_roll, pool.snap.q_rr_pitch, iloads.k_ang)
    across = math.cos(trunnion)
    in_sensor = np.array([-math.sin(trunnion), across * math.sin(shaft), -across * math.cos(shaft)])
    return np.asarray(in_sensor @ pool.mark.m_m50_to_sensor)


def _optical_mark(pool: Compool, iloads: ILoads, gmt_at_start: float) -> Mark:
    snap, is_tracker = pool.snap, pool.select.do_st_angles_nav
    if is_tracker:
        gmt, horizontal, vertical = snap.t_star_tracker, snap.q_st_horiz, snap.q_st_vert
        variance = max(iloads.var_st_horiz, iloads.var_st_vert)
    else:
        gmt, horizontal, vertical = snap.t_coas, snap.q_coas_horiz, snap.q_coas_vert
        variance = max(iloads.var_coas_horiz, iloads.var_coas_vert)
    in_sensor = np.array([-math.tan(vertical), math.tan(horizontal), 1.0])
    return Mark(
        "direction",
        "star_tracker" if is_tracker else "coas",
        round(gmt - gmt_at_start, 6),
        _direction(in_sensor @ pool.mark.m_m50_to_sensor),
        math.sqrt(variance),
    )


def _direction(in_m50: Array) -> Array:
    line = to_user(in_m50)
    return line / math.hypot(*line)
