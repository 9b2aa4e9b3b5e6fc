"""Plan a rendezvous for a command that is given two state files and no scenario."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from gpc_exec.cli.common.terminal import announce_compiling, remark
from scenarios.text.errors import InputError, Location

if TYPE_CHECKING:
    from scenarios.loading.loader import Source
    from scenarios.schema.scenario import Scenario


def planned_scenario(
    orbiter: Path,
    target: Path | None,
    epoch: str | None,
    settings: Sequence[str],
    values: Mapping[str, tuple[object, str]],
) -> "tuple[Scenario, Source]":
    if target is None:
        cause = "give --target too, to plan a rendezvous; or name a scenario, to start it here"
        raise InputError(cause, Location("--orbiter"))
    from gpc_exec.api.planning import RendezvousPlan, loaded_scenario
    from scenarios.planning.problem import read_problem

    plan = RendezvousPlan(read_problem(orbiter, target, epoch, None, None), announce_compiling)
    for note in plan.summary()["notes"]:
        remark(note, "yellow")
    return loaded_scenario(plan, settings, values)
