"""A user's own CSV table: a time, and any of range, range rate, right ascension and declination."""

import math

from scenarios.formats.csv_table import CsvTable
from scenarios.formats.tracking.headings import Headings
from scenarios.formats.tracking.readings import NO_ATTITUDE, Readings, line_of_sight
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError, Location

WANTED = (
    "a table of marks has columns such as time_utc, range_m, ra_deg and dec_deg, a sensor log "
    "has columns named time_utc and sensor, and a TDM has CCSDS_TDM_VERS"
)
_UNITS = {"range": "ft", "range_rate": "ft/s", "ra": "rad", "dec": "rad"}
_HEADINGS = Headings(
    _UNITS,
    dict.fromkeys(("epoch", "timestamp", "datetime", "date"), "time")
    | {"distance": "range", "right_ascension": "ra", "declination": "dec"},
)
_LIMITS = {"ra": 360, "dec": 90}


def read_tracking(text: str, file: str, orbiter: str = "", target: str = "") -> Readings:
    """The table names no vehicle. It is the Orbiter's view of the target, in EME2000."""
    table, readings = CsvTable(text, file, _is_header, WANTED), Readings()
    header = Location(file, table.header_line)
    columns, scale = _HEADINGS.columns(table.header, header, readings)
    time = columns.pop("time").place
    if len(columns.keys() & _LIMITS) == 1:
        raise InputError("a direction needs both columns, such as ra_deg and dec_deg", header)
    for cells, location in table.rows():
        if table.cut_line:
            readings.skip_cut_line(table.cut_line)
            continue
        values = {
            name: table.number(cells[place], heading, location) * factor
            for name, (place, heading, factor) in columns.items()
            if cells[place]
        }
        try:
            _take(readings, Epoch.parse(cells[time], scale), values)
        except ValueError as fault:
            raise InputError(str(fault), location) from None
    if not readings.rows:
        raise InputError("no row holds a range, a range rate or a pair of angles", Location(file))
    return readings


def _is_header(cells: list[str]) -> bool:
    names = {_HEADINGS.split(cell)[0] for cell in cells}
    return "time" in names and bool(names & _UNITS.keys())


def _take(readings: Readings, epoch: Epoch, values: dict[str, float]) -> None:
    if values.get("range", 1.0) <= 0:
        readings.skip("range", "invalid")
    elif "range" in values:
        readings.add("range", epoch, (values["range"], False, *NO_ATTITUDE))
    if "range_rate" in values:
        readings.add("range_rate", epoch, (values["range_rate"], *NO_ATTITUDE))
    for name, limit in _LIMITS.items():
        if abs(degrees := math.degrees(values.get(name, 0.0))) > limit + 1e-9:
            raise ValueError(f"{name} is {degrees:g}°, beyond {limit}°; check the heading's unit")
    if values.keys() >= _LIMITS.keys():
        readings.add("radec", epoch, line_of_sight("EME2000", epoch, values["ra"], values["dec"]))
    elif values.keys() & _LIMITS:
        readings.skip("radec", "incomplete")
