"""`gpc new`: print a scenario to start from."""

from typing import Annotated

import typer

from gpc_exec.cli.common import options
from gpc_exec.cli.common.terminal import announce_compiling, print_file
from scenarios.loading.catalogue import DEFAULT_SCENARIO

EXAMPLE = "Example: gpc new radar-failure > mine.yaml"


def new(
    scenario: options.ScenarioName = DEFAULT_SCENARIO,
    expand: Annotated[
        bool, typer.Option("--expand", help="Write its route out as target sets and keystrokes.")
    ] = False,
) -> None:
    """Print a commented scenario to edit."""
    from scenarios.loading.template import template

    print_file(_expanded(scenario) if expand else template(scenario))


def _expanded(name: str) -> str:
    from principal_functions.compiler.jit import compile_kernels
    from scenarios.flight_plan import route_expansion
    from scenarios.loading.loader import load_scenario
    from scenarios.loading.template import extension

    scenario, source = load_scenario(name)
    if not scenario.route:
        raise source.error([], "this scenario has no `route` to expand")
    changes = route_expansion(scenario, source, lambda: compile_kernels(announce_compiling))
    return extension(name, changes)
