"""Build the simulated flight that a scenario describes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

from compool import Compool
from gpc_exec.computer.computer import Computer
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.setup import Setup
from gpc_exec.scheduler import SECOND, Executive
from gpc_exec.surroundings.simulation.simulation import Simulation
from principal_functions.compiler.jit import compile_kernels
from scenarios.flight_plan import plan_flight
from scenarios.loading.loader import Source
from scenarios.schema.scenario import Scenario

SIMULATIONS = {
    "phasing": "gpc_exec.surroundings.simulation.phasing:PhasingSimulation",
    "docking": "gpc_exec.surroundings.simulation.video_docking:DockingSimulation",
    "approach": "gpc_exec.surroundings.simulation.approach:ApproachSimulation",
    "jets": "gpc_exec.surroundings.simulation.jets:JetSimulation",
}
"""The sections of a scenario that need a simulation of their own.

Each is named, not imported, so that other flights do not compile its kernels. A scenario with
several of them gets one simulation that inherits from each, in this order.
"""


def simulated_flight(
    scenario: Scenario,
    source: Source,
    on_compile: Callable[[], None] | None = None,
    iloads: Mapping[str, Any] | None = None,
    over: Sequence[type[Simulation]] = (),
) -> Flight:
    """`iloads` take the place of the scenario's, for a flight that is being resumed.

    `over` are further kinds of simulation, which come before those that the scenario asks for.
    """
    pool, executive = Compool(), Executive()
    surroundings = _simulation_for(scenario, over)
    compiling = partial(compile_kernels, on_compile)
    plan = plan_flight(scenario, source, pool, lambda: executive.now / SECOND, compiling)
    if iloads:
        plan = replace(plan, iloads=replace(plan.iloads, **iloads))
    setup = Setup(scenario, plan.document, plan.epoch, plan.target_name, plan.iloads)
    computer = Computer(executive, pool, setup.iloads, plan.epoch.gmt)
    return Flight(setup, computer, surroundings(plan, computer))


def _simulation_for(scenario: Scenario, over: Sequence[type[Simulation]]) -> type[Simulation]:
    wanted = (name for section, name in SIMULATIONS.items() if getattr(scenario, section))
    kinds = (*over, *map(resolve_name, wanted)) or (Simulation,)
    return kinds[0] if len(kinds) == 1 else type("CombinedSimulation", kinds, {})
