"""The CSV sensor log, which docs/tasks/replay.md describes: a row for each reading of a sensor."""

import math
import re
from collections.abc import Iterable, Mapping

from scenarios.formats.csv_table import CsvTable
from scenarios.formats.tracking.headings import Headings
from scenarios.formats.tracking.marks_table import WANTED
from scenarios.formats.tracking.readings import FIELDS, Readings
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.text.errors import InputError, Location, excerpt, suggestion
from sops.samples import ATTITUDE

FORMAT = 1
_VERSION = re.compile(r"sensor log\W+format\W+(\w+)", re.IGNORECASE)

_POSITION, _VELOCITY = ("x", "y", "z"), ("vx", "vy", "vz")
_UNITS = {
    "number": "",
    "range": "ft",
    "range_rate": "ft/s",
    **dict.fromkeys(("roll", "pitch", "horizontal", "vertical"), "rad"),
    **dict.fromkeys(_POSITION, "ft"),
    **dict.fromkeys(_VELOCITY, "ft/s"),
    **dict.fromkeys((*ATTITUDE, "fom", "valid"), ""),
}
_WRITTEN = {"": ("", ".10g"), "ft": ("ft", ".4f"), "ft/s": ("fps", ".6f"), "rad": ("deg", ".7f")}
"""By the unit in which a value is held, the unit and the style in which it is written."""
_HEADINGS = Headings(_UNITS, {"sensor": "sensor"})
_READINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "imu": {"imu": _VELOCITY},
    "radar": {
        "range": ("range",),
        "range_rate": ("range_rate",),
        "radar_angles": ("roll", "pitch"),
    },
    "tracker": {"tracker": ("horizontal", "vertical")},
    "coas": {"coas": ("horizontal", "vertical")},
    "gps": {"gps": (*_POSITION, *_VELOCITY)},
}
"""The kinds of sample that each sensor's row can hold, and the cells that each needs."""
_CELLS = {
    "antenna": {*_POSITION, "valid", "number"},
    **{
        sensor: {"valid", "number", *(name for kind in kinds for name in FIELDS[kind])}
        for sensor, kinds in _READINGS.items()
    },
}
_NUMBERS = {"tracker": (2, 1), "coas": (2, 1), "gps": (1, 2, 3)}
"""What `number` may be. The first is for an empty cell."""
_FLAGS = {"true": "1", "yes": "1", "false": "0", "no": "0"}
_ATTITUDE_TOLERANCE = 1e-3


def written(rows: Iterable[tuple[str, str, Mapping[str, float]]]) -> str:
    """The text of a log. Each row is a UTC, a sensor, and values in feet, seconds and radians."""
    columns = [
        (name, *_WRITTEN[unit], convert(1.0, unit, _WRITTEN[unit][0]))
        for name, unit in _UNITS.items()
        if name != "valid"
    ]
    header = ["time_utc", "sensor", *(f"{name}_{unit}".rstrip("_") for name, unit, *_ in columns)]
    lines = [f"# gpc-exec sensor log format {FORMAT}", ",".join(header)]
    for time, sensor, values in rows:
        cells = (format(values[n] * k, style) if n in values else "" for n, _, style, k in columns)
        lines.append(",".join([time, sensor, *cells]))
    return "\n".join(lines) + "\n"


def read_tracking(text: str, file: str, orbiter: str = "", target: str = "") -> Readings:
    """A sensor log names no vehicle, so the names are not used."""
    table = CsvTable(
        text, file, lambda row: {"time", "sensor"} <= {_HEADINGS.split(c)[0] for c in row}, WANTED
    )
    for line, title in enumerate(table.title, start=1):
        if (version := _VERSION.search(title)) and version[1] != str(FORMAT):
            cause = f"this release reads sensor log format {FORMAT}, not {excerpt(version[1])}"
            raise InputError(cause, Location(file, line))
    readings = Readings(is_sensor_log=True)
    columns, scale = _HEADINGS.columns(table.header, Location(file, table.header_line), readings)
    time, sensor = columns.pop("time").place, columns.pop("sensor").place
    lacks_attitude = None
    for cells, location in table.rows():
        if table.cut_line and cells[sensor].lower() in _READINGS:
            readings.skip_cut_line(table.cut_line)
            continue
        if "valid" in columns:
            flag = cells[place := columns["valid"].place]
            cells[place] = _FLAGS.get(flag.lower(), flag)
        values = {
            name: table.number(cells[place], heading, location) * factor
            for name, (place, heading, factor) in columns.items()
            if cells[place]
        }
        try:
            if _take(readings, cells[sensor].lower(), cells[time], scale, values):
                lacks_attitude = lacks_attitude or location
        except ValueError as fault:
            raise InputError(str(fault), location) from None
    if lacks_attitude and "imu" not in readings.rows:
        cause = "angles need the attitude: give q0 to q3 in this row, or give imu rows"
        raise InputError(cause, lacks_attitude)
    if not readings.rows:
        raise InputError("no row holds a whole, valid reading", Location(file))
    return readings


def _take(readings: Readings, sensor: str, time: str, scale: str, values: dict[str, float]) -> bool:
    """Add a row's samples. Returns whether it has angles but no attitude."""
    for name in sorted(values.keys() - _CELLS.get(sensor, set(values))):
        readings.note(f"The {name} cells of {sensor} rows are not read.")
    if sensor == "antenna":
        if not values.keys() >= set(_POSITION):
            raise ValueError("the antenna's row needs x, y and z")
        offset = tuple(values[axis] for axis in _POSITION)
        if any(readings.antenna) and offset != readings.antenna:
            raise ValueError("an earlier row puts the antenna somewhere else")
        readings.antenna = offset
        return False
    if sensor not in _READINGS:
        hint = suggestion(sensor, _READINGS) or f"; use one of {', '.join(_READINGS)}"
        fault = f"unknown sensor {excerpt(sensor)}" if sensor else "this row names no sensor"
        raise ValueError(fault + hint)
    epoch, kinds = Epoch.parse(time, scale), _READINGS[sensor]
    given = [kind for kind, needed in kinds.items() if values.keys() & needed]
    if not given or values.get("valid") == 0:
        for kind in given or list(kinds)[:1]:
            readings.skip(kind, "invalid" if given else "incomplete")
        return False
    if (
        sensor in _NUMBERS
        and values.setdefault("number", _NUMBERS[sensor][0]) not in _NUMBERS[sensor]
    ):
        raise ValueError(f"a {sensor}'s number is from 1 to {max(_NUMBERS[sensor])}")
    has_attitude, has_angles = _normalise_attitude(values), False
    if sensor == "imu" and not has_attitude:
        raise ValueError("an imu row needs the attitude, q0 to q3")
    values.setdefault("fom", 1.0)
    for kind in given:
        if not values.keys() >= set(kinds[kind]):
            readings.skip(kind, "incomplete")
        elif kind == "range" and values["range"] <= 0:
            readings.skip(kind, "invalid")
        else:
            readings.add(kind, epoch, [values.get(name, 0.0) for name in FIELDS[kind]])
            has_angles |= _UNITS[kinds[kind][0]] == "rad"
    return has_angles and not has_attitude


def _normalise_attitude(values: dict[str, float]) -> bool:
    """Returns whether there is one."""
    if not (q := [values[name] for name in ATTITUDE if name in values]):
        return False
    size = math.hypot(*q)
    if len(q) < len(ATTITUDE) or abs(size - 1) > _ATTITUDE_TOLERANCE:
        raise ValueError("q0 to q3 must all be given, and make a quaternion of length 1")
    values.update(zip(ATTITUDE, (part / size for part in q), strict=True))
    return True
