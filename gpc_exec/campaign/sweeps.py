"""How each measure changes along each grid. Every value of a grid flies the same seeds."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from gpc_exec.campaign.plan import Plan
from gpc_exec.campaign.rows import Row
from gpc_exec.campaign.statistics import spread
from gpc_exec.campaign.titles import as_typed
from scenarios.dispersions.dispersions import Dispersion


class _Point:
    def __init__(self) -> None:
        self.cases = self.passed = 0
        self.seeds: set[int] = set()
        self.measures: dict[str, array[float]] = defaultdict(lambda: array("d"))

    def add(self, row: Row) -> None:
        self.cases += 1
        self.seeds.add(row["seed"])
        self.passed += row["passed"]
        for name, number in row.get("measures", {}).items():
            self.measures[name].append(number)

    def data(self) -> dict[str, Any]:
        statistics = {name: spread(numbers) for name, numbers in self.measures.items()}
        return {"cases": self.cases, "passed": self.passed, "statistics": statistics}


def summarise_sweeps(plan: Plan, rows: Iterable[Row]) -> list[dict[str, Any]]:
    """With several grids, each value of one takes in every value of the others."""
    if not (grids := plan.dispersions.grids):
        return []
    points = [[_Point() for _ in grid.distribution.landmarks] for grid in grids]
    for row in rows:
        places = plan.dispersions.grid_places(plan.place(row["case"]).draw)
        for along, place in zip(points, places, strict=True):
            along[place].add(row)
    return [_sweep(grid, along) for grid, along in zip(grids, points, strict=True)]


def _sweep(grid: Dispersion, points: list[_Point]) -> dict[str, Any]:
    unit, values = as_typed(grid)
    return {
        "key": grid.key,
        "unit": grid.unit,
        "typed_unit": unit,
        "same_seeds": all(point.seeds == points[0].seeds for point in points),
        "points": [
            {"value": value.cell, "typed_value": typed, **point.data()}
            for value, typed, point in zip(grid.distribution.landmarks, values, points, strict=True)
        ],
    }
