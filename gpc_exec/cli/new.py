"""`gpc new`: print a scenario to start from."""

from gpc_exec.cli.common import options
from gpc_exec.cli.common.terminal import print_file
from scenarios.loading.catalogue import DEFAULT_SCENARIO

EXAMPLE = "Example: gpc new radar-failure > mine.yaml"


def new(scenario: options.ScenarioName = DEFAULT_SCENARIO) -> None:
    """Print a commented scenario to edit."""
    from scenarios.loading.template import template

    print_file(template(scenario))
