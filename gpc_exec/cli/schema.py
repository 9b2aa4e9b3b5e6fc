"""`gpc schema`: print what a scenario may say, for an editor."""

from gpc_exec.cli.common.terminal import print_json

EXAMPLE = "Example: gpc schema > scenario.schema.json"


def schema() -> None:
    """Print the JSON Schema of a scenario, for an editor."""
    from scenarios.loading.json_schema import scenario_schema

    print_json(scenario_schema())
