"""Read what a user gives the planner: two state files, and perhaps a table of burns."""

import os
from dataclasses import dataclass, replace

import numpy as np
from pydantic import ValidationError

from scenarios.formats.ephemerides import OrbitState, check_orbit
from scenarios.formats.ephemerides.state import STATION, cd_area_per_mass
from scenarios.loading.loader import Source, StrPath, check_format, explain
from scenarios.loading.state_pair import read_pair
from scenarios.planning.chase import Chase, Row, table_rows
from scenarios.planning.geometry import orbit_shape
from scenarios.planning.limits import CHOSEN, IN_A_TABLE, Limits
from scenarios.planning.model import NMI, Coast, GroundModel, Unplannable, miles
from scenarios.planning.plan import Plan, plan_by_table, plan_freely
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert, quantity
from scenarios.schema.phasing import BurnTable, Delay, Phasing, TableFile
from scenarios.schema.scenario import Orbiter
from scenarios.text.errors import InputError, InputErrors, Location
from scenarios.text.measures import amount, in_units, stated
from scenarios.text.yaml_document import load_yaml

_HIGHEST_APOGEE = convert(1000.0, "km", "ft")
"""Where the atmosphere's tables end."""
_LOWEST_TARGET = 120 * NMI
"""Any lower, and there is no room to phase beneath it."""
_WIDEST_KEEP_OUT = 7 * NMI
_ORBITER_WEIGHTS = 150_000.0, 300_000.0


@dataclass(frozen=True)
class Problem:
    """Each vehicle has its mass and drag settled. Their states are as given, at their own times."""

    orbiter: OrbitState
    target: OrbitState
    epoch: Epoch
    ti: Epoch | None
    table: tuple[BurnTable, Source] | None
    limits: Limits
    has_own_drag: bool
    """The Orbiter's file gave it."""
    notes: list[str]

    def solved(self) -> Plan:
        """Raises InputError if there is no plan."""
        model = GroundModel(self.epoch)
        orbiter, target = (_at_the_start(model, state) for state in (self.orbiter, self.target))
        if (perigee := orbit_shape(model, target.at(0.0), 0.0).perigee) < _LOWEST_TARGET:
            cause = (
                f"the target's perigee of {miles(perigee)} leaves no room to phase beneath "
                f"it; the planner needs {miles(_LOWEST_TARGET)}. Are the two files swapped?"
            )
            raise InputError(cause, self.target.location)
        mass = self.orbiter.mass or 0.0
        cd_area = cd_area_per_mass(self.orbiter) * mass
        chase = Chase.between(model, target, orbiter.at(0.0), mass, cd_area)
        tanks = Orbiter.model_construct(weight=mass).propellant[0]
        ti = None if self.ti is None else self.ti - self.epoch
        try:
            if self.table is None:
                return plan_freely(chase, ti, tanks, self.limits)
            rows = _ending_in_ti(table_rows(model, self.table[0].burns), ti)
            return plan_by_table(chase, rows, tanks, self.limits)
        except Unplannable as refusal:
            place = self.table and self.table[1].document.locate(refusal.key_in(self.table[0]))
            raise InputError(str(refusal), place) from None


def read_problem(
    orbiter: StrPath,
    target: StrPath,
    epoch: str | None,
    ti: str | None,
    table: StrPath | None,
    keep_out: str | None = None,
) -> Problem:
    """With no `epoch`, the plan starts at the later of the two files' first states."""
    start, ti_time = _time(epoch, "--epoch"), _time(ti, "--ti")
    limits = CHOSEN if table is None else IN_A_TABLE
    if keep_out is not None:
        limits = limits._replace(keep_out=_radius(keep_out))
    ours, theirs, start = read_pair(orbiter, target, start)
    given = {name: getattr(theirs, name) for name in STATION}
    theirs = replace(theirs, **{k: STATION[k] if x is None else x for k, x in given.items()})
    settled, notes = _as_the_orbiter(ours)
    burns = None if table is None else read_table(table)
    return Problem(
        settled, theirs, start, ti_time, burns, limits, ours.drag_area is not None, notes
    )


def _time(text: str | None, option: str) -> Epoch | None:
    try:
        return None if text is None else Epoch.parse(str(text))
    except ValueError as fault:
        raise InputError(str(fault), Location(option)) from None


def _radius(text: str) -> float:
    try:
        if not 0.0 <= (radius := quantity(text, "ft")) <= _WIDEST_KEEP_OUT:
            widest, ti = stated(_WIDEST_KEEP_OUT / NMI, "nmi"), in_units("8 nmi")
            raise ValueError(f"the radius is from 0 to {widest}, as the Ti point is {ti} away")
    except ValueError as fault:
        raise InputError(str(fault), Location("--keep-out")) from None
    return radius


def _as_the_orbiter(state: OrbitState) -> tuple[OrbitState, list[str]]:
    """The engines and the software are the Orbiter's, whatever vehicle the file describes."""
    usual = convert(Orbiter.model_fields["weight"].default, "lb", "slug")
    area, coefficient = (Phasing.model_fields[k].default for k in ("drag_area", "drag_coefficient"))
    mass, notes = state.mass or usual, []
    area = area if state.drag_area is None else state.drag_area
    coefficient = coefficient if state.drag_coefficient is None else state.drag_coefficient
    weight = convert(mass, "slug", "lb")
    if not _ORBITER_WEIGHTS[0] <= weight <= _ORBITER_WEIGHTS[1]:
        notes.append(
            f"{state.name} weighs {amount(weight, 'lb')}, which no Orbiter does. The plan is for "
            f"an Orbiter of {amount(convert(usual, 'slug', 'lb'), 'lb')} in its place."
        )
        area, mass = area if state.drag_area is None else area * usual / mass, usual
    return replace(state, mass=mass, drag_area=area, drag_coefficient=coefficient), notes


def read_table(path: StrPath) -> tuple[BurnTable, Source]:
    source = Source(load_yaml(os.fspath(path)))
    check_format(source.document)
    try:
        return TableFile.model_validate(source.document.data), source
    except ValidationError as refusal:
        errors = [explain(source, details) for details in refusal.errors()]
        raise errors[0] if len(errors) == 1 else InputErrors(errors) from None


def _at_the_start(model: GroundModel, given: OrbitState) -> Coast:
    state, drag = np.concatenate([given.r, given.v]), cd_area_per_mass(given)
    try:
        state = model.coast(state, drag, given.epoch - model.epoch, 0.0)
        check_orbit(state[:3], state[3:])
        apogee = orbit_shape(model, state, 0.0).apogee
    except ValueError as fault:
        raise InputError(f"{fault}; give a state nearer the start", given.location) from None
    if apogee > _HIGHEST_APOGEE:
        cause = (
            f"the orbit is outside the models: its apogee is {miles(apogee)}, and the "
            f"planner is for low orbits, under {miles(_HIGHEST_APOGEE)}"
        )
        raise InputError(cause, given.location)
    return Coast(model, state, drag)


def _ending_in_ti(rows: list[Row], ti: float | None) -> list[Row]:
    """A time that is given apart from the table takes the place of the table's own."""
    burns = [row for row in rows if row.kind != "Ti"]
    if ti is not None:
        return [*burns, Row("Ti", "Ti", ti)]
    return rows if burns != rows else [*rows, Row("Ti", "Ti", after=Delay(orbits=1.0))]
