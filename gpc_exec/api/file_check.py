"""Recognise a file, read it as the commands would, and list everything that is wrong with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from compool import Compool
from gpc_exec.runs.run import Run
from gpc_exec.scheduler import SECOND
from gpc_exec.storage.checkpoint import Checkpoint
from gpc_exec.storage.log.reader import Log, is_log
from gpc_exec.surroundings.simulation.builder import simulated_flight
from iloads import definitions
from principal_functions.numerics.jit import compile_kernels
from scenarios.dispersions.dispersions import Dispersions
from scenarios.dispersions.scenario_values import ScenarioValues
from scenarios.flight_plan import plan_flight
from scenarios.formats.ephemerides import (
    Ephemeris,
    SpaceObject,
    chosen,
    list_objects,
    orbit_of,
    split_name,
)
from scenarios.formats.gravity import read_gravity
from scenarios.formats.table import Holds, format_of_name, names_of, recognise
from scenarios.formats.tracking import read_tracking
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.loading.error_recovery import without_invalid_values
from scenarios.loading.loader import find_scenario, load_scenario, read_scenario, user_overrides
from scenarios.schema.scenario import Scenario
from scenarios.setup.iload_overrides import Overrides
from scenarios.setup.start import read_target
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, InputErrors, Location, Mistakes
from scenarios.text.formatting import counted
from scenarios.text.yaml_document import load_yaml

OnCompile = Callable[[], None] | None

_GZIP = b"\x1f\x8b"
_YAML_KEY = re.compile(r"""(?m)^[ \t{"']*\w+["']? *:(\s|$)""")
_HEAD = 20_000
"""Characters in which a YAML key is sought."""
_MOST_OBJECTS_READ = 200
"""A catalogue of more is only listed."""


@dataclass(frozen=True)
class Findings:
    kind: str | None
    """None if the file could not be read far enough to tell."""
    summary: str | None
    errors: list[InputError]
    objects: list[SpaceObject] = field(default_factory=list)
    """Those of a state file."""


def check_file(name: str, on_compile: OnCompile = None) -> Findings:
    """`name` is a file of any kind that is read here, `FILE#NAME`, or a bundled scenario."""
    kind, objects = None, []
    try:
        file, wanted = split_name(name)
        path = find_scenario(file)
        kind = "log" if is_log(path) else "checkpoint" if _is_checkpoint(path) else None
        text = "" if kind else read_text(path)
        found = None if path.suffix.lower() in (".yaml", ".yml") else recognise(text, str(path))
        kind = kind or (found.name if found else _kind_of_yaml(text, path))
        holds = found.contents(text, str(path)) if found else Holds(0)
        parts = []
        if Holds.STATES in holds:
            objects = list_objects(text, str(path))
            objects = [chosen(objects, wanted, str(path))] if wanted else objects
            parts.append(_states(objects, str(path)))
        elif wanted:
            raise InputError("#NAME picks an object from a state file", Location(name))
        if Holds.TRACKING in holds:
            parts.append(_tracking(path))
        if Holds.GRAVITY in holds:
            parts.append(f"whole to degree {read_gravity(path).degree}")
        return Findings(kind, "; ".join(parts) or _describe(kind, file, on_compile), [], objects)
    except InputError as refusal:
        errors = refusal.errors if isinstance(refusal, InputErrors) else [refusal]
        places = [error.location or Location("") for error in errors]
        order = sorted(range(len(errors)), key=lambda i: (places[i].file, places[i].line or 0))
        return Findings(kind, None, [errors[i] for i in order], objects)


def _kind_of_yaml(text: str, path: Path) -> str:
    is_named = path.suffix.lower() in (".yaml", ".yml")
    if not is_named and text.strip() and not _YAML_KEY.search(text, 0, _HEAD):
        cause = f"this is not a scenario, I-load file, log, checkpoint, {names_of(~Holds(0))}"
        raise InputError(cause, Location(str(path)))
    keys = load_yaml(path, Mistakes()).data.keys() - {"format"}
    if keys == {"burns"}:
        return "burn table"
    iloads = sum(key.upper() in definitions() or key.isupper() for key in keys)
    return "I-load file" if iloads > len(keys & Scenario.model_fields.keys()) else "scenario"


def _is_checkpoint(path: Path) -> bool:
    if path.suffix == ".gz" and format_of_name(path.stem):  # Reading it will say to unpack it.
        return False
    try:
        with path.open("rb") as file:
            return file.read(len(_GZIP)) == _GZIP
    except (OSError, ValueError):
        return False


def _describe(kind: str, name: str, on_compile: OnCompile) -> str:
    path = find_scenario(name)
    match kind:
        case "I-load file":
            overrides = Overrides(*load_scenario(DEFAULT_SCENARIO, *user_overrides(iloads=path)))
            overrides.applied_to({})
            return counted(len(overrides.values), "I-load")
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
    steps = counted(len(plan.crew.steps_left), "crew step")
    return (
        f"{plan.target_name} from {plan.epoch} UTC, for up to {scenario.duration:g} s, in {steps}"
    )


def _states(objects: list[SpaceObject], file: str) -> str:
    if len(objects) > _MOST_OBJECTS_READ:
        return f"{len(objects):,} objects, each of which is checked when #NAME picks it"
    if len(objects) > 1:
        with Mistakes() as mistakes:
            for each in objects:
                with mistakes.noted():
                    orbit_of(each, None, file)
        return f"{len(objects)} objects"
    orbit = orbit_of(objects[0], None, file)
    first = orbit.state_at(None).checked()
    if isinstance(orbit, Ephemeris):
        states = counted(sum(len(segment.seconds) for segment in orbit.segments), "state")
        span = f"from {orbit.start} to {orbit.stop} UTC"
        return f"{first.name}, {states} in {counted(len(orbit.segments), 'segment')}, {span}"
    summary = f"{first.name} at {first.epoch} UTC"
    if (count := len(objects[0].listings)) > 1:
        summary += f", the latest of {count:,}"
    if first.maneuvers:
        summary += f", with {counted(len(first.maneuvers), 'maneuver')}"
    return summary


def _tracking(path: Path) -> str:
    readings = read_tracking(path)
    parts = [f"{len(rows):,} {kind}" for kind, rows in readings.rows.items()]
    if parts:
        parts.append("from {} to {} UTC".format(*readings.span()))
    for kind, reasons in readings.skipped.items():
        parts += [f"{count:,} {kind} skipped ({reason})" for reason, count in reasons.items()]
    return ", ".join(parts)
