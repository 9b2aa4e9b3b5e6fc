"""Judge a flight by its scenario's `expect:` block."""

import math

from gpc_exec.results.capabilities.table import capabilities_of
from gpc_exec.results.result import Result
from gpc_exec.surroundings.model_limits import OUTSIDE_MODELS
from scenarios.text.formatting import clock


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
    failures = []
    for alarm in result.alarms:
        if not alarm.traceback and not alarm.message.startswith(tuple(expect.allowed_alarms)):
            failures.append(f"unexpected alarm: {alarm.message}")
    if result.overruns > expect.overruns:
        late = ", ".join(f"{p.name} {p.overruns}" for p in result.processes if p.overruns)
        failures.append(f"{result.overruns} overruns ({late}), over the {expect.overruns} allowed")

    if is_over and expect.outcome and result.outcome not in expect.outcome:
        failures.append(f"the outcome was {result.outcome}, not {' or '.join(expect.outcome)}")
    elif result.outcome == "timeout" and not expect.outcome:
        failures.append("the time ran out before the crew ended the flight")
    for capability in capabilities_of(result.scenario):
        failures += capability.failures(result)
    if "missed" not in (expect.outcome or ()):
        for point in result.waypoints:
            if not (miss := math.dist(point.position, point.aim)) <= expect.miss:
                failures.append(f"{point.name} missed by {miss:,.0f} ft, over {expect.miss:,g} ft")

    for name, limits in expect.burns.items():
        sizes = [math.hypot(*burn.dv_lvlh) for burn in result.burns if burn.name == name]
        if limits is None:
            continue
        if is_over and not sizes:
            failures.append(f"{name} was not flown")
        failures += [
            f"{name} was {size:.2f} ft/s, outside {limits[0]:g} to {limits[1]:g} ft/s"
            for size in sizes
            if not limits[0] <= size <= limits[1]
        ]
    return failures
