"""cases.csv: a row for each case, with what was drawn and what came of it."""

import csv
from collections.abc import Iterable, Iterator
from pathlib import Path

from gpc_exec.campaign.plan import Case, Plan
from gpc_exec.campaign.rows import Row
from gpc_exec.campaign.statistics import Tally

_FORMULA_SIGNS = ("=", "+", "-", "@")


def write_cases(path: Path, plan: Plan, tally: Tally, rows: Iterable[Row]) -> None:
    leading = ["case", "seed", "outcome", "passed", "reason"]
    headings = [
        *leading,
        *tally.measures,
        *(f"{burn}_dv{axis}_fps" for burn in tally.burns for axis in "xyz"),
        *(heading for heading, _ in _drawn(plan, plan.case(0))),
        *("digest", "command"),
    ]
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_inert, headings))
        for row in rows:
            case, burns = plan.case(row["case"]), row.get("burns", {})
            cells = [
                *(row[key] for key in leading),
                *map(row.get("measures", {}).get, tally.measures),
                *(part for burn in tally.burns for part in burns.get(burn, [None] * 3)),
                *(cell for _, cell in _drawn(plan, case)),
                *(row.get("digest"), plan.command("run", case)),
            ]
            writer.writerow(map(_inert, cells))


def _drawn(plan: Plan, case: Case) -> Iterator[tuple[str, object]]:
    for entry in plan.dispersions.entries:
        cell, unit = case.values[entry.key].cell, f" ({entry.unit})" if entry.unit else ""
        if isinstance(cell, list):
            yield from ((f"{entry.key}[{i}]{unit}", part) for i, part in enumerate(cell))
        else:
            yield entry.key + unit, cell


def _inert(cell: object) -> object:
    """A spreadsheet would run text that begins like a formula, but not after an apostrophe."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if not isinstance(cell, str):
        return cell
    text = "".join(c if c.isprintable() else " " for c in cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_SIGNS) else text
