"""From two vehicles to a whole plan, or to the reason why there is none."""

import functools
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import root

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import norm, vec
from scenarios.planning.chase import NCC_SET, TI_SET, Chase, Leg, Position, Row, set_offset
from scenarios.planning.geometry import local_axes, point_near, radius_of, wedge_angle
from scenarios.planning.limits import (
    Limits,
    check_given_times,
    check_perigees,
    check_planes,
    check_tanks,
    check_ti,
    check_times,
)
from scenarios.planning.model import NMI, Unplannable, miles
from scenarios.planning.short_tables import short_tables
from scenarios.planning.solver import solve, solved_rows
from scenarios.planning.table_choice import COST_OF_AN_HOUR, LATEST_TI, TableChoice, lit_times
from scenarios.text.measures import amount, stated

_PHASING_PERIGEES = (90 * NMI, 100 * NMI, 115 * NMI)
"""The least for the phasing orbit. The next is tried if drag brings it under the limit."""
_MOST_SOLVED, _MOST_TOO_CLOSE = 4, 12
_NEAR_ENOUGH = 10.0
"""A plan within this many ft/s of the next one's estimate ends the search."""
_LARGEST_NCC = 20.0
_PASS_STEP = 240.0


class TooClose(Unplannable):
    def __init__(self, what: str, keep_out: float) -> None:
        super().__init__(
            f"{what}, inside the keep-out radius of {stated(keep_out / NMI, 'nmi', '.3g')}; give "
            "`gpc plan` other burns with --table, or a smaller --keep-out"
        )


class Pass(NamedTuple):
    distance: float
    time: float


@dataclass(frozen=True)
class Plan:
    chase: Chase
    table: list[Leg]
    """The ground's burns, and then the Orbiter at Ti as those alone would leave it."""
    onboard: tuple[Leg, Leg]
    """NCC and Ti, as the ground expects the GPC to solve them."""

    @property
    def legs(self) -> list[Leg]:
        return [*self.table[:-1], *self.onboard]

    @property
    def laps(self) -> int:
        """The whole turns to take off a phase angle, so that it ends near zero."""
        return round(self.table[-1].before.phase / math.tau)

    def behind(self, position: Position) -> float:
        """The arc that the Orbiter has still to gain, measured along the target's orbit."""
        target = self.chase.target.at(position.time)
        return (position.phase - self.laps * math.tau) * norm(vec(target))

    def below(self, position: Position) -> float:
        return radius_of(self.chase.target.at(position.time)) - radius_of(position.state)

    @property
    def ti(self) -> float:
        return self.table[-1].ignition

    @property
    def cost(self) -> float:
        return sum(norm(leg.dv) for leg in self.legs)

    def path(self, step: float) -> list[Position]:
        """The Orbiter every `step` seconds, up to Ti."""
        positions, position, legs = [], self.chase.start, self.legs
        for time in np.arange(position.time, self.ti, step).tolist():
            while legs[0].before.time < time:
                position = legs.pop(0).after
            positions.append(position := self.chase.moved(position, time))
        return positions

    @functools.cached_property
    def closest_pass(self) -> Pass:
        """Before Ti. The path is taken as straight between samples."""
        path = self.path(_PASS_STEP)
        apart = np.array([each.state[:3] - self.chase.target.at(each.time)[:3] for each in path])
        starts, steps = apart[:-1], np.diff(apart, axis=0)
        shares = -(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-9)
        shares = shares.clip(0.0, 1.0)
        distances = np.linalg.norm(starts + shares[:, None] * steps, axis=1)
        index = int(distances.argmin())
        return Pass(float(distances[index]), path[index].time + float(shares[index]) * _PASS_STEP)

    def describe_pass(self) -> str:
        distance, time = self.closest_pass
        when = self.chase.model.utc(time)
        return f"passes only {miles(distance, 1)} from the target, at about {when}"


def plan_by_table(chase: Chase, rows: Sequence[Row], propellant: float, limits: Limits) -> Plan:
    """The rows end with Ti. `propellant` is the mass in the OMS tanks."""
    _check_start(chase, propellant, limits)
    check_given_times(chase, rows)
    # With no first guess to choose the number of laps, the cheapest of three is taken.
    first_nc = next((rows[i] for i in solved_rows(rows) if rows[i].kind == "NC"), None)
    plans, refusals = [], []
    for laps in (0,) if first_nc is None or any(first_nc.dv) else (0, -1, 1):
        try:
            plans.append(_completed(chase, solve(chase, rows, laps), propellant, limits))
        except Unplannable as refusal:
            refusals.append(refusal)
    if not plans:
        raise refusals[0]
    return min(plans, key=lambda plan: plan.cost)


def plan_freely(chase: Chase, ti: float | None, propellant: float, limits: Limits) -> Plan:
    """Choose the burns, and the time of Ti unless it is given."""
    _check_start(chase, propellant, limits)
    if ti is None:
        return _best(chase, list(lit_times(chase)), propellant, limits)
    check_ti(chase, ti)
    try:
        return _best(chase, [ti], propellant, limits)
    except Unplannable as refusal:
        best = _best(chase, list(lit_times(chase)), propellant, limits)
        when = chase.model.utc(ti)
        offer = f"{chase.model.utc(best.ti)}, for {amount(best.cost, 'ft/s')}"
        cause = f"there is too little time to reach the Ti point by {when}"
        if ti > best.ti or isinstance(refusal, TooClose):
            cause = f"Ti cannot be at {when}: {refusal}"
        raise Unplannable(f"{cause}; left to itself, the planner puts Ti at {offer}") from None


