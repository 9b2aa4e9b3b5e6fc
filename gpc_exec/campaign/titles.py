"""A campaign's measures and swept values, as a reader should see them."""

import math
import re
from contextlib import suppress

import numpy as np

from gpc_exec.results.wording import spaced
from scenarios.dispersions.dispersions import Dispersion
from scenarios.quantities.units import convert, unit_written_in
from scenarios.text import measures

TITLES = {
    "miss_ft": "Miss",
    "closest_ft": "Closest approach",
    "total_dv_fps": "Total ΔV",
    "nees": "Filter's NEES, which should be 3",
    "miss_x_ft": "Miss ahead",
    "miss_y_ft": "Miss to the right",
    "miss_z_ft": "Miss downwards",
    "closest_speed_fps": "Speed at the closest approach",
    "marks_accepted": "Marks accepted",
    "marks_rejected": "Marks rejected",
    "simulated_s": "Length of the flight",
}
"""The chief measures, without their units. Any other's title is made from its name."""
_UNITS = {"fps": "ft/s", "mps": "m/s"} | {u: u for u in ("ft", "in", "m", "s", "deg", "kg", "lb")}
_WORDS = {"dv": "ΔV", "nees": "NEES"}

Cell = str | float | list[float]


def measure_title(name: str) -> str:
    """Such as "Docking: contact speed, m/s" for docking.contact_speed_mps."""
    words = [_WORDS.get(word, word) for word in spaced(name.replace(".", ": ")).split()]
    shown = measures.unit(measure_unit(name)) or _UNITS.get(words[-1])
    text = TITLES.get(name) or " ".join(words[:-1] if shown else words)
    return text[0].upper() + text[1:] + (f", {shown}" if shown else "")


def measure_unit(name: str) -> str:
    """That from which its numbers are converted for its title. A user's own never are."""
    return "" if name.startswith("user.") else _UNITS.get(re.split("[._]", name)[-1], "")


def as_typed(grid: Dispersion) -> tuple[str, list[Cell]]:
    """A grid's unit and values, in the unit in which the user wrote the last of them."""
    given, cells = grid.written["grid"], [value.cell for value in grid.distribution.landmarks]
    if not grid.unit:
        return "", cells
    unit, values = grid.unit, np.array(cells, float)
    with suppress(ValueError):  # Such as "1 h 30 min", which has no one unit.
        typed = unit_written_in(given["to"] if isinstance(given, dict) else given)
        unit, values = typed, convert(values, grid.unit, typed)
    # Evenly spaced values were rounded in the key's own unit, far below their step.
    if isinstance(given, dict) and (step := np.abs(values[1] - values[0]).max()):
        values = values.round(3 - math.floor(math.log10(step)))
    return unit, np.vectorize(lambda value: float(f"{value:.10g}"))(values).tolist()


def value_text(cell: Cell, unit: str = "") -> str:
    parts = cell if isinstance(cell, list) else [cell]
    text = ", ".join(part if isinstance(part, str) else f"{part:.10g}" for part in parts)
    return f"{text} {unit}".rstrip()
