"""Judge the filter with no truth, by its innovations: each mark less what the filter expected.

If the filter's I-loads suit the data, an innovation over its expected sigma has a size of 1, and
owes nothing to the one before it.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compool.codes import FORCED, NO_MARK, PROCESSED, RANGE, RANGE_RATE, REJECTED, STAT
from compool.units import FOOT
from gpc_exec.results.columns import Columns, in_order_of_time
from gpc_exec.results.result import Result
from gpc_exec.results.wording import spaced
from principal_functions.numerics.arrays import Array
from scenarios.text.formatting import clock, percent, significant
from sops.sensors import MARK_KINDS

SLOT_UNITS = {RANGE: ("m", FOOT), RANGE_RATE: ("m/s", FOOT)}
"""With the size of the flight software's unit. The other slots are in radians."""
SETTLING, _PAUSE = 10, 300.0
"""So many marks are left out, at the start and after a pause of so many seconds."""
_FATES = {PROCESSED: "used", FORCED: "forced", REJECTED: "rejected", STAT: "inhibited"}
_FEWEST = 30
_TOO_SMALL, _TOO_LARGE, _CORRELATED = 1 / 3, 1.5, 0.4
_LOOK = 21
"""Measurement cycles. The filter is lost while it rejects a mark in most of those around."""
_SHORTEST_LOSS = 300.0
_RUINOUS_SHARE = 0.1


class Innovations(NamedTuple):
    """Those of one kind of mark, in SI."""

    kind: str
    unit: str
    time: Array
    residual: Array
    sigma: Array
    edit: NDArray[np.int64]
    is_settled: NDArray[np.bool_]

    @property
    def is_judged(self) -> NDArray[np.bool_]:
        return self.is_settled & np.isin(self.edit, (PROCESSED, FORCED)) & (self.sigma > 0)

    def statistics(self, rows: NDArray[np.bool_] | bool = True) -> dict[str, Any]:
        judged = self.is_judged & rows
        normalised = self.residual[judged] / self.sigma[judged]
        return {
            "unit": self.unit,
            "count": len(normalised),
            "rejected": int(((self.edit == REJECTED) & rows).sum()),
            "rms": rms(self.residual[judged]),
            "size": rms(normalised),
            "correlation": correlation(normalised),
        }


def rms(values: Array) -> float | None:
    return float(f"{np.sqrt(np.mean(values**2)):.4g}") if len(values) else None


def correlation(values: Array) -> float | None:
    """Of each with the next. The mean is not taken out, for a steady offset is a misfit too."""
    power = float(values @ values)
    return round(float(values[1:] @ values[:-1]) / power, 3) if len(values) > 2 and power else None


def is_correlated(statistics: dict[str, Any]) -> bool:
    count = statistics["count"]
    return count >= _FEWEST and (statistics["correlation"] or 0) > _CORRELATED + 2 / math.sqrt(
        count
    )


def is_settled(time: Array) -> NDArray[np.bool_]:
    rows, follows_pause = np.arange(len(time)), np.diff(time, prepend=time[0]) > _PAUSE
    # Marks that are always sparse have no passes.
    follows_pause &= follows_pause.mean() < 1 / (2 * SETTLING)
    return np.asarray(rows - np.maximum.accumulate(rows * follows_pause) >= SETTLING)


def innovations_of(result: Result) -> list[Innovations]:
    marks, found = result.history.marks, []
    for name, (slot, source, *_) in MARK_KINDS.items():
        taken = marks.edit[:, slot] != NO_MARK
        if source is not None:
            taken &= marks.angle_source == source
        if not len(time := marks.time[taken]):
            continue
        unit, size = SLOT_UNITS.get(slot, ("rad", 1.0))
        residual = size * marks.residual[taken, slot]
        with np.errstate(all="ignore"):  # The filter keeps each over its edit limit.
            sigma = np.abs(residual / marks.ratio[taken, slot]) / result.iloads.k_resid_edit**0.5
        sigma[~np.isfinite(sigma)] = np.nan
        edit = marks.edit[taken, slot]
        found.append(Innovations(name, unit, time, residual, sigma, edit, is_settled(time)))
    return found


def innovation_columns(result: Result) -> Columns:
    """A row for each mark. Its time is that of the cycle which took it."""
    names = ("time_s", "kind", "unit", "residual", "sigma", "fate", "settled")
    parts = [
        (k.time, k.kind, k.unit, k.residual, k.sigma, [_FATES[e] for e in k.edit], k.is_settled)
        for k in innovations_of(result)
    ]
    return in_order_of_time(names, parts, result.epoch)


def lost_stretches(result: Result) -> list[tuple[float, float]]:
    marks = result.history.marks
    taken = np.isin(marks.edit, (PROCESSED, FORCED, REJECTED)).any(axis=1)
    time, rejects = marks.time[taken], (marks.edit[taken] == REJECTED).any(axis=1)
    if len(time) < _LOOK:
        return []
    is_lost = (
        np.convolve(np.pad(rejects, _LOOK // 2, "reflect"), np.ones(_LOOK), "valid") > _LOOK / 2
    )
    edges = np.flatnonzero(np.diff(is_lost, prepend=False, append=False)).reshape(-1, 2)
    stretches = ((float(time[first]), float(time[end - 1])) for first, end in edges)
    return [(start, end) for start, end in stretches if end - start >= _SHORTEST_LOSS]


class Judgement(NamedTuple):
    keys: dict[str, Any]
    failures: list[str]
    warnings: list[str]


def judge_replay(result: Result) -> Judgement:
    """Being lost fails a replay of tracking. That of a log fails only if it differs."""
    if not result.is_replay:
        return Judgement({}, [], [])
    kinds = {each.kind: each.statistics() for each in innovations_of(result)}
    stretches, failures, warnings = lost_stretches(result), list[str](), list[str]()
    if stretches:
        share = sum(end - start for start, end in stretches) / result.simulated_s
        when = " and ".join(f"from {clock(a)} to {clock(b)}" for a, b in stretches[:3])
        text = (
            f"the filter was lost {when}{', and later' * (len(stretches) > 3)}, which is "
            f"{percent(share, 0)} of the flight: it rejected marks in most cycles, as after a burn "
            "that it was not told of or a sensor's failure"
        )
        is_ruinous = "tracking" in result.findings and share > _RUINOUS_SHARE
        (failures if is_ruinous else warnings).append(text)
    lost = [{"from_s": round(a, 3), "to_s": round(b, 3)} for a, b in stretches]
    return Judgement({"innovations": kinds, "lost": lost}, failures, [*warnings, *_misfits(kinds)])


def _misfits(kinds: dict[str, dict[str, Any]]) -> Iterator[str]:
    known = {spaced(kind): each for kind, each in kinds.items() if each["count"] >= _FEWEST}
    faults: list[tuple[str, str, Callable[[dict[str, Any]], bool]]] = [
        ("so large that its sigmas are too small", "size", lambda s: s["size"] > _TOO_LARGE),
        ("not white, so its model or its biases are wrong", "correlation", is_correlated),
        ("far smaller than its I-loads expect", "size", lambda s: s["size"] < _TOO_SMALL),
    ]
    for fault, key, applies in faults:
        if some := [f"{kind} {significant(s[key], 2)}" for kind, s in known.items() if applies(s)]:
            yield f"the filter's innovations are {fault} ({key}: {', '.join(some)}); try gpc tune"
