"""The rules that a table of burns must keep. Each check raises Unplannable with the reason."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from principal_functions.numerics.vectors import norm, vec
from scenarios.planning.chase import Chase, Leg, Row
from scenarios.planning.geometry import orbit_shape, wedge_angle
from scenarios.planning.model import NMI, Unplannable, miles
from scenarios.planning.table_choice import LATEST_TI
from scenarios.text.formatting import clock
from scenarios.text.measures import amount, number

KEEP_OUT = 3 * NMI
"""How far from the target a chosen plan stays until Ti, unless the user says otherwise."""
_PREPARATION = 8 * 60.0
"""The least time before a burn, in which the ground sends it up and the Orbiter turns."""
_HANDOVER = 80 * 60.0
"""The ground's last burn is over at least this long before Ti."""


class Limits(NamedTuple):
    lowest_perigee: float
    reserve: float
    """The ft/s that the tanks must hold beyond the plan."""
    keep_out: float = 0.0


CHOSEN = Limits(85 * NMI, 20.0, KEEP_OUT)
"""The ground's rules, which a plan of the planner's own keeps."""
IN_A_TABLE = Limits(70 * NMI, 20.0)
"""A user may go lower than the ground would, but any lower the drag is too great to predict."""
TRACKED = Limits(68 * NMI, 10.0)
"""A flight solves its table again from states with errors, which must not undo an accepted plan."""


def check_ti(chase: Chase, ti: float) -> None:
    model = chase.model
    if not 0 < ti <= LATEST_TI:
        raise Unplannable(
            f"Ti must come after the start, at {model.utc(0)}, and by {model.utc(LATEST_TI)}; "
            "move Ti or the epoch"
        )


def check_given_times(chase: Chase, rows: Sequence[Row]) -> None:
    """Before the burns have sizes. Nothing is flown, as without its burns the orbit is another."""
    name, earliest, period = "the start", chase.start.time, chase.model.period(chase.start.state)
    for row in rows:
        if row.at is None:
            # No orbit that the tanks can reach is a tenth quicker than the first.
            earliest += row.after.seconds + 0.9 * period * row.after.orbits + min(row.offset, 0.0)
        else:
            if row.kind == "Ti":
                check_ti(chase, row.at)
            _check_gap(row, row.at - earliest, name)
            earliest = row.at
        name = row.name


def check_times(chase: Chase, table: Sequence[Leg]) -> None:
    check_ti(chase, table[-1].ignition)
    name, free = "the start", chase.start.time
    for leg in table:
        _check_gap(leg.row, leg.ignition - leg.wait - free, name)
        name, free = leg.row.name, leg.cutoff


def _check_gap(row: Row, gap: float, before: str) -> None:
    if gap < (needed := _HANDOVER if row.kind == "Ti" else _PREPARATION):
        relation = f"only {clock(gap)} after" if gap >= 0 else f"{clock(-gap)} before"
        raise Unplannable(
            f"there is too little time: {row.name} is {relation} {before}, "
            f"and must be at least {needed / 60:.0f} min after it",
            row.name,
        )


def check_perigees(chase: Chase, legs: Sequence[Leg], lowest: float) -> None:
    at_start = orbit_shape(chase.model, chase.start.state, chase.start.time).perigee
    # An Orbiter that starts under the limit may sink a little further before it is raised.
    limit = min(lowest, at_start - 2 * NMI)
    for leg in legs:
        for position, when in ((leg.before, "before"), (leg.after, "after")):
            if (perigee := orbit_shape(chase.model, position.state, position.time).perigee) < limit:
                raise Unplannable(
                    f"the perigee is {miles(perigee)} {when} {leg.row.name}, under the "
                    f"limit of {miles(lowest)}; allow more time, or raise it sooner",
                    leg.row.name,
                )
            limit = max(limit, min(lowest, perigee - 2 * NMI))


def capacity(chase: Chase, propellant: float) -> float:
    """The ft/s that this mass of propellant gives."""
    return -chase.exhaust_speed * math.log1p(-propellant / chase.start.mass)


def check_planes(chase: Chase, propellant: float) -> None:
    """No number of laps in five days turns the planes by more than a few degrees."""
    orbiter, target = chase.start.state, chase.target.at(chase.start.time)
    if (wedge := wedge_angle(orbiter, target)) > math.radians(10.0):
        turn = 2 * norm(vec(target[3:])) * math.sin(wedge / 2)
        check_tanks(chase, turn, turn, propellant, 0.0)


def check_tanks(
    chase: Chase, cost: float, plane_cost: float, propellant: float, reserve: float
) -> None:
    if cost + reserve <= (held := capacity(chase, propellant)):
        return
    tanks = f"the OMS tanks hold {amount(held, 'ft/s')}"
    if plane_cost > 0.3 * cost:
        wedge = math.degrees(wedge_angle(chase.start.state, chase.target.at(chase.start.time)))
        raise Unplannable(
            f"the planes are too far apart: {wedge:.2f}° at the start. Turning takes about "
            f"{amount(plane_cost, 'ft/s')} of {number(cost, 'ft/s')} in all, and {tanks}; "
            f"start nearer to the target's plane, at {amount(44.0, 'ft/s')} for each 0.1°, and "
            "check both files' frames and epochs"
        )
    raise Unplannable(
        f"the plan takes about {amount(cost, 'ft/s')} with {number(reserve, 'ft/s')} more in "
        f"reserve, and {tanks}; start nearer to the target's height, or allow more time"
    )
