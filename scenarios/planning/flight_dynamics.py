"""The flight dynamics officer, who steers the chase from the ground while it is flown.

Before each burn the officer takes a fix of both vehicles, solves the rest of the table again, and
sends up both states and the burn. Of the truth the officer sees only those fixes. Of the Orbiter
the officer also reads what telemetry would show: its mass and propellant, and whether it is busy.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from compool import Compool, uplink
from compool.codes import NO_BURN
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import norm
from scenarios.crew.mission_control import burn_words, state_words
from scenarios.planning.chase import Chase, Leg, pinned
from scenarios.planning.limits import TRACKED, capacity, check_perigees
from scenarios.planning.model import Coast, Unplannable
from scenarios.planning.plan import Plan
from scenarios.planning.solver import solve
from scenarios.quantities.units import convert
from scenarios.text.measures import US, units_of

Fix = Callable[[int], tuple[float, Array, Array]]
"""From the number of a fix, its time and the tracked states of the Orbiter and the target."""

_LEAD = 30 * 60.0
"""How long before a burn it is solved, if the one before is over by then."""
_SETTLING = 30.0
_HANDOVER = 90 * 60.0
"""How long before Ti the last states go up, if the last burn is over by then."""
_LEAST_NOTICE = 90.0
_SMALLEST_BURN = 0.2
"""The crew trims a burn no better than this many ft/s."""


class Remark(NamedTuple):
    text: str
    burn: str | None = None


class Load(NamedTuple):
    op_code: int
    values: list[float]


class Go(NamedTuple):
    """The crew is to fly the burn that has been sent or, if there are no more, to take over."""

    takes_over: bool


class FlightDynamics:
    def __init__(self, plan: Plan, fix: Fix, pool: Compool, met: float, target_drag: float) -> None:
        """`plan` was made from fix 0, at the start, whose MET is `met`."""
        self._chase, self._fix, self._pool = plan.chase, fix, pool
        self._met, self._target_drag = met, target_drag
        self._planned = plan.table
        self._onboard_cost = sum(norm(leg.dv) for leg in plan.onboard)
        self._rows = [pinned(leg) for leg in self._planned]
        self._next = 0
        """The row that is to be solved for next. Ti's stands for the handover."""
        self._outbox: list[Load] = []
        self.due = self._time_to_solve(0.0)
        """Until this time there is nothing to do."""
        self._free_at = 0.0
        self.warnings: list[str] = []
        """Each time that a burn could not be sent up as the table wanted it."""

    def attend(self) -> Iterator[Remark | Load | Go]:
        """Call it every cycle once it is `due`. One load goes up at a time."""
        pool = self._pool
        if pool.uplink.op_code or pool.ground.do_ov_uplink or pool.guid.burn_phase != NO_BURN:
            return
        if not self._outbox:
            yield from self._prepare()
        yield (load := self._outbox.pop(0))
        if self._outbox:
            return
        self._next += 1
        is_over = self._next == len(self._rows)
        self.due = math.inf if is_over else self._time_to_solve(self._free_at)
        if is_over or load.op_code == uplink.EXTERNAL_DV:
            yield Go(is_over)

    def _time_to_solve(self, free_at: float) -> float:
        row = self._rows[self._next]
        assert row.at is not None
        return max(row.at - (_HANDOVER if row.kind == "Ti" else _LEAD), free_at + _SETTLING)

    def _tracked(self, fix: int, mass: float) -> Chase:
        (now, orbiter, target), model = self._fix(fix), self._chase.model
        coast = Coast(model, target, self._target_drag, now)
        return Chase.between(model, coast, orbiter, mass, self._chase.cd_area, now)

    def _prepare(self) -> Iterator[Remark]:
        chase = self._tracked(self._next + 1, self._pool.base.curr_orb_mass)
        model, row, now = chase.model, self._rows[self._next], chase.start.time
        self._free_at = now
        self._outbox = [
            Load(uplink.ORBITER_STATE, state_words(model.epoch.gmt + now, chase.start.state)),
            Load(uplink.TARGET_STATE, state_words(model.epoch.gmt + now, chase.target.at(now))),
        ]
        if row.kind == "Ti":
            yield Remark("The ground sends its last states, and the onboard software takes over")
            return
        try:
            leg = self._solved(chase)
        except Unplannable as refusal:
            leg = self._planned[self._next]
            if danger := self._danger_in(leg, chase):
                yield self._warned(
                    f"The ground finds no solution, and cancels {row.name}: {danger.reason}"
                )
                return
            yield self._warned(
                f"The ground finds no solution, so {row.name} stands as planned: {refusal.reason}"
            )
        size = norm(leg.dv)
        if size < _SMALLEST_BURN:
            yield Remark(f"{row.name} is under {_SMALLEST_BURN} ft/s, and is cancelled")
        elif leg.ignition < now + _LEAST_NOTICE:
            yield self._warned(f"It is too late for {row.name}, which is cancelled")
        else:
            words = burn_words(self._met + leg.before.time, leg.dv, is_centred=True)
            self._outbox.append(Load(uplink.EXTERNAL_DV, words))
            self._free_at = leg.cutoff
            yield Remark(f"The ground sends up {row.name}, of {size:.1f} ft/s", row.name)

    @units_of(US)  # The flight stores the words of a refusal.
    def _solved(self, chase: Chase) -> Leg:
        """The next burn, sized with the rest of the table."""
        legs = solve(chase, self._rows[self._next :])
        self._check(chase, legs, self._onboard_cost)
        return legs[0]

    @units_of(US)
    def _danger_in(self, planned: Leg, chase: Chase) -> Unplannable | None:
        """A burn that was sized for another orbit may not be safe in this one."""
        try:
            there = chase.moved(chase.start, planned.before.time)
            self._check(chase, [chase.burnt(planned.row, there, planned.dv)], 0.0)
        except Unplannable as refusal:
            return refusal
        return None

    def _check(self, chase: Chase, legs: Sequence[Leg], later_cost: float) -> None:
        """The reserve was kept for the flight, so here it may be spent."""
        check_perigees(chase, legs, TRACKED.lowest_perigee)
        cost = sum(norm(leg.dv) for leg in legs) + later_cost
        held = capacity(chase, convert(self._pool.base.oms_prop_left, "lb", "slug"))
        if cost > held:
            raise Unplannable(f"it takes {cost:,.0f} ft/s, and the OMS tanks hold {held:,.0f} ft/s")

    def _warned(self, text: str) -> Remark:
        self.warnings.append(text[0].lower() + text[1:])
        return Remark(text)

    def snapshot(self) -> dict[str, Any]:
        return {
            "next": self._next,
            "due": self.due if self.due < math.inf else None,
            "free_at": self._free_at,
            "outbox": [[load.op_code, list(load.values)] for load in self._outbox],
            "warnings": list(self.warnings),
        }

    def restore(self, state: dict[str, Any]) -> None:
        self._next, self._free_at = int(state["next"]), float(state["free_at"])
        self.due = math.inf if state["due"] is None else float(state["due"])
        self._outbox = [Load(int(code), list(values)) for code, values in state["outbox"]]
        self.warnings = [str(text) for text in state["warnings"]]
