"""How the flight ended, and its figures in brief."""

import math
from collections.abc import Iterator

from gpc_exec.results.capabilities.table import reported_in
from gpc_exec.results.pages.parts import Fact, Header, Json, Tone
from gpc_exec.results.result import Result
from gpc_exec.results.summary import FEET_DIGITS, summarise
from scenarios.text.formatting import clock, counted, fixed, percent

_VERDICTS = {
    "stopped": "Stopped early",
    "timeout": "Out of time",
    "outside_models": "Left what the models cover",
}
_CAUSES = {
    "what_if": "at most, with other I-loads or code",
    "release": "at most; the release differs",
    "rounding": "at most; another platform's rounding",
    "user_tasks": "at most; the flight ran tasks of your own",
    "unknown": "at most",
}


def header(result: Result) -> Header:
    summary = summarise(result)
    verdict = _VERDICTS.get(result.outcome, result.outcome.replace("_", " ").capitalize())
    tone: Tone = "neutral" if result.outcome == "stopped" else "good"
    if "log" in summary:
        verdict = "Differs from the log" if summary["first_divergence"] else "Not wholly compared"
        verdict = "Identical to the log" if summary["identical"] else verdict
        tone = "good" if summary["identical"] and summary["log"]["whole"] else "neutral"
    if failures := summary["failures"]:
        verdict, tone = f"{verdict}, with {counted(len(failures), 'failure')}", "bad"
    return Header(
        "Replay report" if result.is_replay else "Flight report",
        result.scenario.name,
        result.scenario.description,
        verdict,
        tone,
        [*_replay_facts(summary), *_facts(result, summary)],
        failures,
        small_print=[
            Fact("Target", result.target_name),
            Fact("Start", result.epoch.iso(digits=0).replace("T", " ") + " UTC"),
            *([] if "tracking" in summary else [Fact("Seed", str(result.scenario.seed))]),
            Fact("Release", summary["provenance"]["release"]),
            Fact("Digest", result.digest[:16]),
        ],
    )


def _replay_facts(summary: Json) -> Iterator[Fact]:
    if parting := summary.get("first_divergence"):
        where = f"cycle {parting['cycle']:,}, in {parting['variable']}"
        name = "What-if first differs" if summary["log"]["what_if"] else "First differs"
        yield Fact(name, clock(parting["time_s"]), where)
    if (size := summary.get("difference")) and size["position_ft"] is not None:
        yield Fact("Navigation differs by", f"{size['position_ft']:.3g} ft", _CAUSES[size["cause"]])
    if (log := summary.get("log")) and not log["whole"]:
        chunks = counted(log["chunks"], "whole chunk")
        yield Fact("The log is cut short", clock(log["until_s"]), f"the end of its {chunks}")
    if tracking := summary.get("tracking"):
        rest = f"{tracking['rejected']:,} rejected, {tracking['skipped']:,} skipped"
        yield Fact("Samples used", f"{tracking['used']:,} of {tracking['read']:,}", rest)


def _facts(result: Result, summary: Json) -> Iterator[Fact]:
    for role, part in result.user_code.items():
        yield Fact(f"Your {role}", "Flown" if part.is_flown else "In shadow", part.name)
    if (arrival := result.arrival) is not None:
        miss = round(math.dist(arrival.position, arrival.aim), FEET_DIGITS)
        allowed = result.scenario.expect.miss
        yield Fact("From the aim point", f"{fixed(miss)} ft", f"{fixed(allowed)} ft allowed")
    for capability, figures in reported_in(summary):
        yield from capability.facts(figures)
    yield Fact("Flight time", clock(result.simulated_s), f"flown in {fixed(result.wall_s, 1)} s")
    if result.burns:
        total = sum(math.hypot(*burn.dv_lvlh) for burn in result.burns)
        yield Fact(
            "Total ΔV", f"{fixed(total, 1)} ft/s", f"in {counted(len(result.burns), 'burn')}"
        )
    used, rejected = (
        sum(counts[edit] for counts in summary["marks"].values())
        for edit in ("accepted", "rejected")
    )
    if used or rejected:
        yield Fact("Marks used", fixed(used), f"{fixed(rejected)} rejected")
    yield Fact("CPU load", percent(summary["cpu_load"]), counted(result.overruns, "overrun"))
