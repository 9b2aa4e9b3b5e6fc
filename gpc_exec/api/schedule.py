"""`gpc schedule`, as a function: a task set or a scenario's flight load, proved and measured."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from gpc_exec.api.task_set import TaskSet
from gpc_exec.api.tasks import Tasks
from gpc_exec.api.user_code.setup_file import SetupFile
from gpc_exec.results.cpu.report import TIMING_FILES
from gpc_exec.storage.folder_lock import holding_folders
from gpc_exec.storage.safe_writing import claim_folder
from scenarios.loading.loader import StrPath, load_scenario, user_overrides
from scenarios.loading.task_sets import task_set_document
from scenarios.text.errors import InputError
from scenarios.text.inputs import noting_inputs

_LEGS = 50
Overrides = Mapping[str, object] | Sequence[str]


def analyse_schedule(
    source: StrPath,
    *,
    until: float | None = None,
    overrides: Overrides = (),
    with_file: StrPath | None = None,
    out: StrPath | None = None,
    span: tuple[float, float] | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """Run a task set or a scenario, and return what `gpc schedule --json` prints.

    The arguments are that command's, with times in seconds. Bad input raises InputError.
    """
    with noting_inputs(), holding_folders():
        return run_schedule(source, until, overrides, with_file, out, span, force)


def run_schedule(
    source: StrPath,
    until: float | None,
    overrides: Overrides,
    with_file: StrPath | None,
    out: StrPath | None,
    span: tuple[float, float] | None,
    force: bool,
    on_progress: Callable[[float], None] = lambda share: None,
    on_compile: Callable[[], None] | None = None,
) -> dict[str, Any]:
    folder = None if out is None else Path(out).absolute()
    set_up = None if with_file is None else SetupFile.read(Path(with_file)).load()
    tasks = _opened(source, overrides, on_compile)
    if set_up is not None:
        set_up(tasks)
    if isinstance(tasks, TaskSet) and until is not None:
        tasks.duration = until
    end = tasks.duration if until is None else min(until, tasks.duration)
    if span is not None and not span[0] < min(span[1], end):
        raise InputError(f"the span must begin before it ends, and before the run's {end:g} s do")
    if folder is not None:
        claim_folder(folder, TIMING_FILES, force)
    with warnings.catch_warnings():  # A task's failure is in the result.
        warnings.filterwarnings("ignore", ".* failed at ", RuntimeWarning)
        for leg in range(1, _LEGS + 1):
            tasks.run(end * leg / _LEGS)
            on_progress(leg / _LEGS)
    timing = tasks.timing()
    if folder is not None:
        tasks._write_timing(folder, timing, span)
    return timing


def _opened(source: StrPath, overrides: Overrides, on_compile: Callable[[], None] | None) -> Tasks:
    if task_set_document(source) is not None:
        return TaskSet(source, overrides=overrides)
    from gpc_exec.api.mission import Mission  # A task set needs none of the flight software.
    from gpc_exec.runs.run import Run
    from gpc_exec.surroundings.simulation.builder import simulated_flight

    loaded = load_scenario(source, *user_overrides(overrides))
    return Mission(Run(simulated_flight(*loaded, on_compile), None))
