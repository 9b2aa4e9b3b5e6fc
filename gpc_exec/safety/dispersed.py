"""The same question over a scenario's dispersions: how often does each burn's drift enter?"""

import shlex
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.rows import ERROR, Row
from gpc_exec.flight.flight import Flight
from gpc_exec.results.closest_approach import closest_approach
from gpc_exec.results.expectations import failed_expectations
from gpc_exec.results.result import result_of
from gpc_exec.safety.cases import FLOWN, MISSED, cases_of
from scenarios.schema.keep_out import KeepOut

CONFIDENCE = 0.95
WAYS = ("missed", "cut_off", "flown")


def judge_flight(volume: KeepOut, seconds: float, flight: Flight) -> Row:
    """What a worker makes of one dispersed flight."""
    result = result_of(flight)
    flown = closest_approach(result.history.truth, volume)
    return {
        "outcome": result.outcome,
        "passed": not failed_expectations(result),
        "enters": flown is not None and flown.clearance < 1,
        "drifts": [case.data() for case in cases_of(flight, result, volume, seconds)],
    }


def upper_bound(entries: int, runs: int) -> float:
    """Of a probability: the exact one-sided bound of Clopper and Pearson."""
    from scipy.special import betaincinv  # It is slow to load, and workers have no need of it.

    return float(betaincinv(entries + 1, runs - entries, CONFIDENCE)) if entries < runs else 1.0


class Entries:
    """Counts the rows as they arrive, in any order, and keeps only the worst drift of each burn."""

    def __init__(self) -> None:
        self.runs = 0
        self._flights = Counter[str]()
        self._first_error: tuple[int, str] | None = None
        self._counts = defaultdict[str, Counter[str]](Counter)
        self._worst: dict[str, tuple[float, int, dict[str, Any]]] = {}

    def add(self, row: Row) -> None:
        self.runs += 1
        if row["outcome"] == ERROR:
            self._flights["errors"] += 1
            self._first_error = min(filter(None, [self._first_error, (row["case"], row["reason"])]))
            return
        self._flights.update(failed=int(not row["passed"]), entered=int(row["enters"]))
        marks = defaultdict[str, set[str]](lambda: {"runs"})
        for drift in row["drifts"]:
            burn, way = drift["burn"], {MISSED: "missed", FLOWN: "flown"}.get(drift["fraction"])
            marks[burn] |= set() if drift["safe"] else {"entries", way or "cut_off"}
            ranked = drift["clearance"], row["case"], drift
            self._worst[burn] = min(self._worst.get(burn, ranked), ranked, key=lambda x: x[:2])
        for burn, marked in marks.items():
            self._counts[burn].update(marked)

    def summary(self, plan: Plan, options: Sequence[str]) -> dict[str, Any]:
        """`options` are those of the command that asks the same of one flight."""
        first = self._first_error
        burns = sorted(self._worst, key=lambda burn: (self._worst[burn][2]["start_s"], burn))
        return {
            "runs": self.runs,
            "confidence": CONFIDENCE,
            **{key: self._flights[key] for key in ("entered", "failed", "errors")},
            "first_error": first and {"case": first[0], "reason": first[1]},
            "burns": [self._burn(burn, plan, options) for burn in burns],
        }

    def _burn(self, burn: str, plan: Plan, options: Sequence[str]) -> dict[str, Any]:
        counts, (_, number, drift) = self._counts[burn], self._worst[burn]
        runs, entries = counts["runs"], counts["entries"]
        command = f"{plan.command('safety', plan.case(number))} {shlex.join(options)}"
        return {
            "burn": burn,
            "runs": runs,
            "entries": entries,
            "probability": round(entries / runs, 6),
            "upper_bound": round(upper_bound(entries, runs), 6),
            "entries_if": {way: counts[way] for way in WAYS},
            "worst": {"case": number, **drift, "command": command},
        }
