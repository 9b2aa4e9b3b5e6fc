"""A campaign in brief, from one pass over its rows."""

import bisect
import hashlib
import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gpc_exec.campaign.corridor import Corridor, places
from gpc_exec.campaign.measures import EXPECTED_NEES
from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.rows import ERROR, Row
from gpc_exec.campaign.titles import as_typed, value_text
from gpc_exec.campaign.worker import build
from gpc_exec.results.capabilities.table import CAPABILITIES
from gpc_exec.results.wording import SUCCESSES
from gpc_exec.storage.provenance import Provenance, current

FORMAT = 1
WORST_CASES = 10
MOST_PLOTTED = 2000
ENOUGH_FOR_PERCENTILE = 299
"""The fewest cases whose largest exceeds the true 99th percentile with 95% confidence."""
_MOST_WARNINGS, _WARNING_WORDS = 20, 5

RANKINGS = {
    f"{each.key}.{each.ranking.figure}": each.ranking for each in CAPABILITIES if each.ranking
}
"""By measure. A case that has one of these is ranked by it, in place of its miss."""


class Tally:
    """It keeps each measure's numbers, for percentiles, but only a bounded number of rows."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.runs = self.passed = self.expected_failures = 0
        self.outcomes = Counter[str]()
        self.measures: dict[str, array[float]] = defaultdict(lambda: array("d"))
        self.burns: dict[str, array[float]] = defaultdict(lambda: array("d"))
        """Each burn's X, Y and Z, case after case."""
        self.misses: dict[str, array[float]] = defaultdict(lambda: array("d"))
        """By aim point."""
        self.corridor = Corridor()
        self.nearest = math.inf, -1
        """The least closest approach, and its case."""
        self.worst: list[Row] = []
        self.plotted: list[Row] = []
        """The first cases, and as many again of the later ones that failed."""
        self._warned: dict[str, tuple[int, int, str]] = {}
        """For each kind of warning: how many cases had it, the first of them, and its text."""
        self._nees_totals: dict[int, float] = defaultdict(float)
        self._nees_counts = Counter[int]()
        self._digest = hashlib.sha256()
        for row in rows:
            self._add(row)

    @property
    def digest(self) -> str:
        return self._digest.hexdigest()

    def nees_by_time(self) -> dict[int, float]:
        """The mean over the cases, for each interval that at least a tenth of them reach."""
        enough = max(self._nees_counts.values(), default=0) / 10
        counts = sorted(self._nees_counts.items())
        return {index: self._nees_totals[index] / n for index, n in counts if n >= enough}

    def warnings(self) -> list[str]:
        lines = []
        for count, case, text in sorted(self._warned.values(), reverse=True):
            cases = "all cases" if count == self.runs else f"{count:,} of {self.runs:,} cases"
            lines.append(
                f"in {cases} {text}" + (f" (as in case {case})" if count > 1 else f" (case {case})")
            )
        return lines

    def _add_warnings(self, row: Row) -> None:
        """Those of a kind begin with the same words, and differ in their figures."""
        for kind, text in {_opening(text): text for text in row.get("warnings", ())}.items():
            if kind in self._warned or len(self._warned) < _MOST_WARNINGS:
                count, case, first = self._warned.get(kind, (0, row["case"], text))
                self._warned[kind] = count + 1, case, first

    def _add(self, row: Row) -> None:
        self.runs += 1
        self.passed += row["passed"]
        self.expected_failures += row["passed"] and row["outcome"] not in SUCCESSES
        self._add_warnings(row)
        self.outcomes[row["outcome"]] += 1
        line = f"{row['case']} {row['seed']} {row['outcome']} {row.get('digest', '')}\n"
        self._digest.update(line.encode())
        for name, number in row.get("measures", {}).items():
            self.measures[name].append(number)
        for name, dv in row.get("burns", {}).items():
            self.burns[name].extend(dv)
        for name, miss in row.get("misses", {}).items():
            self.misses[name].append(miss)
        self.corridor.add(row)
        closest = row.get("measures", {}).get("closest_ft", math.inf)
        self.nearest = min(self.nearest, (closest, row["case"]))
        for index, nees in enumerate(row.get("nees_by_time", ())):
            if nees is not None:
                self._nees_totals[index] += nees
                self._nees_counts[index] += 1
        bisect.insort(self.worst, row, key=_merit)
        del self.worst[WORST_CASES:]
        if len(self.plotted) < MOST_PLOTTED * (1 if row["passed"] else 2):
            kept = ("case", "outcome", "passed", "measures")
            self.plotted.append({key: row.get(key, {}) for key in kept})


def _opening(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d]+", text)[:_WARNING_WORDS])