def _best(chase: Chase, times: Sequence[float], propellant: float, limits: Limits) -> Plan:
    plans: list[Plan] = []
    refusals: list[Unplannable] = []

    def score(plan: Plan) -> float:
        return plan.cost + COST_OF_AN_HOUR * plan.ti / 3600.0

    def too_close() -> int:
        return sum(isinstance(refusal, TooClose) for refusal in refusals)

    for perigee in _PHASING_PERIGEES:
        choice = TableChoice(chase, perigee)
        for count, sketch in enumerate(choice.sketches(times)):
            # Another time of Ti moves a close pass, so such a plan earns another try.
            if count >= _MOST_SOLVED + min(too_close(), _MOST_TOO_CLOSE):
                break
            if plans and min(map(score, plans)) < sketch.score + _NEAR_ENOUGH:
                break
            try:
                check_tanks(chase, sketch.cost, sketch.plane_cost, propellant, limits.reserve)
                plans.append(_completed(chase, choice.solved(sketch), propellant, limits))
            except Unplannable as refusal:
                refusals.append(refusal)
        if plans or too_close():
            break
    if too_close():
        for rows in itertools.islice(short_tables(chase, times), _MOST_SOLVED):
            with suppress(Unplannable):
                plans.append(_completed(chase, solve(chase, rows), propellant, limits))
    if plans:
        return min(plans, key=score)
    days = f"{LATEST_TI / 86400:.1f} days"
    raise refusals[0] if refusals else Unplannable(f"no phasing orbit closes the gap in {days}")


def _completed(chase: Chase, table: list[Leg], propellant: float, limits: Limits) -> Plan:
    check_times(chase, table)
    plan = Plan(chase, table, _onboard_burns(chase, table))
    check_perigees(chase, table, limits.lowest_perigee)
    planes = sum(abs(leg.dv[1]) for leg in plan.legs)
    check_tanks(chase, plan.cost, planes, propellant, limits.reserve)
    if limits.keep_out and plan.closest_pass.distance < limits.keep_out:
        raise TooClose(f"the plan {plan.describe_pass()}", limits.keep_out)
    return plan


def _check_start(chase: Chase, propellant: float, limits: Limits) -> None:
    check_planes(chase, propellant)
    apart = math.dist(chase.start.state[:3], chase.target.at(chase.start.time)[:3])
    if apart < limits.keep_out:
        raise TooClose(f"the Orbiter starts {miles(apart, 1)} from the target", limits.keep_out)


def _onboard_burns(chase: Chase, table: Sequence[Leg]) -> tuple[Leg, Leg]:
    loads, ti = chase.model.iloads, table[-1].ignition
    ncc_time = ti + 60.0 * float(loads.t1_iload_array[NCC_SET])
    last = table[-2].after if len(table) > 1 else chase.start
    _check_ti_point(chase, table[-1].before)
    ncc = _transfer(chase, "NCC", chase.moved(last, ncc_time), NCC_SET)
    return ncc, _transfer(chase, "Ti", chase.moved(ncc.after, ti), TI_SET)


def _transfer(chase: Chase, name: str, start: Position, target_set: int) -> Leg:
    """The impulse that reaches the aim point of one of the onboard target sets."""
    arrival = start.time + 60.0 * float(chase.model.iloads.dt_iload_array[target_set])
    aim = point_near(chase.target.at(arrival), set_offset(chase.model, target_set))

    def burn(dv: Array) -> Leg:
        return chase.burnt(Row(name, "Ti"), start, vec(dv))._replace(duration=0.0)

    def miss(dv: Array) -> Array:
        return np.asarray(chase.moved(burn(dv).after, arrival).state[:3] - aim)

    found = root(miss, np.ones(3), options={"eps": 1e-6, "xtol": 1e-6})
    if not np.linalg.norm(found.fun) < 10.0:
        raise Unplannable(f"no {name} burn reaches its aim point; end nearer to the Ti point")
    return burn(found.x)


def _check_ti_point(chase: Chase, there: Position) -> None:
    target = chase.target.at(there.time)
    miss = there.state[:3] - point_near(target, set_offset(chase.model, NCC_SET))
    ahead, _, down = (local_axes(target) @ miss / NMI).tolist()
    along = math.remainder(there.phase, math.tau) * norm(vec(target)) / NMI
    if abs(ahead) > 20.0 or abs(along) > 100.0:
        side = "behind" if along > 0 else "ahead of"
        cause = f"{amount(abs(along), 'nmi')} {side} the target; add an NC"
    elif abs(down) > 5.0:
        cause = f"{amount(abs(down), 'nmi', 1)} too {'low' if down > 0 else 'high'}; add an NH"
    elif (wedge := wedge_angle(there.state, target)) * norm(vec(target[3:])) > _LARGEST_NCC:
        cause = f"{math.degrees(wedge):.2f}° out of the target's plane; add an NPC"
    else:
        return
    raise Unplannable(
        f"the table misses the Ti point by more than NCC should mend: at Ti the Orbiter is {cause}"
    )
