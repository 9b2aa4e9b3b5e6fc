"""Fly a campaign's missing cases, for the command or for a user's program."""

import operator
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from gpc_exec.campaign.budget import with_every_error
from gpc_exec.campaign.files import write_results
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.results import Results
from gpc_exec.campaign.rows import Row
from gpc_exec.campaign.statistics import Tally
from gpc_exec.campaign.table import case_columns
from gpc_exec.campaign.worker import Measure, measure_case
from gpc_exec.storage.folder_lock import holding_folders
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.loading.loader import StrPath, as_settings
from scenarios.text.errors import InputError, Location
from scenarios.text.inputs import noting_inputs

MOST_RUNS = 100_000
MOST_WORKERS = 256


@dataclass(frozen=True)
class Campaign:
    """What `run_campaign` returns."""

    summary: dict[str, Any]
    """As summary.json holds it."""
    cases: dict[str, NDArray[Any]]
    """The columns of cases.csv. A number that a case lacks is NaN."""


@noting_inputs()
@holding_folders()
def run_campaign(
    scenario: StrPath = DEFAULT_SCENARIO,
    *,
    runs: int,
    out: StrPath | None = None,
    seed: int | None = None,
    overrides: Mapping[str, object] | Sequence[str] = (),
    with_file: StrPath | None = None,
    budget: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
) -> Campaign:
    """Fly many dispersed cases of a scenario, as `gpc campaign` does. Bad input raises InputError.

    `with_file` is a Python file whose `setup(mission)` is called for each case. With a folder
    `out`, the results are also written there, and the same call resumes an unfinished campaign.
    With `budget`, each run is flown again without each group of errors.
    """
    runs, workers = operator.index(runs), None if workers is None else operator.index(workers)
    check_options(runs, workers, scheduler)
    if callable(with_file):
        raise InputError("with_file is the path of a file, whose text can be sent to the workers")
    plan = Plan(
        os.fspath(scenario), seed, as_settings(overrides), with_file=with_file, is_budget=budget
    )
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out
        results = stack.enter_context(open_results(plan, Path(folder), runs, force))
        fly_missing(plan, results, workers, scheduler)
        tally = Tally(with_every_error(plan, results))
        return Campaign(write_results(plan, results), case_columns(plan, tally, results))


def open_results(plan: Plan, folder: Path, runs: int, force: bool) -> Results:
    cases = runs * len(plan.variants)
    return Results(folder, plan.identity(), cases, force, plan.earlier_inputs)


def check_options(runs: int, workers: int | None, scheduler: str | None) -> None:
    for option, count, most in (("--runs", runs, MOST_RUNS), ("--workers", workers, MOST_WORKERS)):
        if count is not None and not 1 <= count <= most:
            raise InputError(f"the number is from 1 to {most:,}, not {count}", Location(option))
    if scheduler is not None and workers is not None:
        raise InputError("a scheduler has its own workers, so omit this", Location("--workers"))
    if scheduler is not None and not scheduler.strip():
        raise InputError("expected an address, such as tcp://HOST:8786", Location("--scheduler"))


def fly_missing(
    plan: Plan,
    results: Results,
    workers: int | None,
    scheduler: str | None,
    on_case: Callable[[], None] = lambda: None,
    on_idle: Callable[[], None] = lambda: None,
) -> None:
    """Each case is saved as it arrives. `on_idle` is called if the scheduler has no workers."""

    def save(row: Row) -> None:
        results.add(row)
        on_case()

    if missing := list(results.missing()):
        measure = partial(measure_case, plan.nees_interval)
        fly_cases(plan, missing, measure, workers, scheduler, save, on_idle)


def fly_cases(
    plan: Plan,
    numbers: Sequence[int],
    measure: Measure,
    workers: int | None,
    scheduler: str | None,
    on_row: Callable[[Row], None],
    on_idle: Callable[[], None],
) -> None:
    from gpc_exec.campaign.cluster import connected
    from gpc_exec.campaign.dispatch import Dispatcher

    with connected(min(workers or _cores(), len(numbers)), scheduler) as client:
        dispatcher = Dispatcher(client, plan, measure, on_idle)
        if scheduler is not None:
            dispatcher.prepare_workers()
        for row in dispatcher.fly(numbers):
            on_row(row)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
