"""Build the simulated flight that a scenario describes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

from gpc_exec.flight.clock import Clock
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.load_changes import changed_load
from gpc_exec.flight.redundancy.downlist import downlist_for
from gpc_exec.flight.setup import Setup
from gpc_exec.scheduler import SECOND
from gpc_exec.surroundings.simulation.part import Part, Stage
from gpc_exec.surroundings.simulation.simulation import Simulation
from principal_functions.compiler.jit import compile_kernels
from scenarios.flight_plan import plan_flight
from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario

PARTS = {
    "jets": "gpc_exec.surroundings.simulation.jets:OnJets",
    "has_several_imus": "gpc_exec.surroundings.simulation.imus:SeveralImus",
    "approach": "gpc_exec.surroundings.simulation.approach:ManualPhase",
    "docking": "gpc_exec.surroundings.simulation.video_docking:VideoDocking",
    "phasing": "gpc_exec.surroundings.simulation.phasing:GroundPhasing",
}
"""The part of the simulation that each section of a scenario asks for, in the order of their turns.

Each is named, not imported, so that other flights do not compile its kernels.
"""


def simulated_flight(
    scenario: Scenario,
    source: Source,
    on_compile: Callable[[], None] | None = None,
    iloads: Mapping[str, Any] | None = None,
    extra: Mapping[str, Callable[[Stage], Part]] | None = None,
) -> Flight:
    """`iloads` take the place of the scenario's, for a flight that is being resumed.

    `extra` are further parts, which come after those that the scenario asks for.
    """
    pool, clock = downlist_for(scenario.computers.count), Clock()
    parts = {key: resolve_name(name) for key, name in PARTS.items() if getattr(scenario, key)}
    compiling = partial(compile_kernels, on_compile)
    plan = plan_flight(scenario, source, pool, lambda: clock.now / SECOND, compiling)
    if iloads:
        plan = replace(plan, iloads=replace(plan.iloads, **iloads))
    with source.blame("computers", "tasks"):
        changed_load(plan.iloads, scenario.computers)
    setup = Setup(
        plan.scenario, plan.document, plan.epoch, plan.target_name, plan.iloads, source.overrides
    )
    return Flight(setup, partial(Simulation, plan, parts | dict(extra or {})), pool, clock)
