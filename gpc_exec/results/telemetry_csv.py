"""telemetry.csv: a row for each navigation cycle. A value that does not exist is left empty."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gpc_exec.flight.traces import Samples
from gpc_exec.results.history import History, NavigationError
from gpc_exec.results.navigator import score_navigator
from gpc_exec.results.result import Result
from gpc_exec.results.stretches import stretches
from gpc_exec.results.telemetry_columns import COLUMN_GROUPS, NAVIGATOR_GROUPS
from gpc_exec.results.traced_columns import traced_heading, traced_rows
from principal_functions.numerics.arrays import Array

Rows = tuple[Array, Array]
"""The times at which a group of columns has values, and those values."""


def telemetry_csv(result: Result) -> str:
    return "".join(_text(result))


def write_telemetry_csv(path: Path, result: Result, traced: Sequence[Samples] = ()) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(_text(result, traced))


def telemetry_columns(result: Result) -> dict[str, Array]:
    """Its columns after the two of time, unrounded, with NaN for a value that does not exist."""
    groups = _groups(result)
    names = [name for group in groups for name in group.names]
    filled = _filled(groups, result.history.navigated.time)
    return dict(zip(names, filled.T, strict=True))


class _Group(NamedTuple):
    names: list[str]
    style: str
    times: Array
    values: Array


def _text(result: Result, traced: Sequence[Samples] = ()) -> Iterator[str]:
    time, groups = result.history.navigated.time, _groups(result)
    names = ["time_s", "utc", *(name for group in groups for name in group.names)]
    yield ",".join(names) + traced_heading(traced) + "\n"
    layout = "%.2f,%s" + "".join(f",%{group.style}" * len(group.names) for group in groups)
    for part in stretches(len(time)):
        seconds = time[part]
        filled = _filled(groups, seconds)
        rows = zip(seconds.tolist(), result.epoch.isos(seconds, 3), filled, strict=True)
        for (t, utc, row), more in zip(rows, traced_rows(traced, seconds), strict=True):
            yield (layout % (t, utc, *row.tolist())).replace("nan", "") + more + "\n"


def _groups(result: Result) -> list[_Group]:
    found = []
    for prefix, groups in (("", _shuttle(result.history)), ("navigator_", _navigator(result))):
        for key, (times, values) in groups.items():
            group = (NAVIGATOR_GROUPS if prefix else COLUMN_GROUPS)[key]
            names = [prefix + name for name in group.names]
            found.append(_Group(names, group.style, times, values.reshape(len(times), len(names))))
    return found


def _filled(groups: list[_Group], time: Array) -> Array:
    """The rows of the file at these of its times."""
    blocks = [np.full((len(time), len(group.names)), np.nan) for group in groups]
    for block, (_, _, times, values) in zip(blocks, groups, strict=True):
        if len(time):
            part = slice(np.searchsorted(times, time[0]), np.searchsorted(times, time[-1], "right"))
            block[np.searchsorted(time, times[part])] = values[part]
    return np.hstack(blocks)


def _navigator(result: Result) -> dict[str, Rows]:
    if (score := score_navigator(result)) is None:
        return {}
    (time, orbiter, target), has_truth = score.estimates, result.history.truth is not None
    errors = _errors(score.error)
    return {
        "navigated": (time, score.estimates.relative_position()),
        **{key: rows for key, rows in errors.items() if has_truth or key.endswith("sigma")},
        **_states("orbiter", time, orbiter),
        **_states("target", time, target),
    }


def _shuttle(history: History) -> dict[str, Rows]:
    navigated, known, marks = history.navigated, history.in_rendezvous, history.marks
    time, tracked = navigated.time, navigated.time[known]
    groups = {
        "major mode": (time, history.columns["MM_CODE"]),
        "filtered": (tracked, history.columns["DID_SV_SOURCE_FOR_UPP"][known]),
        "navigated": (tracked, navigated.relative_position()[known]),
    }
    if history.truth is not None and len(time):
        groups["true"] = time, history.truth.at(time).relative_position()
    if history.error is not None:
        groups |= _errors(history.error)
    elif known.any():
        own = _errors(history.error_from(navigated))
        groups |= {key: rows for key, rows in own.items() if key.endswith("sigma")}
    groups |= {
        "angle source": (marks.time, marks.angle_source.astype(float)),
        "edit": (marks.time, marks.edit.astype(float)),
        "residual": (marks.time, marks.residual),
        "ratio": (marks.time, marks.ratio),
        "bias": (tracked, history.columns["SENSOR_BIAS"][known]),
        **_states("orbiter", time, navigated.orbiter),
        **_states("target", tracked, navigated.target[known]),
    }
    if history.bias_sigma is not None:
        groups["bias sigma"] = tracked, history.bias_sigma[known]
    if (guidance := history.guidance_error) is not None:
        groups["guidance position error"] = guidance.cycle, guidance.position
        groups["guidance velocity error"] = guidance.cycle, guidance.velocity
    return groups


def _errors(error: NavigationError) -> dict[str, Rows]:
    return {
        "position error": (error.time, error.position),
        "position sigma": (error.time, error.position_sigma),
        "velocity error": (error.time, error.velocity),
        "velocity sigma": (error.time, error.velocity_sigma),
    }


def _states(name: str, times: Array, states: Array) -> dict[str, Rows]:
    return {f"{name} position": (times, states[:, :3]), f"{name} velocity": (times, states[:, 3:])}
