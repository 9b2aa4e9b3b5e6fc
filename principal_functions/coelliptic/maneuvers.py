"""The two burns: NCC, which reaches the coelliptic orbit, and NSR, which stays on it."""

import math
from typing import NamedTuple

from compool import Compool
from iloads import ILoads
from principal_functions.coelliptic.geometry import coe, phase_angle, phase_match, qrdtpi
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.precision import (
    SHUTTLE,
    TARGET,
    Transfer,
    prevr,
    update_both,
    updatvp,
)
from principal_functions.targeting.relative import State, lvlh_matrix
from principal_functions.targeting.targeter import Targeter, TransferRequest


class Vehicles(NamedTuple):
    met: float
    shuttle: State
    target: State


class Goal(NamedTuple):
    """What NCC is to bring about. An elevation of zero selects the phase offset."""

    t_nsr: float
    delta_h: float
    phase: float
    t_tpi: float
    elevation: float


class Solution(NamedTuple):
    """Velocity changes are in the Orbiter's LVLH axes, and the offsets are those at NSR."""

    dv: Array
    dv_nsr: Array
    delta_h: float
    phase: float
    transfer: Transfer | None = None
    target: State | None = None
    """At ignition, for Lambert guidance."""
    is_users: bool = False
    desired: State | None = None
    """The Orbiter's state just after NSR."""


def ncc(
    pool: Compool,
    iloads: ILoads,
    now: Vehicles,
    t_ncc: float,
    goal: Goal,
    targeter: Targeter | None = None,
) -> Steps[Solution]:
    """The burn that takes the Orbiter to its desired state at NSR (NCC Maneuver Routine, NCC)."""
    t_nsr, mu = goal.t_nsr, iloads.earth_mu
    shuttle = yield from updatvp(pool, iloads, SHUTTLE, now.shuttle, now.met, t_ncc)
    target = yield from updatvp(pool, iloads, TARGET, now.target, now.met, t_nsr)
    if goal.elevation != 0.0:
        at_tpi = yield from updatvp(pool, iloads, TARGET, target, t_nsr, goal.t_tpi)
        _, above = yield from qrdtpi(pool, iloads, at_tpi, goal.t_tpi, goal.delta_h, goal.elevation)
        # The target passes that place at another time, but the Orbiter is to be there at TPI.
        desired = coe(mu, above, goal.delta_h)
        desired = yield from updatvp(pool, iloads, SHUTTLE, desired, goal.t_tpi, t_nsr)
    else:
        above = yield from phase_match(
            pool, iloads, target, t_nsr, lambda moved: goal.phase - phase_angle(moved.r, target)
        )
        desired = coe(mu, above, goal.delta_h)

    if targeter is not None:
        at_ignition = yield from updatvp(pool, iloads, TARGET, now.target, now.met, t_ncc)
        v = shuttle.v + targeter(
            TransferRequest(t_ncc, shuttle, at_ignition, t_nsr, desired.r, target.r)
        )
        end = yield from updatvp(pool, iloads, SHUTTLE, State(shuttle.r, v), t_ncc, t_nsr)
        dv, dv_nsr = _burn(shuttle, v), _burn(State(desired.r, end.v), desired.v)
        return Solution(dv, dv_nsr, goal.delta_h, phase_angle(desired.r, target), is_users=True)

    transfer = yield from prevr(pool, iloads, shuttle, t_ncc, desired.r, t_nsr)
    dv = _burn(shuttle, transfer.vs_required)
    dv_nsr = _burn(State(desired.r, transfer.vs_terminal), desired.v)
    at_ncc = None
    if iloads.closed_loop_burns:
        at_ncc = yield from updatvp(pool, iloads, TARGET, now.target, now.met, t_ncc)
    phase = phase_angle(desired.r, target)
    return Solution(dv, dv_nsr, goal.delta_h, phase, transfer, at_ncc, desired=desired)


def nsr(pool: Compool, iloads: ILoads, now: Vehicles, t_nsr: float) -> Steps[Solution]:
    """The burn that keeps whatever height difference the Orbiter then has, and stops its motion
    across the target's plane. It is Apollo's CDH (NCC Maneuver Routine, NSR).
    """
    shuttle, target = yield from update_both(pool, iloads, now.shuttle, now.target, now.met, t_nsr)
    above = yield from phase_match(
        pool, iloads, target, t_nsr, lambda moved: phase_angle(shuttle.r, moved)
    )
    delta_h = math.hypot(*above.r) - math.hypot(*shuttle.r)
    dv = _burn(shuttle, coe(iloads.earth_mu, above, delta_h).v)
    return Solution(dv, dv, delta_h, phase_angle(shuttle.r, target))


def _burn(before: State, v_after: Array) -> Array:
    return lvlh_matrix(before) @ (v_after - before.v)
