"""Recognise a file, read it as the commands would, and list everything that is wrong with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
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
from scenarios.formats.ephemerides import ccsds, read_ephemeris, read_state, tle
from scenarios.formats.gravity import read_gravity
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
_GRAVITY_ROW = re.compile(
    r'(?im)^[ \t"]*(end_of_head|(gfct?[ \t]+)?\d+[ \t,;"]+\d+[ \t,;"]+[-+.\d])'
)
_SENSOR_HEADER = re.compile(r"(?im)^(?=[^:#\n]*time)[^:#\n]*\bsensor\b[^:\n]*$")
_YAML_KEY = re.compile(r"""(?m)^[ \t{"']*\w+["']? *:(\s|$)""")
_HEAD = 20_000
"""Characters in which a header is sought."""


@dataclass(frozen=True)
class Findings:
    kind: str | None
    """None if the file could not be read far enough to tell."""
    summary: str | None
    errors: list[InputError]


def check_file(name: str, on_compile: OnCompile = None) -> Findings:
    """`name` is a file of any kind that is read here, or a bundled scenario."""
    kind = None
    try:
        path = find_scenario(name)
        kind = _kind_of(path)
        if kind == "scenario":
            return Findings(kind, _scenario(name, on_compile), [])
        return Findings(kind, _describe(kind, path, on_compile), [])
    except InputError as refusal:
        errors = refusal.errors if isinstance(refusal, InputErrors) else [refusal]
        places = [error.location or Location("") for error in errors]
        order = sorted(range(len(errors)), key=lambda i: (places[i].file, places[i].line or 0))
        return Findings(kind, None, [errors[i] for i in order])


def _kind_of(path: Path) -> str:
    if is_log(path):
        return "log"
    if _is_packed(path):
        return "checkpoint"
    text, suffix = read_text(path), path.suffix.lower()
    if suffix not in (".yaml", ".yml"):
        if kind := ccsds.message_kind(text) or ("TLE" if tle.is_tle(text) else None):
            return kind
        if _SENSOR_HEADER.search(text, 0, _HEAD):
            return "sensor log"
        if suffix == ".gfc" or _GRAVITY_ROW.search(text, 0, _HEAD):
            return "gravity field"
        if suffix in (".oem", ".opm", ".tle", ".tdm", ".csv"):  # Its reader says what it lacks.
            return "sensor log" if suffix == ".csv" else suffix[1:].upper()
        if text.strip() and not _YAML_KEY.search(text, 0, _HEAD):
            kinds = "a scenario, I-load file, OEM, OPM, TLE, TDM, sensor log, gravity field, log"
            raise InputError(f"this is not {kinds} or checkpoint", Location(str(path)))
    keys = load_yaml(path, Mistakes()).data.keys() - {"format"}
    if keys == {"burns"}:
        return "burn table"
    iloads = sum(key.upper() in definitions() or key.isupper() for key in keys)
    return "I-load file" if iloads > len(keys & Scenario.model_fields.keys()) else "scenario"


def _is_packed(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_GZIP)) == _GZIP
    except (OSError, ValueError):
        return False


def _describe(kind: str, path: Path, on_compile: OnCompile) -> str:
    match kind:
        case "I-load file":
            overrides = Overrides(*load_scenario(DEFAULT_SCENARIO, *user_overrides(iloads=path)))
            overrides.applied_to({})
            return counted(len(overrides.values), "I-load")
        case "burn table":
            from scenarios.planning.problem import read_table  # Only this needs scipy.

            return counted(len(read_table(path)[0].burns), "burn")
        case "TDM" | "sensor log":
            return _tracking(path)
        case "gravity field":
            return f"whole to degree {read_gravity(path).degree}"
        case "log":
            log = Log(path)
            reach = f"{log.setup.scenario.name}, to {log.until / SECOND:g} s"
            return reach if log.is_whole else f"{reach}, where it is cut short"
        case "checkpoint":
            saved = Checkpoint(path)
            if not saved.is_replay:
                Run.from_checkpoint(path, None, on_compile)
            return f"{saved.setup.scenario.name}, at {saved.position.time / SECOND:g} s"
    return _states(kind, path)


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


def _states(kind: str, path: Path) -> str:
    first = read_state(path).checked()
    if kind != "OEM":
        return f"{first.name} at {first.epoch} UTC"
    ephemeris = read_ephemeris(path)
    states = counted(sum(len(segment.seconds) for segment in ephemeris.segments), "state")
    span = f"from {ephemeris.start} to {ephemeris.stop} UTC"
    return f"{first.name}, {states} in {counted(len(ephemeris.segments), 'segment')}, {span}"


def _tracking(path: Path) -> str:
    readings = read_tracking(path)
    parts = [f"{len(rows):,} {kind}" for kind, rows in readings.rows.items()]
    if parts:
        parts.append("from {} to {} UTC".format(*readings.span()))
    for kind, reasons in readings.skipped.items():
        parts += [f"{count:,} {kind} skipped ({reason})" for reason, count in reasons.items()]
    return ", ".join(parts)
