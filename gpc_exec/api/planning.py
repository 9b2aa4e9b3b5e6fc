"""The ground's phasing plan, as a Python program sees it."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from gpc_exec.storage.safe_writing import claim, write_text
from principal_functions.compiler.jit import compile_kernels
from scenarios.loading.loader import Source, StrPath, overridden, read_scenario
from scenarios.planning.problem import Problem, read_problem
from scenarios.planning.summary import summarise_plan
from scenarios.planning.writing import PARENT, scenario_text
from scenarios.schema.scenario import Scenario
from scenarios.text.yaml_document import parse_yaml

_NAME = "planned-rendezvous"


class RendezvousPlan:
    """The burns from two orbits to the Ti point. `plan_rendezvous` makes one."""

    def __init__(self, problem: Problem, on_compile: Callable[[], None] | None = None) -> None:
        compile_kernels(on_compile)
        self._problem, self._plan = problem, problem.solved()

    def summary(self) -> dict[str, Any]:
        """What `gpc plan --json` prints."""
        return summarise_plan(self._problem, self._plan)

    def scenario(self) -> str:
        """The text of a scenario that flies the plan. It needs no other file."""
        return scenario_text(self._problem, self._plan)

    def report(self) -> str:
        """A page of HTML that shows the plan. It works offline."""
        from gpc_exec.results.report.plan import render_plan_report  # It is slow to load.

        return render_plan_report(self._plan, self.summary())

    def save(self, file: StrPath, *, force: bool = False) -> Path:
        """Write that scenario, for `Mission.load` or `gpc run`."""
        path = Path(file)
        claim(path.parent, [path.name], force)
        return write_text(path, self.scenario())


def plan_rendezvous(
    orbiter: StrPath,
    target: StrPath,
    *,
    epoch: str | None = None,
    ti: str | None = None,
    table: StrPath | None = None,
    keep_out: str | None = None,
) -> RendezvousPlan:
    """Plan the burns from the orbit in one state file to the Ti point behind that in another.

    `epoch` is the start and `ti` the time of Ti, both in UTC. `table` is a YAML file of burns;
    without it they are chosen too. `keep_out`, such as "5 km", is how far from the target the
    plan must stay until Ti. Raises InputError if there is no plan, with the reason.
    """
    return RendezvousPlan(read_problem(orbiter, target, epoch, ti, table, keep_out))


def loaded_scenario(
    plan: RendezvousPlan, settings: Sequence[str], values: Mapping[str, tuple[object, str]]
) -> tuple[Scenario, Source]:
    """As `load_scenario` would give it, had the plan been saved."""
    document = parse_yaml(plan.scenario(), "the plan").with_value("name", _NAME, "the plan")
    return overridden(document.over(read_scenario(PARENT)), settings, values)
