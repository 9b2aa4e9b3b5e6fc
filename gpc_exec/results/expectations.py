"""Judge a flight by its scenario's `expect:` block."""

import math

from gpc_exec.results.capabilities.table import capabilities_of, cause_in
from gpc_exec.results.closest_approach import closest_approach
from gpc_exec.results.result import Result
from gpc_exec.results.wording import SUCCESSES, burn_size, distance_of, spaced, speed_of
from gpc_exec.scheduler.history import OVERRUN
from gpc_exec.surroundings.model_limits import OUTSIDE_MODELS
from scenarios.text.formatting import clock
from scenarios.text.measures import converted, stated


def failed_expectations(result: Result) -> list[str]:
    """Each way in which the flight fell short. One that was cut short is judged only so far."""
    faults = [f"{a.source} failed with {a.message}" for a in result.alarms if a.traceback]
    if result.outcome == OUTSIDE_MODELS and "log" not in result.findings:
        # No scenario can expect this. The replay of such a flight's log is judged by the log.
        faults.insert(
            0, f"at {clock(result.simulated_s)} {result.findings[OUTSIDE_MODELS]['cause']}"
        )
    return faults + ([] if result.is_replay else _unexpected(result)) + result.shortfalls


def _unexpected(result: Result) -> list[str]:
    expect, is_over = result.scenario.expect, result.outcome not in ("stopped", OUTSIDE_MODELS)
    failures = _trespass(result)
    for alarm in result.alarms:
        if alarm.traceback or alarm.kind == OVERRUN:  # `expect.overruns` judges those.
            continue
        if not alarm.message.startswith(tuple(expect.allowed_alarms)):
            failures.append(f"unexpected alarm: {alarm.message}")
    if result.overruns > expect.overruns:
        late = ", ".join(f"{p.name} {p.overruns}" for p in result.processes if p.overruns)
        failures.append(f"{result.overruns} overruns ({late}), over the {expect.overruns} allowed")

    if is_over and (wrong := _wrong_outcome(result)):
        cause = cause_in(result.findings)
        failures.append(f"{wrong}: {cause}" if cause else wrong)
    for capability in capabilities_of(result.scenario):
        failures += capability.failures(result)
    if "missed" not in (expect.outcome or ()):
        for point in result.waypoints:
            if not (miss := math.dist(point.position, point.aim)) <= expect.miss:
                allowed = stated(expect.miss, "ft", ",.9g")
                failures.append(f"{point.name} missed by {distance_of(miss)}, over {allowed}")

    for name, limits in expect.burns.items():
        sizes = [burn_size(burn.dv_lvlh) for burn in result.burns if burn.name == name]
        if limits is None:
            continue
        if is_over and not sizes:
            failures.append(f"{name} was not flown")
        span = f"{converted(limits[0], 'ft/s'):g} to {stated(limits[1], 'ft/s')}"
        failures += [
            f"{name} was {speed_of(size)}, outside {span}"
            for size in sizes
            if not limits[0] <= size <= limits[1]
        ]
    return failures


def _trespass(result: Result) -> list[str]:
    volume = result.scenario.expect.keep_out
    deepest = closest_approach(result.history.truth, volume) if volume else None
    if deepest is None or deepest.clearance >= 1:
        return []
    where = f"at {clock(deepest.time)} it was {distance_of(deepest.range)} from the target's centre"
    return [f"the Orbiter entered the {volume}: {where}"]


def _wrong_outcome(result: Result) -> str | None:
    outcome, expected = result.outcome, result.scenario.expect.outcome
    if outcome in (expected or (*SUCCESSES, "missed")):  # A miss is told by its aim point.
        return None
    if expected:
        return spaced(f"the outcome was {outcome}, not {' or '.join(expected)}")
    if outcome == "timeout":
        return "the time ran out before the crew ended the flight"
    return f"the outcome was {spaced(outcome)}"


def is_expected_failure(result: Result) -> bool:
    expected = result.scenario.expect.outcome or ()
    return result.outcome not in SUCCESSES and result.outcome in expected
