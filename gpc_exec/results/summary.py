"""The flight in brief, as plain data: what summary.json holds."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from compool.codes import FORCED, PROCESSED, REJECTED, STAT
from gpc_exec.flight.telemetry import Waypoint
from gpc_exec.flight.user_code import WHY_IDLE
from gpc_exec.results.capabilities.table import capabilities_of, warnings_in
from gpc_exec.results.closest_approach import Approach, closest_approach
from gpc_exec.results.expectations import failed_expectations, is_expected_failure
from gpc_exec.results.history import Marks, NavigationError
from gpc_exec.results.innovations import judge_replay
from gpc_exec.results.navigation_score import at_ignitions, navigation_warnings, phases
from gpc_exec.results.navigator import score_navigator
from gpc_exec.results.result import Result
from gpc_exec.results.wording import FEET_DIGITS, FPS_DIGITS, distance_of, speed_of
from gpc_exec.scheduler import SECOND
from gpc_exec.storage.provenance import current
from principal_functions.numerics.arrays import Array
from scenarios.setup.model_warnings import model_warnings
from scenarios.text.formatting import clock
from sops.sensors import MARK_KINDS

FORMAT = 1


def summarise(result: Result) -> dict[str, Any]:
    fit = judge_replay(result)
    failures = [*failed_expectations(result), *fit.failures]
    closest = closest_approach(result.history.truth)
    flown = max(result.simulated_s * SECOND, 1)
    return {
        "format": FORMAT,
        "provenance": current().data(),
        "scenario": result.scenario.name,
        "seed": result.scenario.seed,
        "target": result.target_name,
        "start_utc": result.epoch.iso(),
        "outcome": result.outcome,
        "passed": not failures,
        **({"expected_failure": True} if is_expected_failure(result) else {}),
        "failures": failures,
        "warnings": [
            *_collision(result, closest),
            *_idle_code(result),
            *result.task_warnings,
            *_beyond_models(result),
            *_unfinished_burn(result),
            *warnings_in(result.findings),
            *navigation_warnings(result),
            *fit.warnings,
        ],
        "simulated_s": result.simulated_s,
        "wall_s": round(result.wall_s, 4),
        "host_lateness_s": _rounded(result.host_lateness_s, 4),
        "digest": result.digest,
        "burns": [
            {
                "name": burn.name,
                "tig_utc": (result.epoch + burn.tig).iso(),
                "tig_s": _rounded(burn.tig, 3),
                "dv_fps": _all_rounded(burn.dv_lvlh, FPS_DIGITS),
                "engine": burn.engine,
                "residuals_fps": burn.residuals and _all_rounded(burn.residuals, FPS_DIGITS),
                "gained_fps": _rounded(burn.gained, FPS_DIGITS),
                "propellant_lb": _rounded(burn.propellant, 1),
            }
            for burn in result.burns
        ],
        "arrival": result.arrival and _waypoint(result, result.arrival),
        "waypoints": [_waypoint(result, point) for point in result.waypoints],
        "closest_approach": closest and _closest(closest),
        "navigation": _navigation(result),
        "marks": _mark_counts(result.history.marks),
        "overruns": result.overruns,
        "cpu_load": round(sum(process.busy for process in result.processes) / flown, 4),
        "tasks": [
            {
                "name": process.name,
                "priority": process.priority,
                "cycles": process.cycles,
                "load": round(process.busy / flown, 5),
                "preemptions": process.preemptions,
                "overruns": process.overruns,
            }
            for process in result.processes
        ],
        "alarms": [
            {
                "time_s": alarm.time / SECOND,
                "source": alarm.source,
                "message": alarm.message,
                "count": alarm.count,
                "traceback": alarm.traceback,
            }
            for alarm in result.alarms
        ],
        **fit.keys,
        **_user_code(result),
        **result.findings,
    }


def _user_code(result: Result) -> dict[str, dict[str, Any]]:
    keys = {
        role: {"name": part.name, "flown": part.is_flown, "calls": part.calls}
        for role, part in result.user_code.items()
    }
    if result.history.truth is not None and (score := score_navigator(result)):
        keys["navigator"] |= _accuracy(result, score.error)
    return keys


def _closest(approach: Approach) -> dict[str, Any]:
    return {
        "range_ft": _rounded(approach.range, FEET_DIGITS),
        "time_s": _rounded(approach.time, 3),
        "speed_fps": _rounded(approach.speed, FPS_DIGITS),
    }


def _collision(result: Result, closest: Approach | None) -> list[str]:
    """Outside a docking the vehicles are points, and would fly on through each other."""
    is_docking = any(each.docks for each in capabilities_of(result.scenario))
    if closest is None or is_docking or closest.range >= result.target_radius:
        return []
    return [
        f"the vehicles may have collided: at {clock(closest.time)} their centres were "
        f"{distance_of(closest.range)} apart, at {speed_of(closest.speed)}, and the target's "
        f"radius is taken as {distance_of(result.target_radius)} (target.radius)"
    ]


def _idle_code(result: Result) -> list[str]:
    """Otherwise the Shuttle's results would pass for the user's. Code that failed was called."""
    if any(alarm.traceback for alarm in result.alarms):
        return []
    return [
        f"your {role}, {part.name}, was never called, because {WHY_IDLE[role]}"
        for role, part in result.user_code.items()
        if not part.calls
    ]


def _beyond_models(result: Result) -> list[str]:
    """Someone else's tracking has no truth, and owes nothing to our world's settings."""
    if (
        (truth := result.history.truth) is None
        or not len(truth.time)
        or "tracking" in result.findings
    ):
        return []
    start, span = result.epoch + float(truth.time[0]), float(truth.time[-1] - truth.time[0])
    sets = [burn.target_set for burn in result.burns]
    return model_warnings(result.scenario, result.iloads, truth.target[0], start, span, sets)


def _unfinished_burn(result: Result) -> list[str]:
    """The table of burns gives the whole velocity change that was asked for."""
    unfinished = (burn.name for burn in result.burns[-1:] if burn.residuals is None)
    return [f"the flight ended during {name}, so only part of it was flown" for name in unfinished]


def _waypoint(result: Result, point: Waypoint) -> dict[str, Any]:
    return {
        "name": point.name,
        "utc": (result.epoch + point.time).iso(),
        "position_ft": _all_rounded(point.position, FEET_DIGITS),
        "aim_ft": _all_rounded(point.aim, FEET_DIGITS),
        "miss_ft": _rounded(math.dist(point.position, point.aim), FEET_DIGITS),
    }


def _accuracy(result: Result, error: NavigationError) -> dict[str, Any]:
    """The figures that the Shuttle's filter and a user's navigator both have."""
    converged, within = result.history.radar_converged_at(), None
    has_sigma = ~np.isnan(error.position_covariance[:, 0, 0])  # A user's navigator may give none.
    if converged is not None and (after := has_sigma & (error.time >= converged)).any():
        inside = np.abs(error.position) <= 3 * error.position_sigma
        within = _all_rounded(inside[after].mean(axis=0), 4)
    return {
        **_final_time(result, error.time),
        "final_error_ft": _all_rounded(error.position[-1], 1),
        "final_sigma_ft": _all_rounded(error.position_sigma[-1], 1),
        "within_3_sigma": within,
    }


def _navigation(result: Result) -> dict[str, Any] | None:
    if (error := result.history.error) is None:
        return None
    return {
        **_accuracy(result, error),
        "error_over_sigma": [
            {
                "phase": phase.name,
                "from_s": _rounded(phase.start, 3),
                "to_s": _rounded(phase.end, 3),
                "position": _all_rounded(phase.position, 3),
                "velocity": _all_rounded(phase.velocity, 3),
            }
            for phase in phases(result)
        ],
        "guidance": _guidance(result),
    }


def _guidance(result: Result) -> dict[str, Any] | None:
    if (error := result.history.guidance_error) is None:
        return None
    return {
        **_final_time(result, error.time),
        "final_error_ft": _all_rounded(error.position[-1], FEET_DIGITS),
        "final_error_fps": _all_rounded(error.velocity[-1], FPS_DIGITS),
        "at_burns": [
            {"name": moment.name, "error_ft": _all_rounded(moment.guidance, FEET_DIGITS)}
            for moment in at_ignitions(result)
        ],
    }


def _final_time(result: Result, times: Array) -> dict[str, Any]:
    """Rendezvous navigation may have stopped long before the flight did."""
    last = float(times[-1])
    return {"final_time_s": _rounded(last, 3), "final_utc": (result.epoch + last).iso()}


def _mark_counts(marks: Marks) -> dict[str, dict[str, int]]:
    counts = {}
    for kind, (slot, source, *_) in MARK_KINDS.items():
        edits = marks.edit[slice(None) if source is None else marks.angle_source == source, slot]
        counts[kind] = {
            "accepted": int(np.isin(edits, (PROCESSED, FORCED)).sum()),
            "rejected": int((edits == REJECTED).sum()),
            "inhibited": int((edits == STAT).sum()),
        }
    return counts


def _rounded(number: float | None, digits: int) -> float | None:
    """JSON has no NaN, so a ruined number is null."""
    return (
        None if number is None or not math.isfinite(number) else round(float(number), digits) + 0.0
    )


def _all_rounded(numbers: Iterable[float], digits: int) -> list[float | None]:
    return [_rounded(number, digits) for number in numbers]
