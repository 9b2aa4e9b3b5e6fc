"""A flight's raw samples as a CSV sensor log, in engineering units."""

import math
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from gpc_exec.flight.downlists import IMUS
from gpc_exec.flight.recorder import SENSOR_CYCLE, Series
from gpc_exec.flight.table import split_columns
from gpc_exec.results.files import FLIGHT_FILES
from gpc_exec.scheduler import microseconds
from gpc_exec.storage.log.reader import Log
from gpc_exec.storage.safe_writing import claim, write_text
from iloads import ILoads
from scenarios.formats.tracking import sensor_log
from scenarios.text.errors import InputError, Location
from sops.sensors import ATTITUDE, GPS_CHANNELS

_CYCLES_AT_A_TIME = 250


def claim_sensor_log(path: Path, out: Path | None, force: bool) -> None:
    """Make sure that it can be written, before the flight."""
    if path.is_dir() or (out is not None and path.resolve() == out.resolve()):
        raise InputError("this is a folder; name a file, such as sensors.csv", Location(str(path)))
    if out is not None and path.resolve() in [(out / name).resolve() for name in FLIGHT_FILES]:
        raise InputError("one of the flight's results has this name", Location(str(path)))
    claim(path.parent, [path.name], force)


def export_sensor_log(save_log: Callable[[Path], list[Path]], path: Path) -> None:
    """Write the valid readings that each navigation cycle found. `save_log` fills a folder."""
    # Windows cannot delete a file that is open, so the log is closed first.
    with tempfile.TemporaryDirectory() as folder, closing(Log(save_log(Path(folder))[0])) as log:
        epoch, iloads = log.setup.epoch, log.setup.iloads
        rows = sorted([*_selected_imu_rows(log), *_rows(log)], key=lambda row: row[0])
    rows.insert(0, (epoch.gmt, "antenna", dict(zip("xyz", iloads.r_offset_body, strict=True))))
    times = epoch.isos([round(gmt - epoch.gmt, 6) for gmt, _, _ in rows])
    timed = ((time, sensor, values) for time, (_, sensor, values) in zip(times, rows, strict=True))
    write_text(path, sensor_log.written(timed))


def _rows(log: Log) -> Iterator[tuple[float, str, dict[str, float]]]:
    period = microseconds(log.setup.iloads.dt_nav_state_prop)
    last_tags: dict[str, float] = {}
    for first in range(0, log.until + period, period * _CYCLES_AT_A_TIME):
        cycles = first + period * np.arange(_CYCLES_AT_A_TIME)
        for channel, series in log.samples(first - period + SENSOR_CYCLE, int(cycles[-1])).items():
            for raw in _found(series, cycles):
                reading = _reading(channel, raw, log.setup.iloads)
                if reading and raw["time"] != last_tags.get(channel):
                    last_tags[channel] = raw["time"]
                    yield raw["time"], channel.rstrip("123"), reading


def _selected_imu_rows(log: Log) -> Iterator[tuple[float, str, dict[str, float]]]:
    """The format has room for one IMU, so of several it is given what the GPC selected."""
    if (series := log.series.get(IMUS.topic)) is None:
        return
    columns = split_columns(series.layout, series.rows)
    rows = np.column_stack([columns[name] for name in ("T_IMUS", "SEL_V_M50_CG", "Q_FIFTY_BODY")])
    for gmt, *values in rows[np.isfinite(rows).all(axis=1)].tolist():
        yield gmt, "imu", dict(zip(("vx", "vy", "vz", *ATTITUDE), values, strict=True))


def _found(series: Series, cycles: np.ndarray) -> Iterator[dict[str, float]]:
    latest = np.unique(np.searchsorted(series.times, cycles, "right") - 1)
    for row in series.rows[latest[latest >= 0]].tolist():
        if all(map(math.isfinite, row)):
            yield dict(zip(series.layout, row, strict=True))


def _reading(channel: str, raw: dict[str, float], iloads: ILoads) -> dict[str, float]:
    """Empty if the sample holds nothing valid."""
    values = {}
    if channel == "imu":
        values = {f"v{axis}": raw[axis] * iloads.imu_count for axis in "xyz"}
    elif channel == "radar" and not raw["self_test"]:
        if raw["range_good"]:
            values["range"] = raw["range"] * iloads.rr_range_count
        if raw["rate_good"]:
            values["range_rate"] = raw["rate"] * iloads.rr_rdot_count
        if raw["angles_good"]:
            values |= {a: math.radians(raw[a] * iloads.rr_angle_count) for a in ("roll", "pitch")}
    elif channel == "tracker" and raw["locked"]:
        values = {a: raw[a] * iloads.st_angle_count for a in ("horizontal", "vertical")}
        values["number"] = raw["tracker"]
    elif channel == "coas" and raw["seen"]:
        values = {a: raw[a] * iloads.coas_angle_count for a in ("horizontal", "vertical")}
        values["number"] = raw["window"]
    elif channel in GPS_CHANNELS and raw["good"]:
        return raw | {"number": GPS_CHANNELS.index(channel) + 1}
    return values and values | {name: raw[name] for name in ATTITUDE}
