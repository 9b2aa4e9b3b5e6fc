"""From two vehicles to a whole plan, or to the reason why there is none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import root

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import norm, vec
from scenarios.planning.chase import NCC_SET, TI_SET, Chase, Leg, Position, Row, set_offset
from scenarios.planning.geometry import local_axes, orbit_shape, point_near, radius_of, wedge_angle
from scenarios.planning.model import NMI, Unplannable
from scenarios.planning.solver import solve, solved_rows
from scenarios.planning.table_choice import COST_OF_AN_HOUR, LATEST_TI, TableChoice, lit_times
from scenarios.text.formatting import clock

LOWEST_PERIGEE = 85 * NMI
"""The ground's rule, which a plan of the planner's own keeps."""
_LOWEST_IN_A_TABLE = 70 * NMI
"""A user may break that rule, but any lower the drag is too great to be predicted."""
PREPARATION = 8 * 60.0
"""The least time before a burn, in which the ground sends it up and the Orbiter turns."""
HANDOVER = 80 * 60.0
"""The ground's last burn is over at least this long before Ti."""

_PHASING_PERIGEES = (90 * NMI, 100 * NMI, 115 * NMI)
"""The least for the phasing orbit. The next is tried if drag brings it under the limit."""
_MOST_SOLVED = 4
_NEAR_ENOUGH = 10.0
"""A plan within this many ft/s of the next one's estimate ends the search."""
_RESERVE = 20.0
"""The ft/s that the tanks must hold beyond the plan."""
_LARGEST_NCC = 20.0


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


def plan_by_table(chase: Chase, rows: Sequence[Row], propellant: float) -> Plan:
    """The rows end with Ti. `propellant` is the mass in the OMS tanks."""
    _check_planes(chase, propellant)
    _check_times(chase, chase.fly([replace(row, dv=(0.0, 0.0, 0.0)) for row in rows]), True)
    # With no first guess to choose the number of laps, the cheapest of three is taken.
    first_nc = next((rows[i] for i in solved_rows(rows) if rows[i].kind == "NC"), None)
    plans, refusals = [], []
    for laps in (0,) if first_nc is None or any(first_nc.dv) else (0, -1, 1):
        try:
            plans.append(
                _completed(chase, solve(chase, rows, laps), propellant, _LOWEST_IN_A_TABLE)
            )
        except Unplannable as refusal:
            refusals.append(refusal)
    if not plans:
        raise refusals[0]
    return min(plans, key=lambda plan: plan.cost)


def plan_freely(chase: Chase, ti: float | None, propellant: float) -> Plan:
    """Choose the burns, and the time of Ti unless it is given."""
    _check_planes(chase, propellant)
    if ti is None:
        return _best(chase, list(lit_times(chase)), propellant)
    _check_ti(chase, ti)
    try:
        return _best(chase, [ti], propellant)
    except Unplannable as refusal:
        times = list(lit_times(chase))
        best = _best(chase, times, propellant)
        when, offer = chase.model.utc(ti), f"{chase.model.utc(best.ti)}, for {best.cost:.0f} ft/s"
        cause = f"there is too little time to reach the Ti point by {when}"
        if ti > best.ti:
            cause = f"Ti cannot be at {when}: {refusal}"
        raise Unplannable(f"{cause}; left to itself, the planner puts Ti at {offer}") from None


def _best(chase: Chase, times: Sequence[float], propellant: float) -> Plan:
    def score(plan: Plan) -> float:
        return plan.cost + COST_OF_AN_HOUR * plan.ti / 3600.0

    plans: list[Plan] = []
    refusals: list[Unplannable] = []
    for perigee in _PHASING_PERIGEES:
        choice = TableChoice(chase, perigee)
        for sketch in choice.sketches(times)[:_MOST_SOLVED]:
            if plans and min(map(score, plans)) < sketch.score + _NEAR_ENOUGH:
                break
            try:
                _check_tanks(chase, sketch.cost, sketch.plane_cost, propellant)
                plans.append(_completed(chase, choice.solved(sketch), propellant, LOWEST_PERIGEE))
            except Unplannable as refusal:
                refusals.append(refusal)
        if plans:
            return min(plans, key=score)
    days = f"{LATEST_TI / 86400:.1f} days"
    raise refusals[0] if refusals else Unplannable(f"no phasing orbit closes the gap in {days}")


