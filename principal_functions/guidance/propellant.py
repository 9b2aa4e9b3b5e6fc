"""Gauge the propellant, and say what a burn will take.

The OMS has only its own tanks. The RCS empties its own, then draws on the OMS's, as the Orbiter's
interconnect let it. An Orbiter that is flown on its jets has a gauge on each pod's tank instead,
and no interconnect.
"""

import math

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.arrays import Array


def exhaust_speed(iloads: ILoads, by_oms: bool) -> float:
    return (iloads.oms_isp if by_oms else iloads.rcs_isp) * iloads.go


@subroutine
def thrust(pool: Compool, iloads: ILoads) -> float:
    """That of the selected OMS engines, or else of the +X jets."""
    return pool.cmd.oms_engines * iloads.oms_thrust or float(iloads.rcs_thrust[0])


def propellant_for(pool: Compool, iloads: ILoads, dv: float, by_oms: bool) -> float:
    """Pounds for a velocity change along the thrust, by the rocket equation."""
    weight = pool.base.curr_orb_mass * iloads.g_2_fps2
    return -weight * math.expm1(-dv / exhaust_speed(iloads, by_oms))


def propellant_left(pool: Compool, by_oms: bool) -> float:
    if pool.panel.dap_running and not by_oms:
        return pool.base.rcs_prop_left  # Single jets have only their own pods' tanks.
    return pool.base.oms_prop_left + (0.0 if by_oms else pool.base.rcs_prop_left)


def propellant_usable(pool: Compool, by_oms: bool, dv_body: Array) -> float:
    """Pounds that a burn in this direction can use before one of its tanks is empty.

    The aft pods push forwards and the nose pushes backwards. They share the other axes evenly.
    """
    total = float(abs(dv_body).sum())
    if by_oms or not pool.panel.dap_running or not total:
        return propellant_left(pool, by_oms)
    x, y, z = dv_body.tolist()
    nose = (max(-x, 0.0) + 0.5 * (abs(y) + abs(z))) / total
    tanks = zip(pool.panel.rcs_quantity.tolist(), (nose, *2 * [0.5 * (1.0 - nose)]), strict=True)
    return float(min(pounds / share for pounds, share in tanks if share > 0.0))


def draw_propellant(pool: Compool, pounds: float, by_oms: bool) -> None:
    base = pool.base
    from_rcs = 0.0 if by_oms else min(pounds, base.rcs_prop_left)
    base.rcs_prop_left -= from_rcs
    base.oms_prop_left = max(base.oms_prop_left - (pounds - from_rcs), 0.0)


def seconds_to_middle(pool: Compool, iloads: ILoads, dv: float) -> float:
    """From ignition to the mean time at which a burn's velocity is gained."""
    exhaust = exhaust_speed(iloads, bool(pool.cmd.oms_engines))
    seconds_to_burn_all = pool.base.curr_orb_mass * exhaust / thrust(pool, iloads)
    return seconds_to_burn_all * (1.0 + math.expm1(-dv / exhaust) * exhaust / dv) if dv else 0.0