def _merit(row: Row) -> tuple[bool, bool, bool, float, float]:
    """Errors come first, then other failures; within each, the widest miss, or never arriving."""
    measures = row.get("measures", {})
    miss = next((measures[name] for name in (*RANKINGS, "miss_ft") if name in measures), math.inf)
    outcome = row["outcome"]
    return (
        row["passed"],
        outcome != ERROR,
        row["passed"] and outcome in SUCCESSES,
        -miss,
        -measures.get("nees", 0.0),
    )


def summarise(plan: Plan, tally: Tally, other_version: str | None = None) -> dict[str, Any]:
    """`other_version` is the one that flew the cases, if this one did not."""
    made_by = Provenance(other_version.partition("+")[0]) if other_version else current()
    statistics = {name: spread(numbers) for name, numbers in tally.measures.items()}
    return {
        "format": FORMAT,
        "scenario": plan.scenario.name,
        "seed": plan.scenario.seed,
        "version": other_version or build(),
        "provenance": made_by.data(),
        "runs": tally.runs,
        "outcomes": dict(tally.outcomes.most_common()),
        "passed": tally.passed,
        "failed": tally.runs - tally.passed,
        "expected_failures": tally.expected_failures,
        "warnings": tally.warnings(),
        "digest": tally.digest,
        "dispersions": {entry.key: entry.written for entry in plan.dispersions.entries},
        "statistics": statistics,
        "burns": [_burn(name, parts) for name, parts in tally.burns.items()],
        "at_burns": list(places(tally.corridor.burns)),
        "aims": [
            aim | {"miss_ft": spread(tally.misses[aim["name"]])}
            for aim in places(tally.corridor.aims)
        ],
        "closest_approach": _closest(tally, statistics),
        "allowance": _allowance(statistics),
        "nees": _consistency(statistics.get("nees")),
        "worst": [_worst(plan, row) for row in tally.worst],
    }


def spread(numbers: Sequence[float]) -> dict[str, Any]:
    values = np.asarray(numbers)
    percentiles = np.percentile(values, [0, 50, 99, 100]).tolist()
    return {
        "cases": len(values),
        "mean": brief(values.mean()),
        "sigma": brief(values.std(ddof=1)) if len(values) > 1 else None,
        **dict(zip(("min", "median", "p99", "max"), map(brief, percentiles), strict=True)),
    }


def _burn(name: str, parts: Sequence[float]) -> dict[str, Any]:
    dv = np.reshape(parts, (-1, 3))
    axes = [spread(column) for column in dv.T]
    return {
        "name": name,
        "cases": len(dv),
        "mean_fps": [axis["mean"] for axis in axes],
        "sigma_fps": [axis["sigma"] for axis in axes],
        "size_fps": spread(np.linalg.norm(dv, axis=1)),
    }


def _closest(tally: Tally, statistics: dict[str, Any]) -> dict[str, Any] | None:
    if "closest_ft" not in statistics:
        return None
    low_tail = {"p01": brief(np.percentile(tally.measures["closest_ft"], 1))}
    return {
        "case": tally.nearest[1],
        "range_ft": statistics["closest_ft"] | low_tail,
        "speed_fps": statistics["closest_speed_fps"],
    }


def _allowance(statistics: dict[str, Any]) -> dict[str, Any] | None:
    """What is enough for 99% of the cases."""
    dv, propellant = statistics.get("total_dv_fps"), statistics.get("propellant_lb")
    if not (either := dv or propellant):
        return None
    return {
        "cases": either["cases"],
        "dv_fps": dv and dv["p99"],
        "propellant_lb": propellant and propellant["p99"],
    }


def _consistency(nees: dict[str, Any] | None) -> dict[str, Any] | None:
    if nees is None:
        return None
    ratio = brief(nees["mean"] / EXPECTED_NEES)
    return {"cases": nees["cases"], "mean": nees["mean"], "expected": EXPECTED_NEES, "ratio": ratio}


def _worst(plan: Plan, row: Row) -> dict[str, Any]:
    case = plan.case(row["case"], row["seed"])
    return {
        **{key: row.get(key) for key in ("case", "seed", "outcome", "passed", "reason", "digest")},
        **{key: row.get("measures", {}).get(key) for key in ("miss_ft", "nees")},
        **{rank.figure: row.get("measures", {}).get(name) for name, rank in RANKINGS.items()},
        "cause": row.get("cause"),
        "swept": _swept(plan, row["case"]),
        **{verb: plan.command(verb, case) for verb in ("run", "debug")},
        **({"traceback": row["traceback"]} if "traceback" in row else {}),
    }


def _swept(plan: Plan, case: int) -> dict[str, str]:
    grids, places = plan.dispersions.grids, plan.dispersions.grid_places(plan.place(case).draw)
    return {
        grid.key: value_text(values[place], unit)
        for grid, (unit, values), place in zip(grids, map(as_typed, grids), places, strict=True)
    }


def brief(number: float) -> float | None:
    return float(f"{number:.6g}") if math.isfinite(number) else None
