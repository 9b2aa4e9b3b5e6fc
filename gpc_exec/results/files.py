"""Write a flight's results: the files of `--out`."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from gpc_exec.flight.traces import Samples
from gpc_exec.results.columns import write_csv
from gpc_exec.results.innovations import innovation_columns
from gpc_exec.results.result import Result
from gpc_exec.results.summary import summarise
from gpc_exec.results.telemetry_csv import write_telemetry_csv
from gpc_exec.storage.log.encoding import FILE_NAME
from gpc_exec.storage.safe_writing import claim_folder, remove, write_text, write_whole
from scenarios.formats.ephemerides import write_oem

FLIGHT_FILES = (
    *("summary.json", "report.html", "telemetry.csv", "innovations.csv", FILE_NAME),
    *("orbiter.oem", "target.oem", "orbiter_truth.oem", "target_truth.oem"),
)


def clear_for_flight(folder: Path, force: bool) -> None:
    """Claim a folder. What is to be overwritten goes first, lest a kill leave two flights mixed."""
    claim_folder(folder, FLIGHT_FILES, force)
    remove(folder / name for name in FLIGHT_FILES)


def write_results(
    result: Result, folder: Path, already: list[Path], traced: Sequence[Samples] = ()
) -> list[Path]:
    """Fill a folder that has been claimed, and that has the flight's log `already`, if any."""
    from gpc_exec.results.report.page import render_report  # Its libraries are slow to load.

    written = [
        *already,
        write_text(folder / "summary.json", json.dumps(summarise(result), indent=2) + "\n"),
        write_whole(
            folder / "telemetry.csv", partial(write_telemetry_csv, result=result, traced=traced)
        ),
        *_write_ephemerides(result, folder),
        write_text(folder / "report.html", render_report(result)),
    ]
    if result.is_replay:
        marks = partial(write_csv, columns=innovation_columns(result))
        written.append(write_whole(folder / "innovations.csv", marks))
    # An earlier save of this flight may have had files that this one has not.
    remove(folder / name for name in FLIGHT_FILES if folder / name not in written)
    return written


def _write_ephemerides(result: Result, folder: Path) -> list[Path]:
    history, target = result.history, result.target_name
    navigated, truth, known = history.navigated, history.truth, history.in_rendezvous
    files = {
        "orbiter.oem": ("ORBITER", navigated.time, navigated.orbiter, "As navigated"),
        "target.oem": (target, navigated.time[known], navigated.target[known], "As navigated"),
    }
    if truth is not None:
        files["orbiter_truth.oem"] = "ORBITER", truth.time, truth.orbiter, "Simulated truth"
        files["target_truth.oem"] = target, truth.time, truth.target, "Simulated truth"
    return [
        write_whole(
            folder / file,
            partial(
                write_oem, name=name, start=result.epoch, seconds=times, states=states, comment=note
            ),
        )
        for file, (name, times, states, note) in files.items()
        if len(times) and np.isfinite(states).all()
    ]
