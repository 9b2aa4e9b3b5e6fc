"""An error budget: how much of the miss and of the propellant each group of errors causes.

Each seed is flown whole, and again without each group. The pairs share every other error, so
their differences are far steadier than those of separate campaigns would be.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from gpc_exec.campaign.plan import EVERY_SOURCE, Plan
from gpc_exec.campaign.rows import Row
from gpc_exec.campaign.statistics import RANKINGS, brief
from gpc_exec.campaign.titles import measure_title, measure_unit
from gpc_exec.results.capabilities.table import CAPABILITIES
from principal_functions.numerics.arrays import Array
from scenarios.text.measures import number

_MISSES = (*RANKINGS, "miss_ft")
_PROPELLANTS = (*(f"{c.key}.{c.propellant}" for c in CAPABILITIES if c.propellant), "total_dv_fps")
"""A budget is of the first of these that its flights have."""

_ByDraw = dict[int, float]


def with_every_error(plan: Plan, rows: Iterable[Row]) -> Iterator[Row]:
    """The cases that a campaign's statistics are of, since the others would flatter it."""
    return (row for row in rows if plan.place(row["case"]).without is None)


def summarise_budget(plan: Plan, rows: Iterable[Row]) -> dict[str, Any] | None:
    if not plan.is_budget:
        return None
    numbers: dict[str, dict[str | None, _ByDraw]] = defaultdict(lambda: defaultdict(dict))
    failed = Counter[str | None]()
    for row in rows:
        draw, without = plan.place(row["case"])
        failed[without] += not row["passed"]
        for name in row.get("measures", {}).keys() & {*_MISSES, *_PROPELLANTS}:
            numbers[name][without][draw] = row["measures"][name]

    # Independent errors add as squares, so the miss is shared out by its mean square.
    asked = {"miss": (_MISSES, 2), "propellant": (_PROPELLANTS, 1)}
    budget: dict[str, Any] = {"failed": failed[None]}
    entries = {name: {"name": name, "failed": failed[name]} for name in plan.variants if name}
    for key, (measures, power) in asked.items():
        measure = next((name for name in measures if numbers[name][None]), None)
        budget[key] = measure and {
            "measure": measure,
            "whole": _size(numbers[measure][None], power),
        }
        for name, entry in entries.items():
            entry[key] = measure and _share(numbers[measure][None], numbers[measure][name], power)
    together = entries.pop(EVERY_SOURCE)
    return budget | {"sources": sorted(entries.values(), key=_rank), "together": together}


def _size(values: _ByDraw, power: int) -> float | None:
    return brief(np.mean(np.power(list(values.values()), power)) ** (1 / power))


def _share(whole: _ByDraw, without: _ByDraw, power: int) -> dict[str, Any] | None:
    """The part of the mean of value**power that goes with the source, and its standard error."""
    draws = sorted(whole.keys() & without.keys())
    before, after = (np.array([each[n] for n in draws]) ** power for each in (whole, without))
    if not before.sum() > 0:
        return None
    return {
        "pairs": len(draws),
        "without": _size({n: without[n] for n in draws}, power),
        "share": brief(1 - after.sum() / before.sum()),
        "share_sigma": _jackknife(before, after),
    }


def _jackknife(before: Array, after: Array) -> float | None:
    """From how far the ratio of the sums moves as each pair in turn is left out."""
    if len(before) < 2:
        return None
    with np.errstate(all="ignore"):
        ratios = (after.sum() - after) / (before.sum() - before)
        return brief(np.sqrt((len(ratios) - 1) * ratios.var()))


def _rank(entry: dict[str, Any]) -> float:
    return -float((entry["miss"] or entry["propellant"] or {}).get("share") or 0.0)


def leading_source(budget: dict[str, Any]) -> str:
    """A sentence that names the largest cause of the miss, if the seeds suffice to tell."""
    shares = [(source["name"], source["miss"]) for source in budget["sources"] if source["miss"]]
    if not shares:
        return "These flights have no miss to share out."
    name, miss = shares[0]
    if not _stands_out(miss):
        return "No source stands out from its uncertainty. More seeds would narrow that."
    sentence = f"The largest cause of the miss is the {name}"
    for rival, its in shares[1:2]:
        if miss["share"] - its["share"] < np.hypot(miss["share_sigma"], its["share_sigma"] or 0.0):
            sentence += f", though these seeds cannot tell it from the {rival}"
    return sentence + "."


def _stands_out(share: dict[str, Any]) -> bool:
    """By Student's t: two standard errors for many seeds, but 4.5 for three and 14 for two."""
    from scipy.special import ndtr, stdtrit

    if share["share_sigma"] is None:
        return False
    return bool(share["share"] > stdtrit(share["pairs"] - 1, ndtr(2)) * share["share_sigma"])


def budget_table(budget: dict[str, Any]) -> tuple[list[str], list[list[str]]]:
    """Headings and rows, for the terminal and the report alike."""
    keys = [key for key in ("miss", "propellant") if budget[key]]
    headings, whole = ["Without"], ["nothing"]
    for key in keys:
        average = "RMS" if key == "miss" else "Mean"
        title = measure_title(budget[key]["measure"]).rpartition(": ")[2]
        headings += [f"{average} {title[0].lower()}{title[1:]}", f"Share of the {key}"]
        whole += [_figure(budget[key]["whole"], budget[key]), ""]
    rows = [
        [
            entry["name"],
            *(cell for key in keys for cell in _cells(entry[key], budget[key])),
            str(entry["failed"]),
        ]
        for entry in (*budget["sources"], budget["together"])
    ]
    return [*headings, "Failed"], [[*whole, str(budget["failed"])], *rows]


def _figure(value: float, asked: dict[str, Any]) -> str:
    return number(value, measure_unit(asked["measure"]), 2)


def _cells(share: dict[str, Any] | None, asked: dict[str, Any]) -> list[str]:
    if share is None:
        return ["—", "—"]
    doubt = "" if share["share_sigma"] is None else f" ± {share['share_sigma']:.1%}"
    return [_figure(share["without"], asked), f"{share['share']:.1%}{doubt}"]
