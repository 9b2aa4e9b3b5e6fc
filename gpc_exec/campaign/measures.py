"""What a campaign keeps of a flight."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from gpc_exec.campaign.corridor import corridor_of, round_step
from gpc_exec.campaign.rows import Row
from gpc_exec.results.capabilities.table import cause_in, reported_in
from gpc_exec.results.history import NavigationError
from gpc_exec.results.navigator import score_navigator
from gpc_exec.results.result import Result
from gpc_exec.results.summary import summarise
from gpc_exec.results.wording import distinct
from principal_functions.numerics.arrays import Array

EXPECTED_NEES = 3.0
"""The mean of χ² with a degree of freedom for each axis."""


def corridor_step(nees_interval: float) -> int:
    """A round number of seconds, which parts the scenario's duration into 200 or fewer."""
    return round_step(nees_interval / 4)


def measure(result: Result, nees_interval: float) -> Row:
    summary = summarise(result)
    row: Row = {key: summary[key] for key in ("outcome", "passed", "digest")}
    row["reason"] = "; ".join(summary["failures"])
    if cause := cause_in(summary):
        row["cause"] = cause
    if summary["warnings"]:
        row["warnings"] = summary["warnings"]
    numbers = {key: summary[key] for key in ("simulated_s", "overruns")}
    if arrival := summary["arrival"]:
        numbers["miss_ft"] = arrival["miss_ft"]
        for axis, at, aim in zip("xyz", arrival["position_ft"], arrival["aim_ft"], strict=True):
            numbers[f"miss_{axis}_ft"] = None if at is None else round(at - aim, 1)
    if closest := summary["closest_approach"]:
        numbers |= {"closest_ft": closest["range_ft"], "closest_speed_fps": closest["speed_fps"]}
    if pounds := _propellant(result, summary):
        numbers["propellant_lb"] = round(pounds, 3)
    if summary["burns"]:
        numbers["total_dv_fps"] = round(sum(math.hypot(*b.dv_lvlh) for b in result.burns), 3)
    for edit in ("accepted", "rejected"):
        numbers[f"marks_{edit}"] = sum(counts[edit] for counts in summary["marks"].values())
    reported = reported_in(summary)
    is_only_handover = (
        any(each.takes_over for each, _ in reported) and not numbers["marks_accepted"]
    )
    if (error := result.history.error) is not None and not is_only_handover:
        nees = normalised_errors(error)
        known = np.isfinite(nees)
        if known.any():
            numbers["nees"] = _brief(nees[known].mean())
            row["nees_by_time"] = _means_by_time(error.time[known] / nees_interval, nees[known])
    numbers |= {f"{role}.calls": part.calls for role, part in result.user_code.items()}
    if (score := score_navigator(result)) is not None:
        numbers["navigator.final_error_ft"] = _brief(math.hypot(*score.error.position[-1]))
        if np.isfinite(nees := normalised_errors(score.error)).any():
            numbers["navigator.nees"] = _brief(float(np.nanmean(nees)))
    for capability, figures in reported:
        measured = {key: x for key, x in figures.items() if key not in capability.unmeasured}
        numbers |= dict(_flattened(capability.key, measured))
    row["measures"] = {name: x for name, x in numbers.items() if x is not None and math.isfinite(x)}

    burns = zip(distinct(burn.name for burn in result.burns), summary["burns"], strict=True)
    row["burns"] = {name: burn["dv_fps"] for name, burn in burns if None not in burn["dv_fps"]}
    aims = zip(distinct(p.name for p in result.waypoints), summary["waypoints"], strict=True)
    row["misses"] = {name: aim["miss_ft"] for name, aim in aims if aim["miss_ft"] is not None}
    row["corridor"] = corridor_of(result, corridor_step(nees_interval))
    return row


def _propellant(result: Result, summary: dict[str, Any]) -> float:
    """Jets count their own use, which takes in the RCS's burns and any phase flown on them."""
    by_jets = [figures.get("propellant_lb", 0.0) for _, figures in reported_in(summary)]
    burns = (burn for burn in result.burns if burn.engine == "OMS" or not result.scenario.jets)
    return float(max(by_jets, default=0.0) + sum(burn.propellant or 0.0 for burn in burns))


def normalised_errors(error: NavigationError) -> Array:
    """eᵀP⁻¹e of relative position for each cycle; NaN where P is no covariance."""
    nees = np.full(len(error.time), np.nan)
    with np.errstate(invalid="ignore"):
        usable = np.linalg.det(error.position_covariance) > 0
    position = error.position[usable]
    weighted = np.linalg.solve(error.position_covariance[usable], position[..., None])[..., 0]
    nees[usable] = (position * weighted).sum(axis=1)
    return nees


def _means_by_time(intervals: Array, values: Array) -> list[float | None]:
    index = np.maximum(intervals, 0).astype(int)
    totals, counts = np.bincount(index, values), np.bincount(index)
    return [_brief(total / n) if n else None for total, n in zip(totals, counts, strict=True)]


def _brief(number: float) -> float:
    return float(f"{number:.4g}")


def _flattened(name: str, value: Any) -> Iterator[tuple[str, float]]:
    if isinstance(value, dict | list | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(f"{name}.{key}", item)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield name, float(value)
