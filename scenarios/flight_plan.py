"""A scenario worked out into everything that a flight starts from."""

import keyword
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from compool import Compool
from iloads import ILoads
from principal_functions.coelliptic.maneuvers import Vehicles
from principal_functions.targeting.relative import State
from scenarios.crew.checklists import Crew, as_time
from scenarios.crew.checks import Checks
from scenarios.crew.mission_control import Ground
from scenarios.formats.ephemerides.state import cd_area_per_mass
from scenarios.loading.loader import Source
from scenarios.quantities.expressions import Value, constant, parse_expression
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import DAY, Scenario
from scenarios.setup.capabilities import CAPABILITY_SETUPS
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.mission_loads import mission_loads
from scenarios.setup.self_contained import self_contained
from scenarios.setup.start import Start, make_start, read_orbiter, read_target
from scenarios.setup.truth import Truth
from scenarios.targeting.expansion import changed, clearing, written
from scenarios.targeting.route import rehearsed
from scenarios.text.errors import Mistakes


@dataclass(frozen=True)
class FlightPlan:
    scenario: Scenario
    epoch: Epoch
    target_name: str
    start: Start
    iloads: ILoads
    document: dict[str, Any]
    """The scenario as plain data that needs no other file."""
    crew: Crew
    ground: Ground
    truth: Truth
    checks: Checks
    source: Source
    """For placing a mistake that only the surroundings can find."""


def plan_flight(
    scenario: Scenario,
    source: Source,
    pool: Compool,
    elapsed: Callable[[], float],
    before_arithmetic: Callable[[], None],
) -> FlightPlan:
    """Check all the input first, so that a mistake is reported before any kernel is compiled."""
    if scenario.route:
        scenario, source = changed(source, route_expansion(scenario, source, before_arithmetic))
    truth = Truth(pool)
    with Mistakes() as mistakes:
        names = _named_times(scenario, source, pool, mistakes)
        with mistakes.noted(), source.blame("base_time"):
            base_time = as_time(parse_expression(scenario.base_time, Compool(), names)).read()
            if not 0 <= base_time < 366 * DAY:
                raise ValueError("base time must fall in the year after lift-off")
        met = scenario.met
        names["NOW"] = Value(lambda: met + elapsed(), "s")
        with mistakes.noted():
            crew = Crew(scenario, source, pool, names)
        with mistakes.noted():
            ground = Ground(scenario, source, pool, names, partial(truth.tracking, scenario))
        with mistakes.noted():
            checks = Checks(scenario, source, pool, truth.names() | names)
        with mistakes.noted():
            overrides = Overrides(scenario, source)
            overrides.applied_to({})
            for capability in CAPABILITY_SETUPS:
                with mistakes.noted():
                    capability.check(scenario, source, overrides)
        with mistakes.noted():
            target = read_target(scenario, source)
            epoch = scenario.epoch or target.epoch
            orbiter = read_orbiter(scenario, source, epoch)
        field = source.gravity("true_gravity", scenario.true_gravity)

    before_arithmetic()
    start = make_start(scenario, source, target, orbiter, epoch, field)
    loads = mission_loads(scenario, start, epoch, base_time, cd_area_per_mass(target))
    iloads = overrides.applied_to(loads)
    document = self_contained(source, target, overrides, field, orbiter)
    return FlightPlan(
        scenario, epoch, target.name, start, iloads, document, crew, ground, truth, checks, source
    )


def route_expansion(
    scenario: Scenario, source: Source, before_arithmetic: Callable[[], None]
) -> dict[str, Any]:
    """The keys that take the place of a scenario's route, as a file that extends it would say."""
    cleared = clearing(scenario, source)
    rest = plan_flight(*changed(source, cleared), Compool(), float, before_arithmetic)
    states = (State(*np.split(state, 2)) for state in (rest.start.orbiter, rest.start.target))
    burns = rehearsed(scenario, source, rest.iloads, Vehicles(scenario.met, *states))
    return cleared | written(scenario, source, rest.iloads, burns)


def _named_times(
    scenario: Scenario, source: Source, pool: Compool, mistakes: Mistakes
) -> dict[str, Value]:
    names = {"START": constant(scenario.met, "s")}
    for name, seconds in scenario.times.items():
        if not name.isidentifier() or keyword.iskeyword(name) or name.startswith("_"):
            mistakes.add(
                source.error(["times", name], "a name is a letter, then letters, digits and _")
            )
        elif name in pool or name.upper() in ("NOW", *names):
            mistakes.add(source.error(["times", name], "that name is taken"))
        else:
            names[name.upper()] = constant(scenario.met + seconds, "s")
    return names
