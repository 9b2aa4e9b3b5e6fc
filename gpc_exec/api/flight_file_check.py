"""Check the files that describe a flight: scenarios, I-loads, burn tables, logs and checkpoints."""

import re
from collections.abc import Callable
from pathlib import Path

from compool import Compool
from gpc_exec.runs.run import Run
from gpc_exec.scheduler import SECOND
from gpc_exec.storage.checkpoint import Checkpoint
from gpc_exec.storage.log.reader import Log
from gpc_exec.surroundings.simulation.builder import simulated_flight
from iloads import definitions
from principal_functions.compiler.jit import compile_kernels
from scenarios.dispersions.dispersions import Dispersions
from scenarios.dispersions.scenario_values import ScenarioValues
from scenarios.flight_plan import plan_flight
from scenarios.formats.table import Holds, names_of
from scenarios.loading.catalogue import DEFAULT_SCENARIO, find_scenario
from scenarios.loading.error_recovery import without_invalid_values
from scenarios.loading.loader import load_scenario, read_scenario, user_overrides
from scenarios.loading.task_sets import TELLING_KEYS, load_task_set
from scenarios.schema.scenario import Scenario
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.model_warnings import model_warnings
from scenarios.setup.start import read_target
from scenarios.text.errors import InputError, InputErrors, Location, Mistakes
from scenarios.text.formatting import counted
from scenarios.text.remarks import remark_on
from scenarios.text.yaml_document import load_yaml

OnCompile = Callable[[], None] | None

_YAML_KEY = re.compile(r"""(?m)^[ \t{"']*\w+["']? *:(\s|$)""")
_HEAD = 20_000
"""Characters in which a YAML key is sought."""


def kind_of_yaml(text: str, path: Path) -> str:
    is_named = path.suffix.lower() in (".yaml", ".yml")
    if not is_named and text.strip() and not _YAML_KEY.search(text, 0, _HEAD):
        cause = f"this is not a scenario, I-load file, log, checkpoint, {names_of(~Holds(0))}"
        raise InputError(cause, Location(str(path)))
    keys = load_yaml(path, Mistakes()).data.keys() - {"format"}
    if keys == {"burns"}:
        return "burn table"
    if not keys.isdisjoint(TELLING_KEYS):
        return "task set"
    iloads = sum(key.upper() in definitions() or key.isupper() for key in keys)
    return "I-load file" if iloads > len(keys & Scenario.model_fields.keys()) else "scenario"


def describe(kind: str, name: str, on_compile: OnCompile) -> str:
    path = find_scenario(name)
    match kind:
        case "I-load file":
            overrides = Overrides(*load_scenario(DEFAULT_SCENARIO, *user_overrides(iloads=path)))
            overrides.applied_to({})
            return counted(len(overrides.values), "I-load")
        case "task set":
            return counted(len(load_task_set(path).tasks), "task")
        case "burn table":
            from scenarios.planning.problem import read_table  # Only this needs scipy.

            return counted(len(read_table(path)[0].burns), "burn")
        case "log":
            log = Log(path)
            reach = f"{log.setup.scenario.name}, to {log.until / SECOND:g} s"
            return reach if log.is_whole else f"{reach}, where it is cut short"
        case "checkpoint":
            saved = Checkpoint(path)
            if not saved.is_replay:
                Run.from_checkpoint(path, None, on_compile)
            return f"{saved.setup.scenario.name}, at {saved.position.time / SECOND:g} s"
    return _scenario(name, on_compile)


def _scenario(name: str, on_compile: OnCompile) -> str:
    def before_arithmetic() -> None:
        if mistakes.errors:
            raise InputErrors(mistakes.errors)
        compile_kernels(on_compile)

    with Mistakes() as mistakes:
        scenario, source = without_invalid_values(read_scenario(name, mistakes), mistakes)
        plan = None
        with mistakes.noted():
            plan = plan_flight(scenario, source, Compool(), float, before_arithmetic)
        if scenario.dispersions:
            target = read_target(scenario, source)
            iloads = plan.iloads if plan else Overrides(scenario, source).applied_to({})
            nominal = ScenarioValues(scenario, scenario.epoch or target.epoch, target, iloads)
            Dispersions(source, nominal, with_inherited=False)
    assert plan is not None
    simulated_flight(scenario, source)  # Its surroundings may refuse it too, as the ground does.
    sets = [number for number, time in enumerate(plan.iloads.dt_iload_array, 1) if time]
    flown = plan.start.target, plan.epoch, scenario.duration, [*sets, *scenario.target_sets]
    for warning in model_warnings(scenario, plan.iloads, *flown):
        remark_on(warning)
    steps = counted(len(plan.crew.steps_left), "crew step")
    return (
        f"{plan.target_name} from {plan.epoch} UTC, for up to {scenario.duration:g} s, in {steps}"
    )
