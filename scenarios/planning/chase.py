"""Fly a table of burns once through the ground's model, with the sizes that the table has now."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import ZERO, Vec, norm, vec
from scenarios.planning.events import next_event
from scenarios.planning.geometry import (
    climb_rate,
    local_axes,
    overhead,
    phase_angle,
    radius_of,
)
from scenarios.planning.model import Coast, GroundModel, Unplannable
from scenarios.schema.phasing import Delay, Event, Kind, TableBurn
from scenarios.schema.scenario import MAX_DURATION

TI_SET, NCC_SET = 9, 8
"""The places, counted from 0, of the onboard target sets 10 and 9."""


@dataclass(frozen=True)
class Row:
    """A line of the table. Lengths are feet, and times are seconds from the start."""

    name: str
    kind: Kind
    at: float | None = None
    after: Delay = Delay()  # noqa: RUF009
    wait_for: Event | None = None
    offset: float = 0.0
    dv: Vec = ZERO
    """Ahead, right and down. For an NPC the solver keeps two numbers here; see `_at_the_node`."""
    aim: float = 0.0
    """The distance behind for an NC, the depth for an NH, and the height for an HA."""
    reached_at: str = "Ti"


def table_rows(model: GroundModel, burns: Sequence[TableBurn]) -> list[Row]:
    names = {burn.name.upper(): burn.name for burn in burns} | {"TI": "Ti"}
    rows = []
    for burn in burns:
        at = burn.at if burn.at is None or isinstance(burn.at, float) else burn.at - model.epoch
        aims = burn.behind, burn.below, burn.height, ti_aim(model, burn.purpose)
        rows.append(
            Row(
                names[burn.name.upper()],
                burn.purpose,
                at,
                burn.after or Delay(),
                burn.wait_for,
                burn.offset,
                burn.dv or ZERO,
                next(aim for aim in aims if aim is not None),
                names[burn.reached_at.upper()],
            )
        )
    return rows


def set_offset(model: GroundModel, index: int) -> Vec:
    loads = model.iloads
    return vec(
        np.array([loads.xoff_iload_array, loads.yoff_iload_array, loads.zoff_iload_array])[:, index]
    )


def ti_aim(model: GroundModel, kind: Kind) -> float:
    """The Ti point is where the onboard NCC aims."""
    ahead, _, down = set_offset(model, NCC_SET)
    return {"NC": -ahead, "NH": down}.get(kind, 0.0)


class Position(NamedTuple):
    """The Orbiter at one moment of the chase."""

    time: float
    state: Array
    mass: float
    phase: float
    """The angle by which it is behind the target, which runs on through whole laps."""


class Leg(NamedTuple):
    """A burn as it is predicted."""

    row: Row
    dv: Vec
    """Ahead, right and down, at the middle of the burn."""
    duration: float
    before: Position
    """At the middle of the burn, had it not been lit."""
    after: Position
    """At the same time, on the orbit that it leaves."""
    wait: float = 0.0
    """For an NPC, from the earliest time that it could have had to the node."""

    @property
    def ignition(self) -> float:
        return self.before.time - self.duration / 2

    @property
    def cutoff(self) -> float:
        return self.before.time + self.duration / 2


@dataclass(frozen=True)
class Chase:
    """Two vehicles, as the ground knows them."""

    model: GroundModel
    target: Coast
    start: Position
    cd_area: float
    """The Orbiter's drag coefficient times its area."""

    @classmethod
    def between(
        cls,
        model: GroundModel,
        target: Coast,
        orbiter: Array,
        mass: float,
        cd_area: float,
        time: float = 0.0,
    ) -> Self:
        phase = phase_angle(orbiter, target.at(time)) % math.tau
        return cls(model, target, Position(time, orbiter, mass, phase), cd_area)

    def coasting(self, position: Position) -> Coast:
        return Coast(self.model, position.state, self.cd_area / position.mass, position.time)

    def moved(self, position: Position, time: float) -> Position:
        if not abs(time) <= 2 * MAX_DURATION:
            raise Unplannable(f"a flight lasts at most {MAX_DURATION / 86400:g} days; burn sooner")
        model, drag = self.model, self.cd_area / position.mass
        state, target = model.coast(position.state, drag, position.time, time), self.target.at(time)
        rate = (model.mean_motion(position.state) + model.mean_motion(state)) / 2
        roughly = position.phase - (rate - model.mean_motion(target)) * (time - position.time)
        phase = roughly + math.remainder(phase_angle(state, target) - roughly, math.tau)
        return Position(time, state, position.mass, phase)

    def fly(self, rows: Sequence[Row]) -> list[Leg]:
        legs = [Leg(Row("the start", "EXDV"), ZERO, 0.0, self.start, self.start)]
        for row in rows:
            try:
                legs.append(self._leg(row, legs[-1]))
            except Unplannable as refusal:
                raise type(refusal)(f"before {row.name}, {refusal}", row.name) from None
        return legs[1:]

    def burnt(self, row: Row, before: Position, dv: Vec) -> Leg:
        """As an impulse. Guidance centres the burn on it, and makes up what a long arc loses."""
        state = before.state + np.append(ZERO, dv @ local_axes(before.state))
        after = before._replace(
            state=state, mass=before.mass * math.exp(-norm(dv) / self.exhaust_speed)
        )
        return Leg(row, dv, self.duration(dv, before.mass), before, after)

    @property
    def exhaust_speed(self) -> float:
        return self.model.iloads.oms_isp * self.model.iloads.go

    def duration(self, dv: Vec, mass: float) -> float:
        """On both OMS engines. The RCS flies a small burn, and starts a few seconds sooner."""
        burnt = -mass * math.expm1(-norm(dv) / self.exhaust_speed)
        return burnt * self.exhaust_speed / (2 * self.model.iloads.oms_thrust)

    def _leg(self, row: Row, last: Leg) -> Leg:
        """A time that is given is that of ignition. One that is found is the burn's middle.

        A delay does not count an NPC's wait for its node, which leaps about when the burn is small.
        """
        position, dv = last.after, row.dv
        if row.at is not None:
            time = row.at
        elif row.after.orbits:
            time = position.time - last.wait + row.after.orbits * self.model.period(position.state)
        else:
            time = last.ignition - last.wait + row.after.seconds
        position = self.moved(position, time)
        if row.kind == "NPC":
            wait, dv = self._at_the_node(row.dv, position)
            return self.burnt(row, self.moved(position, time + wait), dv)._replace(wait=wait)
        if row.wait_for:
            event = next_event(self.model, self.coasting(position), row.wait_for, time - row.offset)
            position = self.moved(position, event + row.offset)
        if row.kind == "NSR":
            dv = self._coelliptic(position)
        if not (row.wait_for or row.after.orbits):
            position = self.moved(position, time + self.duration(dv, position.mass) / 2)
        return self.burnt(row, position, self._coelliptic(position) if row.kind == "NSR" else dv)

    def _at_the_node(self, pair: Vec, position: Position) -> tuple[float, Vec]:
        """The wait and the burn that turn the plane as a pair of sideways burns would.

        The first of the pair is now, and the second a quarter of an orbit on. The plane answers to
        them in proportion, so they make better unknowns than a time and a size.
        """
        now, later, _ = pair
        angle = math.atan2(later, now) % math.pi
        size = now * math.cos(angle) + later * math.sin(angle)
        return angle / self.model.mean_motion(position.state), (0.0, size, 0.0)

    def _coelliptic(self, position: Position) -> Vec:
        """The burn after which the depth below the target's orbit is the same all the way round."""
        mu, orbiter = self.model.mu, position.state
        target = overhead(self.target, orbiter, position.time)
        their_axis = 1.0 / (2.0 / radius_of(target) - norm(vec(target[3:])) ** 2 / mu)
        our_axis = their_axis - (radius_of(target) - radius_of(orbiter))
        climb = climb_rate(target) * (their_axis / our_axis) ** 1.5
        level = math.sqrt(mu * (2.0 / radius_of(orbiter) - 1.0 / our_axis) - climb**2)
        ahead, _, down = (local_axes(orbiter) @ orbiter[3:]).tolist()
        return level - ahead, 0.0, -climb - down


def pinned(leg: Leg) -> Row:
    """The burn's row, with the time that was found for it. An NPC is still to wait for its node."""
    time = leg.before.time - leg.wait if leg.row.kind == "NPC" else leg.ignition
    return replace(leg.row, at=time, after=Delay(), wait_for=None, offset=0.0)
