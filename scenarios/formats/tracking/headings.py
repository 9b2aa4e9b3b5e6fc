"""The headings of a CSV file of tracking. Each names a quantity, and then its unit."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from scenarios.formats.tracking.readings import Readings
from scenarios.quantities.timescales import scale_name
from scenarios.quantities.units import convert
from scenarios.text.errors import InputError, Location, excerpt, suggestion

_EXAMPLES = {"ft": "ft", "ft/s": "fps", "rad": "deg"}


class Column(NamedTuple):
    place: int
    heading: str
    factor: float


class Headings:
    def __init__(self, units: Mapping[str, str], others: Mapping[str, str]) -> None:
        """`units` has the quantities. `others` has any further word, and what it stands for."""
        self._units, self._names = units, {name: name for name in (*units, "time")} | dict(others)
        words = "|".join(sorted(self._names, key=len, reverse=True))
        self._pattern = re.compile(f"({words})(?:_(.*))?")

    def split(self, heading: str) -> tuple[str, str]:
        """The name and the unit in such as `range_rate_fps` and `Range rate (m/s)`."""
        words = re.sub(r"[\s_()\[\]-]+", "_", heading.lower()).strip("_#")
        match = self._pattern.fullmatch("time_utc" if words == "utc" else words)
        return (self._names[match[1]], match[2] or "") if match else ("", "")

    def columns(
        self, header: list[str], location: Location, readings: Readings
    ) -> tuple[dict[str, Column], str]:
        """By name, and the time scale."""
        columns: dict[str, Column] = {}
        scale = "UTC"
        for place, heading in enumerate(header):
            name, unit = self.split(heading)
            held_in = self._units.get(name)
            if not name or (unit and name != "time" and not held_in):
                if heading:
                    hint = suggestion(heading, self._units) or "."
                    readings.note(f"The column {excerpt(heading)} is not read{hint}")
                continue
            try:
                if name in columns:
                    raise ValueError(f"{excerpt(columns[name].heading)} gives {name} too")
                if name == "time":
                    scale = scale_name(unit or scale)
                elif held_in and not unit:
                    raise ValueError(f"add the unit, as in {name}_{_EXAMPLES[held_in]}")
                factor = convert(1.0, re.sub("_(per_)?", "/", unit), held_in) if held_in else 1.0
            except ValueError as fault:
                raise InputError(f"the column {excerpt(heading)}: {fault}", location) from None
            columns[name] = Column(place, heading, factor)
        return columns, scale
