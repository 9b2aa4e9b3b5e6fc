"""Rendezvous radar marks: range, range rate and two angles."""

import math

from numpy import rint

from compool import Compool
from compool.codes import RANGE, RANGE_RATE, SHAFT, TRUNNION
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.dynamics.coordinates import m50_to_sensor
from principal_functions.dynamics.force_model import ForceModel
from principal_functions.navigation.filter import rend_nav_filter, rend_nav_interp
from principal_functions.navigation.partials import (
    range_partials,
    range_rate_partials,
    shaft_partials,
    trunnion_partials,
)
from principal_functions.numerics.protected import arcsine


@subroutine
def rrdot_nav(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Take in the range, then the range rate (STS 83-0006 §4.2.8.1)."""
    snap, mark, select = pool.snap, pool.mark, pool.select
    if snap.self_test_flag:
        return
    bias, nav_sig = pool.cov.sensor_bias, pool.stats.nav_sig
    mark.deltat_go = snap.t_current_filt - snap.t_rend_radar

    if snap.rng_data_good:
        rend_nav_interp(pool, iloads, model, r_offset_calc=True)
        range_partials(mark.phi_patch, mark.i_rho, mark.b)
        delq = snap.q_rr_rng - (mark.r_rho_mag + bias[RANGE])
        sigma = iloads.sig_rr_rng + iloads.slope_sig_rr_rng * mark.r_rho_mag
        var = max(sigma * sigma, iloads.var_rr_rng_min)
        controls = nav_sig[RANGE], select.range_edit_override, select.range_stat
        rend_nav_filter(pool, iloads, RANGE, delq, var, *controls)

    if snap.rdot_data_good:
        rend_nav_interp(pool, iloads, model, r_offset_calc=True)
        rng_dot = range_rate_partials(
            mark.phi_patch, mark.r_rho, mark.v_rho, mark.i_rho, mark.r_rho_mag, mark.b
        )
        delq = snap.q_rr_rng_dot - (rng_dot + bias[RANGE_RATE])
        controls = nav_sig[RANGE_RATE], select.rdot_edit_override, select.rdot_stat
        rend_nav_filter(pool, iloads, RANGE_RATE, delq, iloads.var_range_dot, *controls)


@subroutine
def rr_angle_nav(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
    """Take in the shaft angle, then the trunnion angle (STS 83-0006 §4.2.8.2)."""
    snap, mark, select = pool.snap, pool.mark, pool.select
    if snap.self_test_flag or not snap.rr_angle_data_good:
        return
    bias, nav_sig = pool.cov.sensor_bias, pool.stats.nav_sig
    m50_to_sensor(iloads.m_body_to_rr, snap.q_m50body_rr, mark.m_m50_to_sensor)
    mark.deltat_go = snap.t_current_filt - snap.t_rend_radar
    shaft, trunnion = shaft_and_trunnion(snap.q_rr_roll, snap.q_rr_pitch, iloads.k_ang)
    geometry = mark.phi_patch, mark.m_m50_to_sensor, mark.r_rho, mark.i_rho, mark.b
    resid_ratio_old = max(nav_sig[SHAFT], nav_sig[TRUNNION])
    controls = resid_ratio_old, select.rr_angles_edit_override, select.rr_angles_stat

    rend_nav_interp(pool, iloads, model, r_offset_calc=True)
    delq = shaft - (shaft_partials(*geometry) + bias[SHAFT])
    delq -= math.tau * rint(delq / math.tau)  # The shorter way round.
    rend_nav_filter(pool, iloads, SHAFT, delq, iloads.var_shaft, *controls)

    rend_nav_interp(pool, iloads, model, r_offset_calc=True)
    delq = trunnion - (trunnion_partials(*geometry) + bias[TRUNNION])
    rend_nav_filter(pool, iloads, TRUNNION, delq, iloads.var_trun, *controls)


@subroutine
def shaft_and_trunnion(roll_deg: float, pitch_deg: float, k_ang: float) -> tuple[float, float]:
    """From angles about the body's axes to the antenna's gimbals (STS 83-0006 §4.2.8.2)."""
    roll, pitch = math.radians(roll_deg), math.radians(pitch_deg)
    cos_k, sin_k = math.cos(k_ang), math.sin(k_ang)
    forward, left = math.sin(pitch), math.sin(roll) * math.cos(pitch)
    shaft = math.atan2(-sin_k * forward - cos_k * left, math.cos(roll) * math.cos(pitch))
    return shaft, arcsine(sin_k * left - cos_k * forward)
