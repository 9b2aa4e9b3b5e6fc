"""Ask whether a flight is safe, for the command or for a user's program."""

import json
import operator
import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from gpc_exec.campaign.flying import check_options, fly_cases
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.rows import Row
from gpc_exec.results.closest_approach import closest_approach
from gpc_exec.results.result import Result, result_of
from gpc_exec.results.summary import summarise
from gpc_exec.safety.cases import Case, cases_of, rounded_down
from gpc_exec.safety.dispersed import Entries, judge_flight
from gpc_exec.storage.folder_lock import holding_folders
from gpc_exec.storage.safe_writing import claim_folder, write_text
from gpc_exec.surroundings.simulation.builder import simulated_flight
from scenarios.loading.catalogue import DEFAULT_SCENARIO
from scenarios.loading.loader import StrPath, as_settings, load_scenario, user_overrides
from scenarios.quantities.units import duration
from scenarios.schema.keep_out import KeepOut
from scenarios.schema.scenario import DAY
from scenarios.text.errors import InputError, Location, excerpt
from scenarios.text.inputs import noting_inputs

FORMAT = 1
FILES = ("summary.json", "report.html")
_SHORTEST_COAST, _LONGEST_COAST = 60.0, 10 * DAY


@noting_inputs()
@holding_folders()
def assess_safety(
    scenario: StrPath = DEFAULT_SCENARIO,
    *,
    keep_out: str | None = None,
    coast: float | str = "24 h",
    runs: int | None = None,
    seed: int | None = None,
    overrides: Mapping[str, object] | Sequence[str] = (),
    out: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """What `gpc safety --json` prints: where the vehicles drift if a burn is missed or cut off.

    `keep_out` is a radius such as "200 m", or three semi-axes; by default the scenario's own.
    `coast` is in seconds, or has its unit. With `runs`, so many dispersed flights are judged too.
    With a folder `out`, the report is written there. Bad input raises InputError.
    """
    runs, workers = (None if n is None else operator.index(n) for n in (runs, workers))
    study = Study(os.fspath(scenario), keep_out, coast, seed, as_settings(overrides))
    return study.make(runs, workers, scheduler, None if out is None else Path(out), force)


class Study:
    def __init__(
        self,
        scenario: str,
        keep_out: str | None,
        coast: float | str,
        seed: int | None,
        settings: Sequence[str],
        on_compile: Callable[[], None] | None = None,
    ) -> None:
        self._asked, self._seconds = (scenario, seed, settings), _coast_time(coast)
        loaded, source = load_scenario(scenario, *user_overrides(settings, seed=seed))
        self._volume = _volume(keep_out, loaded.expect.keep_out)
        self._options = [
            "--coast",
            str(coast),
            *(["--keep-out", str(keep_out)] if keep_out else []),
        ]
        self._flight = simulated_flight(loaded, source, on_compile)

    def make(
        self,
        runs: int | None,
        workers: int | None,
        scheduler: str | None,
        out: Path | None,
        force: bool,
        on_run: Callable[[int], None] = lambda count: None,
        on_idle: Callable[[], None] = lambda: None,
    ) -> dict[str, Any]:
        """Returns the summary. All the input is checked before anything is flown."""
        if runs is None and (workers, scheduler) != (None, None):
            raise InputError("workers are only for dispersed flights, so give --runs too")
        if runs is not None:
            check_options(runs, workers, scheduler)
        plan = None if runs is None else Plan(*self._asked)
        if out is not None:
            claim_folder(out, FILES, force)

        flight, volume = self._flight, self._volume
        flight.clock.run(flight.surroundings.end)
        result, dispersed = result_of(flight), None
        try:
            cases = list(cases_of(flight, result, volume, self._seconds))
        except ValueError as fault:
            raise InputError(f"this flight cannot be judged: {fault}") from None
        if plan is not None:
            entries = Entries()

            def count(row: Row) -> None:
                entries.add(row)
                on_run(entries.runs)

            judge = partial(judge_flight, volume, self._seconds)
            fly_cases(plan, range(runs or 0), judge, workers, scheduler, count, on_idle)
            dispersed = entries.summary(plan, self._options)
        summary = self._summary(result, cases, dispersed)
        if out is not None:
            from gpc_exec.safety.report import render_report  # Its libraries are slow to load.

            write_text(out / "report.html", render_report(result, volume, cases, summary))
            write_text(out / "summary.json", json.dumps(summary, indent=2) + "\n")
        return summary

    def _summary(
        self, result: Result, cases: Sequence[Case], dispersed: dict[str, Any] | None
    ) -> dict[str, Any]:
        flown, drifts = summarise(result), [case.data() for case in cases]
        deepest = closest_approach(result.history.truth, self._volume)
        assert deepest is not None
        is_safe = deepest.clearance >= 1 and all(drift["safe"] for drift in drifts)
        if dispersed:  # A flight that could not be judged is not known to be safe.
            entries = sum(burn["entries"] for burn in dispersed["burns"])
            is_safe &= not (entries or dispersed["entered"] or dispersed["errors"])
        return {
            "format": FORMAT,
            **{key: flown[key] for key in ("provenance", "scenario", "seed", "target")},
            "keep_out_ft": [round(size, 3) for size in self._volume.semi_axes],
            "coast_s": self._seconds,
            "safe": is_safe,
            "flight": {
                **{key: flown[key] for key in ("outcome", "failures", "warnings")},
                "closest_approach": flown["closest_approach"],
                "clearance": rounded_down(deepest.clearance),
                "safe": deepest.clearance >= 1,
            },
            "worst": min(drifts, key=lambda drift: drift["clearance"]),
            "cases": drifts,
            "dispersed": dispersed,
        }


def _coast_time(written: float | str) -> float:
    try:
        seconds = duration(str(written))
    except ValueError as fault:
        raise InputError(str(fault), Location("--coast")) from None
    if not _SHORTEST_COAST <= seconds <= _LONGEST_COAST:
        limits = f"{_SHORTEST_COAST:g} s to {_LONGEST_COAST / DAY:g} days"
        cause = f"a coast lasts from {limits}, not {seconds:g} s; write, say, {excerpt('24 h')}"
        raise InputError(cause, Location("--coast"))
    return seconds


def _volume(written: str | None, scenarios_own: KeepOut | None) -> KeepOut:
    try:
        volume = scenarios_own if written is None else KeepOut.read(written)
    except ValueError as fault:
        raise InputError(str(fault), Location("--keep-out")) from None
    if volume is None:
        cause = "give the volume's size, such as '200 m', since the scenario has no expect.keep_out"
        raise InputError(cause, Location("--keep-out"))
    return volume
