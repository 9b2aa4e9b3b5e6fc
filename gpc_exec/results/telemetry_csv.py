"""telemetry.csv: a row for each navigation cycle. A value that does not exist is left empty."""

from collections.abc import Iterator, Sequence

import numpy as np

from gpc_exec.results.history import History, NavigationError
from gpc_exec.results.navigator import score_navigator
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array

_SLOTS = ("angle1", "angle2", "range", "range_rate")
_SLOT_UNITS = ("angle1_rad", "angle2_rad", "range_ft", "range_rate_fps")

Group = tuple[str, Sequence[str], Array, Array, str]
"""A pattern for the names, what fills it, the rows' times, their values, and their format."""


def telemetry_csv(result: Result) -> str:
    time = result.history.navigated.time
    columns = {"time_s": [f"{t:.2f}" for t in time], "utc": result.epoch.isos(time, 3)}
    for name, values, style in _columns(result):
        columns[name] = ["" if x != x else format(x, style) for x in values.tolist()]
    rows = (columns, *zip(*columns.values(), strict=True))
    return "".join(",".join(row) + "\n" for row in rows)


def telemetry_columns(result: Result) -> dict[str, Array]:
    """Its columns after the two of time, unrounded, with NaN for a value that does not exist."""
    return {name: values for name, values, _ in _columns(result)}


def _columns(result: Result) -> Iterator[tuple[str, Array, str]]:
    time = result.history.navigated.time
    for pattern, parts, times, values, style in (*_groups(result.history), *_navigator(result)):
        filled = np.full((len(time), len(parts)), np.nan)
        filled[np.searchsorted(time, times)] = values.reshape(len(times), len(parts))
        for part, column in zip(parts, filled.T, strict=True):
            yield pattern.format(part), column, style


def _navigator(result: Result) -> Iterator[Group]:
    """A user's navigator has the columns that the Shuttle's filter has, under its own prefix."""
    if (score := score_navigator(result)) is None:
        return
    (time, orbiter, target), error = score
    groups = [
        ("{}_ft", "xyz", time, score.estimates.relative_position(), ".2f"),
        *_errors(error),
        *_states("orbiter", time, orbiter),
        *_states("target", time, target),
    ]
    for pattern, parts, times, values, style in groups:
        if result.history.truth is not None or not pattern.startswith("error"):
            yield f"navigator_{pattern}", parts, times, values, style


def _groups(history: History) -> Iterator[Group]:
    navigated, known, marks = history.navigated, history.in_rendezvous, history.marks
    time, tracked = navigated.time, navigated.time[known]
    yield "{}", ["major_mode"], time, history.columns["MM_CODE"], ".0f"
    yield "{}", ["filtered"], tracked, history.columns["DID_SV_SOURCE_FOR_UPP"][known], ".0f"
    yield "nav_{}_ft", "xyz", tracked, navigated.relative_position()[known], ".2f"
    if history.truth is not None and len(time):
        yield "true_{}_ft", "xyz", time, history.truth.at(time).relative_position(), ".2f"
    if (error := history.error) is not None:
        yield from _errors(error)

    yield "{}", ["angle_source"], marks.time, marks.angle_source.astype(float), ".0f"
    yield "edit_{}", _SLOTS, marks.time, marks.edit.astype(float), ".0f"
    yield "residual_{}", _SLOT_UNITS, marks.time, marks.residual, ".5g"
    yield "ratio_{}", _SLOTS, marks.time, marks.ratio, ".3f"
    yield "bias_{}", _SLOT_UNITS, tracked, history.columns["SENSOR_BIAS"][known], ".5g"

    yield from _states("orbiter", time, navigated.orbiter)
    yield from _states("target", tracked, navigated.target[known])
    if (guidance := history.guidance_error) is not None:
        yield "guidance_error_{}_ft", "xyz", guidance.cycle, guidance.position, ".2f"
        yield "guidance_error_v{}_fps", "xyz", guidance.cycle, guidance.velocity, ".4f"


def _errors(error: NavigationError) -> Iterator[Group]:
    yield "error_{}_ft", "xyz", error.time, error.position, ".2f"
    yield "sigma_{}_ft", "xyz", error.time, error.position_sigma, ".2f"
    yield "error_v{}_fps", "xyz", error.time, error.velocity, ".4f"
    yield "sigma_v{}_fps", "xyz", error.time, error.velocity_sigma, ".4f"


def _states(name: str, times: Array, states: Array) -> Iterator[Group]:
    yield name + "_m50_{}_ft", "xyz", times, states[:, :3], ".3f"
    yield name + "_m50_v{}_fps", "xyz", times, states[:, 3:], ".6f"
