"""Targeting with the full force model: Lambert's conic, corrected by the predictor."""

import math
from typing import Final, NamedTuple

import numpy as np

from compool import Compool
from compool.navigation import Prediction
from iloads import ILoads
from principal_functions.fcos import Fcos, Steps
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import vec
from principal_functions.predictor.predict import onorbit_predict
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.lambert import lambert
from principal_functions.targeting.relative import State, lvlh_matrix
from principal_functions.targeting.times import check_span

SHUTTLE: Final = 0
TARGET: Final = 1


class Transfer(NamedTuple):
    vs_required: Array
    vs_terminal: Array
    r_offset: Array
    """Where a conic would have to aim for the perturbed orbit to arrive."""
    s_rotate: int
    cross_miss: float = 0.0
    """How far to the right of its aim a transfer near 180° arrives."""


def updatvp(
    pool: Compool, iloads: ILoads, vehicle: int, state: State, t_in: float, t_out: float
) -> Steps[State]:
    """Predict a vehicle from one MET to another (JSC-14393 §4.21)."""
    check_span(iloads, t_in, t_out)
    pred = Prediction(
        gmdp=iloads.gmd_i,
        gmop=iloads.gmo_i,
        dmp=round(iloads.dmp_i[vehicle]),
        vmp=round(iloads.vmp_i[vehicle]),
        atmp=3 if vehicle == SHUTTLE else 4,
        pred_step=iloads.pred_step_i,
        pred_orb_mass=pool.base.curr_orb_mass,
        pred_orb_cd=iloads.ref_orb_cd,
        pred_orb_area=iloads.ref_orb_area,
        r_pred_init=state.r,
        v_pred_init=state.v,
        t_pred_init=t_in + iloads.base_met,
        t_pred_final=t_out + iloads.base_met,
    )
    yield from onorbit_predict(pool, iloads, pred)
    pool.pred.d_save[:] = pred.d_save
    return State(pred.r_pred_final, pred.v_pred_final)


def update_both(
    pool: Compool, iloads: ILoads, shuttle: State, target: State, t_in: float, t_out: float
) -> Steps[tuple[State, State]]:
    """UPDATVP for the Orbiter, and then for the target (JSC-14393 §4.21)."""
    shuttle = yield from updatvp(pool, iloads, SHUTTLE, shuttle, t_in, t_out)
    target = yield from updatvp(pool, iloads, TARGET, target, t_in, t_out)
    return shuttle, target


def prevr(
    pool: Compool, iloads: ILoads, shuttle: State, t1_tig: float, rs_t2tig: Array, t2_tig: float
) -> Steps[Transfer]:
    """The velocity at T1 that brings the Orbiter to `rs_t2tig` at T2 (JSC-14393 §4.17).

    Near 180° no burn can change where the orbit crosses its own plane, so the transfer is kept
    in that plane, and any miss across it is accepted.
    """
    rs, mu = shuttle.r, iloads.earth_mu
    alpha = max(2.0 / math.hypot(*rs) - float(shuttle.v @ shuttle.v) / mu, 0.0)
    orb_rate = alpha * math.sqrt(alpha * mu)
    if orb_rate * (t2_tig - t1_tig) >= math.tau:
        raise TargetingAlarm(Alarm.TOO_LONG)
    acc = iloads.thrust / pool.base.curr_orb_mass
    un = un_ref = -lvlh_matrix(shuttle)[1]
    limits = iloads.du, iloads.ep_transfer, iloads.eps_u, iloads.n_max_lambert

    r_offset, s_rotate, vg_mag, n = rs_t2tig, 1, 0.0, 0
    while n < iloads.n_max:
        n += 1
        if s_rotate != 0:
            normal = np.cross(rs, r_offset)
            s_rotate = 1 if normal @ un_ref >= 0.0 else -1
            sbeta = s_rotate * math.hypot(*normal)
            bbef = math.pi + math.atan2(-sbeta, -float(rs @ r_offset))
            # From far behind, a transfer can pass 360° in under a period, and pass for a short one.
            if orb_rate * (t2_tig - t1_tig) > bbef + math.pi:
                raise TargetingAlarm(Alarm.TOO_LONG)
            baft = bbef - orb_rate * vg_mag / acc
            if bbef >= math.pi - iloads.cone and baft <= math.pi + iloads.cone:
                n, s_rotate, un = 0, 0, un_ref
                r_offset = r_offset - (r_offset @ un) * un
            elif sbeta != 0.0:  # At 0°, LAMBERT raises its own alarm.
                un = normal / sbeta

        conic, alarm = lambert(vec(rs), vec(r_offset), vec(un), t2_tig - t1_tig, mu, *limits)
        if alarm:
            raise TargetingAlarm(alarm)
        vs_required = np.array(conic)
        # The first conic also pays for the drift of the orbit plane, which gravity gives free.
        # Taken for a real burn, it would widen the cone by tens of degrees.
        if n > 1:
            vg_mag = math.dist(vs_required, shuttle.v)

        end = yield from updatvp(pool, iloads, SHUTTLE, State(rs, vs_required), t1_tig, t2_tig)
        r_miss = end.r - rs_t2tig
        across = float(r_miss @ un) if s_rotate == 0 else 0.0
        r_miss -= across * un
        r_offset = r_offset - r_miss
        if math.hypot(*r_miss) <= iloads.r_tol and n > iloads.n_min:
            return Transfer(vs_required, end.v, r_offset, s_rotate, -across)
    raise TargetingAlarm(Alarm.PREVR_LIMIT)


def warn_of_cross_miss(iloads: ILoads, fcos: Fcos, cross_miss: float) -> None:
    """The solution stands, since a later burn can remove PREVR's miss (JSC-14393 §4.17)."""
    if abs(cross_miss) > iloads.cross_miss_tol:
        fcos.annunciate(
            f"TGT OUT OF PLANE: the transfer is too near 180° to steer sideways, so it will pass "
            f"{abs(cross_miss):,.0f} ft {'right' if cross_miss > 0 else 'left'} of its aim point"
        )
