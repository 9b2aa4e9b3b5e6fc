"""Choose a table of burns, and a time for Ti, when the user gives neither.

Every such table has one form. One or two early burns make the phasing orbit, whose depth sets how
fast the Orbiter gains. An NPC follows, and small NCs trim the phase along the way. NH1 and NSR then
climb to a coelliptic orbit just under the target's. From there a last trim, NH2 and the last NC
lead to the Ti point.

Up to NSR, the burns in the plane are on the line where the Orbiter is deepest and shallowest below
the target's orbit. A burn at one end of that line moves only the other end, so the cost is the
distance that the two ends move. That gives a quick estimate for every time of Ti and every number
of laps. Only the best few are then solved.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import dot, vec
from scenarios.planning.chase import Chase, Leg, Position, Row, pinned, ti_aim
from scenarios.planning.events import next_event
from scenarios.planning.geometry import angle_to, normal_of, orbit_shape
from scenarios.planning.model import NMI
from scenarios.planning.solver import solve
from scenarios.schema.phasing import Delay
from scenarios.schema.scenario import MAX_DURATION

TI_BEFORE_SUNSET = 36 * 60.0
LATEST_TI = MAX_DURATION - 2 * 3600.0
COST_OF_AN_HOUR = 1.0
"""The ft/s that a plan may spend to arrive an hour sooner."""

_FIRST_BURN = 20 * 60.0
LAST_NC_BEHIND = 40 * NMI
_LAST_LOOP_DEPTH = 7 * NMI
"""How deep the orbit from the last NC to Ti dips, in order to gain 32 nmi."""
_COELLIPTIC_DEPTHS = ((12 * NMI, 0.0), (6 * NMI, 6.0), (1 * NMI, 12.0))
"""Each with the ft/s that it must save to be chosen. A deep one leaves room to absorb errors."""
_COST_OF_A_BURN = 2.0
_TRIM_SIZE = 3.0
"""A trim stands in the plan at this size, so that it seldom has to turn retrograde."""
_TRIM_ORBITS = (30, 12, 4)
"""How long before NH1 the trims are."""
_ROUND = 1 * NMI
"""Ends that differ in depth by less than this leave the line between them ill defined."""

Ends = tuple[float, float]
"""Depths below the target's orbit: under the first burn's end of the line, and the other."""


class Sketch(NamedTuple):
    """A plan as it is estimated."""

    score: float
    cost: float
    plane_cost: float
    ti: float
    coelliptic_depth: float
    ends: Ends
    """Of the phasing orbit."""
    solved_end: int
    """The one that NC1 moves. The other is left, or is moved by a burn of fixed size."""
    climb_time: float
    """Of NH1."""


def lit_times(chase: Chase) -> Iterator[float]:
    """Every time for Ti that keeps the ground's lighting rule."""
    sunset = next_event(chase.model, chase.target, "sunset", TI_BEFORE_SUNSET)
    while (ti := round(sunset - TI_BEFORE_SUNSET)) < LATEST_TI:
        yield ti
        sunset = next_event(chase.model, chase.target, "sunset", sunset + 1800.0)


