"""cases.csv: a row for each case, with what was drawn and what came of it."""

import csv
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpc_exec.campaign.plan import Case, Plan
from gpc_exec.campaign.rows import Row
from gpc_exec.campaign.statistics import Tally

_FORMULA_SIGNS = ("=", "+", "-", "@")


def write_cases(path: Path, plan: Plan, tally: Tally, rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        csv.writer(file).writerows(map(_inert, line) for line in _lines(plan, tally, rows))


def case_columns(plan: Plan, tally: Tally, rows: Iterable[Row]) -> dict[str, NDArray[Any]]:
    columns = zip(*_lines(plan, tally, rows), strict=True)
    return {str(heading): _array(heading, cells) for heading, *cells in columns}


def _array(heading: object, cells: list[object]) -> NDArray[Any]:
    if heading != "digest" and all(isinstance(cell, int | float | None) for cell in cells):
        return np.array([np.nan if cell is None else cell for cell in cells])
    return np.array(["" if cell is None else str(cell) for cell in cells])


def _lines(plan: Plan, tally: Tally, rows: Iterable[Row]) -> Iterator[list[object]]:
    """The headings, and then each case's cells."""
    leading = ["case", "seed", "outcome", "passed", "reason"]
    yield [
        *leading,
        *tally.measures,
        *(f"{burn}_dv{axis}_fps" for burn in tally.burns for axis in "xyz"),
        *(f"{aim}_miss_ft" for aim in tally.misses),
        *(heading for heading, _ in _drawn(plan, plan.case(0))),
        *("digest", "command"),
    ]
    for row in rows:
        case, burns = plan.case(row["case"], row["seed"]), row.get("burns", {})
        yield [
            *(row[key] for key in leading),
            *map(row.get("measures", {}).get, tally.measures),
            *(part for burn in tally.burns for part in burns.get(burn, [None] * 3)),
            *map(row.get("misses", {}).get, tally.misses),
            *(cell for _, cell in _drawn(plan, case)),
            *(row.get("digest"), plan.command("run", case)),
        ]


def _drawn(plan: Plan, case: Case) -> Iterator[tuple[str, object]]:
    """A value that a budget has switched off is left empty."""
    if plan.is_budget:
        yield "without", plan.place(case.number).without or ""
    for entry in plan.dispersions.entries:
        unit, drawn = f" ({entry.unit})" if entry.unit else "", case.values.get(entry.key)
        cell = (drawn or entry.distribution.landmarks[0]).cell
        if isinstance(cell, list):
            yield from ((f"{entry.key}[{i}]{unit}", drawn and part) for i, part in enumerate(cell))
        else:
            yield entry.key + unit, drawn and cell


def _inert(cell: object) -> object:
    """A spreadsheet would run text that begins like a formula, but not after an apostrophe."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if not isinstance(cell, str):
        return cell
    text = "".join(c if c.isprintable() else " " for c in cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_SIGNS) else text