def _completed(chase: Chase, table: list[Leg], propellant: float, lowest_perigee: float) -> Plan:
    _check_times(chase, table)
    plan = Plan(chase, table, _onboard_burns(chase, table))
    _check_perigees(plan, lowest_perigee)
    planes = sum(abs(leg.dv[1]) for leg in plan.legs)
    _check_tanks(chase, plan.cost, planes, propellant)
    return plan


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
        cause = (
            f"{abs(along):,.0f} nmi {'behind' if along > 0 else 'ahead of'} the target; add an NC"
        )
    elif abs(down) > 5.0:
        cause = f"{abs(down):,.1f} nmi too {'low' if down > 0 else 'high'}; add an NH"
    elif (wedge := wedge_angle(there.state, target)) * norm(vec(target[3:])) > _LARGEST_NCC:
        cause = f"{math.degrees(wedge):.2f}° out of the target's plane; add an NPC"
    else:
        return
    raise Unplannable(
        f"the table misses the Ti point by more than NCC should mend: at Ti the Orbiter is {cause}"
    )


def _check_ti(chase: Chase, ti: float) -> None:
    model = chase.model
    if not 0 < ti <= LATEST_TI:
        raise Unplannable(
            f"Ti must come after the start, at {model.utc(0)}, and by {model.utc(LATEST_TI)}; "
            "move Ti or the epoch"
        )


def _check_times(chase: Chase, table: Sequence[Leg], only_order: bool = False) -> None:
    """Before the burns have sizes, `only_order` judges the times that the table itself gives."""
    _check_ti(chase, table[-1].ignition)
    name, free = "the start", chase.start.time
    for leg in table:
        needed = HANDOVER if leg.row.kind == "Ti" else PREPARATION
        begins = leg.ignition - (leg.wait if leg.row.kind == "NPC" else 0.0)
        if (gap := begins - free) < needed and not (only_order and leg.row.at is None):
            relation = f"only {clock(gap)} after" if gap >= 0 else f"{clock(-gap)} before"
            raise Unplannable(
                f"there is too little time: {leg.row.name} is {relation} {name}, "
                f"and must be at least {needed / 60:.0f} min after it",
                leg.row.name,
            )
        name, free = leg.row.name, leg.cutoff


def _check_perigees(plan: Plan, lowest: float) -> None:
    chase = plan.chase
    at_start = orbit_shape(chase.model, chase.start.state, chase.start.time).perigee
    # An Orbiter that starts under the limit may sink a little further before it is raised.
    limit = min(lowest, at_start - 2 * NMI)
    for leg in plan.table:
        for position, when in ((leg.before, "before"), (leg.after, "after")):
            if (perigee := orbit_shape(chase.model, position.state, position.time).perigee) < limit:
                raise Unplannable(
                    f"the perigee is {perigee / NMI:.0f} nmi {when} {leg.row.name}, under the "
                    f"limit of {lowest / NMI:.0f} nmi; allow more time, or raise it sooner",
                    leg.row.name,
                )
            limit = max(limit, min(lowest, perigee - 2 * NMI))


def _capacity(chase: Chase, propellant: float) -> float:
    return -chase.exhaust_speed * math.log1p(-propellant / chase.start.mass)


def _check_planes(chase: Chase, propellant: float) -> None:
    """No number of laps in five days turns the planes by more than a few degrees."""
    orbiter, target = chase.start.state, chase.target.at(chase.start.time)
    if (wedge := wedge_angle(orbiter, target)) > math.radians(10.0):
        turn = 2 * norm(vec(target[3:])) * math.sin(wedge / 2)
        _check_tanks(chase, turn, turn, propellant)


def _check_tanks(chase: Chase, cost: float, plane_cost: float, propellant: float) -> None:
    if cost + _RESERVE <= (capacity := _capacity(chase, propellant)):
        return
    tanks = f"the OMS tanks hold {capacity:,.0f} ft/s"
    if plane_cost > 0.3 * cost:
        wedge = math.degrees(wedge_angle(chase.start.state, chase.target.at(chase.start.time)))
        raise Unplannable(
            f"the planes are too far apart: {wedge:.2f}° at the start. Turning takes about "
            f"{plane_cost:,.0f} ft/s of {cost:,.0f} in all, and {tanks}; start nearer to the "
            "target's plane, at 44 ft/s for each 0.1°, and check both files' frames and epochs"
        )
    raise Unplannable(
        f"the plan takes about {cost:,.0f} ft/s with {_RESERVE:.0f} more in reserve, and {tanks}; "
        "start nearer to the target's height, or allow more time"
    )