class TableChoice:
    def __init__(self, chase: Chase, lowest_perigee: float) -> None:
        """The phasing orbit is to keep above `lowest_perigee`."""
        self._chase, model, orbiter = chase, chase.model, chase.start.state
        target = chase.target.at(0.0)
        ours, theirs = orbit_shape(model, orbiter, 0.0), orbit_shape(model, target, 0.0)
        self._axis, self._rate = model.semi_major_axis(target), model.mean_motion(target)
        self._period, self._feet_per_fps = math.tau / self._rate, 4 / self._rate

        deepest = ours.eccentricity - theirs.eccentricity * theirs.mean_radius / ours.mean_radius
        swing = float(np.linalg.norm(deepest)) * ours.mean_radius
        rate, angle = model.mean_motion(orbiter), angle_to(orbiter, vec(deepest))
        half_turns = math.ceil((_FIRST_BURN * rate - angle) / math.pi)
        self._first_time = (angle + half_turns * math.pi) / rate
        side = -1 if half_turns % 2 else 1
        depth = self._axis - model.semi_major_axis(orbiter)
        self._ends = depth + side * swing, depth - side * swing
        self._deepest = theirs.perigee - lowest_perigee

        # The nodes part in proportion to the phase that is gained, however long that takes.
        ours_up, theirs_up = normal_of(orbiter), normal_of(target)
        cos_inclination = dot(theirs_up, model.pole)
        self._node_per_phase = -3.5 * model.j2 * (model.radius / self._axis) ** 2 * cos_inclination
        self._normals = np.array(ours_up), np.array(theirs_up)

    def sketches(self, times: Sequence[float]) -> list[Sketch]:
        """The best for each time of Ti and number of laps, best first."""
        phase = self._chase.start.phase
        gains = [phase + laps * math.tau for laps in range(-2, 7)]
        planes = {gain: self.plane_cost(gain) for gain in gains}
        least_plane, found = min(planes.values()), []
        least_climb = sum(map(abs, self._ends)) / self._feet_per_fps
        best = math.inf
        for ti, gain in itertools.product(times, sorted(gains, key=planes.__getitem__)):
            waiting = COST_OF_AN_HOUR * ti / 3600.0
            if least_climb + least_plane + waiting > best + 20.0:
                break
            if least_climb + planes[gain] + waiting < best + 20.0 and (
                options := list(self._options(ti, gain, planes[gain]))
            ):
                found.append(min(options))
                best = min(best, found[-1].score)
        return sorted(found)

    def plane_cost(self, gain: float) -> float:
        """Of the NPC, if the Orbiter gains this angle on the target."""
        (ours, theirs), pole = self._normals, np.array(self._chase.model.pole)
        turn = self._node_per_phase * gain
        level = ours - pole * (ours @ pole)
        turned = ours + level * (math.cos(turn) - 1.0) + np.cross(pole, ours) * math.sin(turn)
        return float(np.linalg.norm(turned - theirs)) * self._axis * self._rate

    def solved(self, sketch: Sketch) -> list[Leg]:
        """The sketch only estimates where the line lies later on, so burns are moved onto it."""
        legs = solve(self._chase, self._rows(sketch))
        return solve(self._chase, [self._on_the_line(leg, sketch) for leg in legs])

    def _gain_rate(self, depth: float) -> float:
        return float(self._rate * ((1.0 - depth / self._axis) ** -1.5 - 1.0))

    def _half_orbit(self, ends: Ends) -> float:
        return math.pi / (self._rate + self._gain_rate(sum(ends) / 2))

    def _options(self, ti: float, gain: float, plane_cost: float) -> Iterator[Sketch]:
        start, period, level = self._ends, self._period, ti_aim(self._chase.model, "NH")
        for depth, reluctance in _COELLIPTIC_DEPTHS:
            # From the last trim, over two orbits, then half of one, to the last NC.
            trim_time = ti - 3.5 * period
            to_go = LAST_NC_BEHIND / self._axis + 2 * period * self._gain_rate(0.8 * depth)
            to_go += period / 2 * self._gain_rate(depth / 2)
            # NSR is where the Orbiter meets the line, which the target's own progress tells.
            turned = self._rate * trim_time + gain - to_go
            turned -= (self._rate + self._gain_rate(sum(start) / 2)) * self._first_time
            coast = ((turned - 0.7 * math.pi) % math.pi + 0.7 * math.pi) / self._rate
            wanted = gain - to_go - coast * self._gain_rate(depth)
            last_burns = depth - level + abs(depth - _LAST_LOOP_DEPTH) + _LAST_LOOP_DEPTH
            for solved, other in itertools.product((0, 1), (None, depth, self._deepest)):
                kept = start[1 - solved] if other is None else other
                found = self._phasing_orbit(solved, kept, depth, trim_time - coast, wanted)
                if found is None:
                    continue
                ends, climb_time = found
                moved = sum(abs(a - b) + abs(b - depth) for a, b in zip(start, ends, strict=True))
                cost = (moved + last_burns) / self._feet_per_fps + plane_cost
                score = cost + reluctance + COST_OF_AN_HOUR * ti / 3600.0
                # Of two orbits that cost the same, the one with the higher perigee has less drag.
                score += _COST_OF_A_BURN * ((other is not None) + max(ends) / self._deepest)
                yield Sketch(score, cost, plane_cost, ti, depth, ends, solved, climb_time)

    def _phasing_orbit(
        self, solved: int, kept: float, depth: float, nsr_time: float, wanted: float
    ) -> tuple[Ends, float] | None:
        """The ends that gain the angle wanted by NSR, and the time of NH1; None if none do."""
        start = self._ends

        def flown(moved: float) -> tuple[float, Ends, float, float]:
            ends = (moved, kept) if solved == 0 else (kept, moved)
            between = start[0], ends[1]
            begun = self._first_time + self._half_orbit(between)
            # NH1 may be at either end, so the climb is taken from their mean.
            climb = self._half_orbit((sum(ends) / 2, depth))
            span = nsr_time - climb - begun
            gained = self._first_time * self._gain_rate(sum(start) / 2)
            gained += (begun - self._first_time) * self._gain_rate(sum(between) / 2)
            gained += span * self._gain_rate(sum(ends) / 2)
            gained += climb * self._gain_rate(sum(ends) / 4 + depth / 2)
            return gained - wanted, ends, span, nsr_time - climb

        moved = start[solved]
        for _ in range(3):
            miss, ends, span, climb_time = flown(moved)
            if span < 1.2 * self._period:  # The NPC needs an orbit to itself.
                return None
            moved -= miss * NMI / (flown(moved + NMI)[0] - miss)
            if abs(moved) > 0.2 * self._axis:
                return None
        return (ends, climb_time) if max(ends) <= self._deepest else None

    def _rows(self, sketch: Sketch) -> list[Row]:
        model, start, ends = self._chase.model, self._ends, sketch.ends
        depth, solved, period = sketch.coelliptic_depth, sketch.solved_end, self._period
        orbit = 2 * self._half_orbit(ends)
        times = self._first_time + self._half_orbit((start[0], ends[1])), self._first_time
        trims = [
            times[solved] + orbit * laps
            for back in _TRIM_ORBITS
            if (laps := round((sketch.climb_time - times[solved]) / orbit) - back) >= 3
        ]
        last_nc = f"NC{len(trims) + 3}"

        def ahead(feet: float) -> tuple[float, float, float]:
            return feet / self._feet_per_fps, 0.0, 0.0

        def nc(number: int, time: float, feet: float) -> Row:
            name = f"NC{number}"
            return Row(name, "NC", time, dv=ahead(feet), aim=LAST_NC_BEHIND, reached_at=last_nc)

        room = max(ends[solved] - depth, 0.0) / (len(trims) + 1)
        trim = min(_TRIM_SIZE * self._feet_per_fps, room)
        early = [nc(1, times[solved], start[solved] - ends[solved])]
        if change := start[1 - solved] - ends[1 - solved]:
            early.append(Row("ADJ", "EXDV", times[1 - solved], dv=ahead(change)))
        early.sort(key=lambda row: row.at or 0.0)
        # A time in the table is that of ignition, but a burn's middle must be on the line.
        early = [self._lit_early(row) for row in early]

        half_turns = round((sketch.climb_time - times[0]) / (orbit / 2))
        raised = ends[half_turns % 2] - trim * len(trims) * (half_turns % 2 == solved)
        climb = Row(
            "NH1", "NH", sketch.climb_time, dv=ahead(raised - depth), aim=depth, reached_at="NSR"
        )
        level, loop = ti_aim(model, "NH"), _LAST_LOOP_DEPTH
        nc_time = sketch.ti - 2 * self._half_orbit((level, loop))
        nh_time = nc_time - self._half_orbit((level, depth))
        trim_time = nh_time - 4 * self._half_orbit((0.6 * depth, depth))
        return [
            *early,
            Row("NPC", "NPC", after=Delay(seconds=period / 4)),
            *(nc(number, time, trim) for number, time in enumerate(trims, 2)),
            self._lit_early(climb),
            Row("NSR", "NSR", after=Delay(orbits=0.5)),
            nc(len(trims) + 2, trim_time, 0.4 * (depth - level)),
            Row("NH2", "NH", nh_time, dv=ahead(0.6 * (depth - level)), aim=level),
            Row(last_nc, "NC", nc_time, dv=ahead(depth - loop), aim=ti_aim(model, "NC")),
            Row("Ti", "Ti", sketch.ti),
        ]

    def _lit_early(self, row: Row) -> Row:
        assert row.at is not None
        return replace(
            row, at=round(row.at - self._chase.duration(row.dv, self._chase.start.mass) / 2)
        )

    def _on_the_line(self, leg: Leg, sketch: Sketch) -> Row:
        row = leg.row
        if row.kind == "NSR" or leg.ignition > sketch.climb_time + self._period / 4:
            return row if row.at is None else replace(row, at=round(row.at))
        row, shift = pinned(leg), 0.0
        assert row.at is not None
        if row.name not in ("NC1", "ADJ", "NPC"):
            deepest = self._deepest_point(leg.before)
            if np.linalg.norm(deepest) > _ROUND:
                shift = math.remainder(angle_to(leg.before.state, vec(deepest)), math.pi)
        most = self._period / 7  # Any further, and the burns might crowd each other.
        return replace(row, at=round(row.at + min(max(shift / self._rate, -most), most)))

    def _deepest_point(self, position: Position) -> Array:
        """Its direction, with a length that is how much deeper it is than the mean."""
        model, time = self._chase.model, position.time
        ours = orbit_shape(model, position.state, time)
        theirs = orbit_shape(model, self._chase.target.at(time), time)
        return ours.eccentricity * ours.mean_radius - theirs.eccentricity * theirs.mean_radius
