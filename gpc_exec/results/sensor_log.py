"""A flight's raw samples as a CSV sensor log, in engineering units."""

import math
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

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
from scenarios.formats.tracking.readings import FIELDS, Samples
from scenarios.text.errors import InputError, Location
from sops.sensors import ATTITUDE, GPS_CHANNELS

_CYCLES_AT_A_TIME = 250
_OPTICS = {
    "tracker": ("locked", "tracker", "st_angle_count"),
    "coas": ("seen", "window", "coas_angle_count"),
}
"""The field that says that a sample is valid, the one that says whose it is, and its count."""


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
    for gmt, *values in _selected_imu(log).tolist():
        yield gmt, "imu", dict(zip(FIELDS["imu"], values, strict=True))


def _selected_imu(log: Log) -> np.ndarray:
    if (series := log.series.get(IMUS.topic)) is None:
        return np.empty((0, 8))
    columns = split_columns(series.layout, series.rows)
    rows = np.column_stack([columns[name] for name in ("T_IMUS", "SEL_V_M50_CG", "Q_FIFTY_BODY")])
    return np.asarray(rows[np.isfinite(rows).all(axis=1) & rows[:, 4:].any(axis=1)])


def _found(series: Series, cycles: np.ndarray) -> Iterator[dict[str, float]]:
    latest = np.unique(np.searchsorted(series.times, cycles, "right") - 1)
    for row in series.rows[latest[latest >= 0]].tolist():
        if all(map(math.isfinite, row)):
            yield dict(zip(series.layout, row, strict=True))


def _reading(channel: str, raw: dict[str, float], iloads: ILoads) -> dict[str, float]:
    """Empty if the sample holds nothing valid."""
    valid = (values for _, is_valid, values in _readings(channel, raw, iloads) if is_valid)
    return {name: value for values in valid for name, value in values.items()}


def _readings(
    channel: str, raw: Mapping[str, Any], iloads: ILoads
) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    """Each kind in a sample, whether it is valid, and its values. `raw` may hold whole columns."""
    q = {name: raw[name] for name in ATTITUDE if name in raw}
    if channel == "imu":
        yield (
            "imu",
            np.isfinite(raw["time"]),
            q | {f"v{a}": raw[a] * iloads.imu_count for a in "xyz"},
        )
    elif channel == "radar":
        angles = {a: np.radians(raw[a] * iloads.rr_angle_count) for a in ("roll", "pitch")}
        for kind, flag, values in (
            ("range", "range_good", {"range": raw["range"] * iloads.rr_range_count}),
            ("range_rate", "rate_good", {"range_rate": raw["rate"] * iloads.rr_rdot_count}),
            ("radar_angles", "angles_good", angles),
        ):
            yield kind, (raw[flag] != 0) & (raw["self_test"] == 0), q | values
    elif channel in _OPTICS:
        flag, number, count = _OPTICS[channel]
        angles = {a: raw[a] * getattr(iloads, count) for a in ("horizontal", "vertical")}
        yield channel, raw[flag] != 0, q | angles | {"number": raw[number]}
    elif channel in GPS_CHANNELS:
        number = np.full_like(raw["time"], GPS_CHANNELS.index(channel) + 1)[()]
        yield "gps", raw["good"] != 0, {**raw, "number": number}


def logged_samples(log: Log) -> dict[str, Samples]:
    """Every valid sample in a log, as the readers of tracking give them. Of GPS, one receiver's."""
    found: dict[str, Samples] = {}
    for channel, series in log.samples(0, log.until).items():
        rows = series.rows[np.isfinite(series.rows).all(axis=1)]
        raw = split_columns(series.layout, rows)
        for kind, is_valid, values in _readings(channel, raw, log.setup.iloads):
            times, first = np.unique(raw["time"][is_valid], return_index=True)
            if len(times):
                columns = [values.get(name, np.zeros(len(rows))) for name in FIELDS[kind]]
                table = np.column_stack(columns)[is_valid][first]
                found[kind] = Samples(np.round(times - log.setup.epoch.gmt, 6), table, 0)
    if len(rows := _selected_imu(log)):
        times, first = np.unique(rows[:, 0], return_index=True)
        found["imu"] = Samples(np.round(times - log.setup.epoch.gmt, 6), rows[first, 1:], 0)
    return found
