"""What a reader must learn first of a flight or a plan. Reports and the terminal open with it."""

from collections.abc import Mapping
from typing import Any

from gpc_exec.results.capabilities.table import cause_in
from gpc_exec.results.pages.parts import News, Tone
from gpc_exec.results.wording import SUCCESSES, failure_title, outcome_title
from scenarios.text.formatting import clock


def news_of(summary: Mapping[str, Any]) -> News:
    outcome, log = summary["outcome"], summary.get("log", {})
    title, failures = outcome_title(outcome), [*summary["failures"]]
    warnings = [*summary["warnings"], *summary.get("tracking", {}).get("notes", ())]
    # A replay's own failures say only whether it matched, so the flight's come from its log.
    recorded = (failure for failure in log.get("failures", ()) if failure not in failures)
    failures += [f"in the recorded flight, {failure}" for failure in recorded]
    # A replay that has parted from its log did not earn the outcome that the log has.
    is_earned = outcome in SUCCESSES and summary.get("identical", True)
    tone: Tone = "good" if is_earned else "bad" if failure_title(outcome) else "neutral"
    if summary.get("expected_failure"):
        title, tone = f"{title}, as expected", "warning"
    if log and not log["whole"]:
        reach = f"Its {log['chunks']} whole chunks reach {log['until_s']:g} s"
        warnings.append(f"the log is cut short. {reach}, and the replay ends there")
    elif log and is_earned and not log["judged"]:
        warnings.append("an earlier release made this log, and did not record whether it passed")
    if "tracking" in summary or summary.get("first_divergence"):  # Nothing judges their alarms.
        alarms = (alarm for alarm in summary["alarms"] if not alarm["traceback"])
        warnings += [f"alarm at {clock(a['time_s'])}: {a['message']}" for a in alarms]
    cause = cause_in(summary)
    is_told = cause is None or any(cause in failure for failure in failures)
    return News(title, tone, failures, warnings, None if is_told else cause, _comparison(summary))


def plan_news(summary: Mapping[str, Any]) -> News:
    return News("Planned", "good", warnings=summary["notes"])


def transfer_news(summary: Mapping[str, Any]) -> News:
    if not summary["solved"]:
        return News("No solution", "bad", cause=summary["failure"])
    return News("Solved", "good", warnings=summary["warnings"])


def _comparison(summary: Mapping[str, Any]) -> str | None:
    if "log" not in summary:
        return None
    if summary["first_divergence"]:
        return "Differs from the log"
    return "Identical to the log" if summary["identical"] else "Not wholly compared with the log"
