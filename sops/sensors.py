"""A row for each sensor. The raw samples, flight load, log, faults and results all follow it.

Code is named here as "module:name", and imported by whoever runs it. So the GPC can read the table
without reaching the truth, and a flight compiles nothing for a sensor that it lacks.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from compool import codes
from compool.imus import MOST_IMUS
from compool.video_docking import RAINBOW, RING, THREE_LIGHTS

SENSOR_PERIOD, PICTURE_PERIOD = 0.16, 1.28
ATTITUDE = ("q0", "q1", "q2", "q3")
"""The IMU's M50 to body quaternion, latched when a reading was taken."""


class Sop(NamedTuple):
    """Its row of the flight load, in the terms of gpc_exec.computer.task."""

    name: str
    function: str
    period: float
    priority: int
    cost_ms: float
    resident: bool = False
    then: str | None = None


@dataclass(frozen=True)
class Reading:
    """A field that faults can spoil."""

    unit: str
    count: str | float = 1.0
    """How much of the unit a count is: a number, or its name in the world's environment."""
    flag: str | None = None
    """The field that says that it is valid."""
    axis: int | None = None
    """For an accelerometer, whose bias is an acceleration and builds up in the reading."""


class MarkKind(NamedTuple):
    slot: int
    source: int | None
    """For an angle, the code that says whose it is: all sensors share two slots of the filter."""
    title: str
    how_to_read: str


@dataclass(frozen=True)
class Sensor:
    channel: str
    fields: tuple[str, ...]
    """Those of a raw sample, which begins with its GMT. Readings are in the sensor's own counts."""
    sop: Sop
    readings: Mapping[str, Reading] = field(default_factory=dict)
    model: str | None = None
    """Its SensorModel, unless the world's own step or one of the simulation's parts reads it."""
    fitted: Callable[[Any], bool] | None = None
    """Says from the I-loads whether a flight has it. By default, all do."""
    copies: int = 1
    replaces: str | None = None
    """The channel that it takes the place of when it is fitted, and after which it is numbered."""
    title: str = ""
    lock: str | None = None
    """The flag in COMPOOL that says that it has found the target."""
    marks: Mapping[str, MarkKind] = field(default_factory=dict)
    spike: float | None = None
    """Seconds that a spike lasts, or 0 for one sample. By default, the time between marks."""
    decoy: tuple[str, float] | None = None
    """The reading in which a false target differs from the true one, and by how much."""
    sees_stars: bool = False
    """Its false target is a star in the world, and not a steady offset."""
    heads: Mapping[str, tuple[str, float]] = field(default_factory=dict)
    """Units that share the channel, each with the field and the value that mark its samples."""

    @property
    def channels(self) -> list[str]:
        if self.copies == 1:
            return [self.channel]
        return [f"{self.replaces or self.channel}{i + 1}" for i in range(self.copies)]


def _camera(channel: str, system: int, *fields: str) -> Sensor:
    """Images are in focal lengths, u to the left and v down. Near the middle, those are radians."""
    units = {name: "" if name in ("uu", "vv", "uv") else "rad" for name in fields}
    return Sensor(
        channel,
        ("time", "seen", *fields),
        Sop("VIDEO_CAMERA_SOP", f"sops.video:{channel}_sop", PICTURE_PERIOD, 155, 3),
        {n: Reading(u, flag="seen") for n, u in units.items() if n not in ("stereo", "is_yaw")},
        fitted=lambda iloads: iloads.video_system == system,
        spike=0.0,
    )


_ANGLES, _XYZ, _VELOCITY = ("horizontal", "vertical"), ("x", "y", "z"), ("vx", "vy", "vz")
_STRAYS = "Dots that leave the band together mean a false target or a wrong state."

# fmt: off
SENSORS = (
    Sensor(
        "imu", ("time", *_XYZ, *ATTITUDE),
        Sop("IMU_SOP", "sops.imu:imu_sop", SENSOR_PERIOD, 250, 8, resident=True),
        {name: Reading("ft/s", "imu_count", axis=i) for i, name in enumerate(_XYZ)},
    ),
    # Counts are along each platform's own axes. `good` is the verdict of its self-test.
    Sensor(
        "imus", ("time", *_XYZ, "good", *ATTITUDE),
        Sop("IMU_SOP", "sops.imus:imus_sop", SENSOR_PERIOD, 250, 12, resident=True),
        {name: Reading("ft/s", "imu_count", "good", i) for i, name in enumerate(_XYZ)},
        fitted=lambda iloads: iloads.imu_units > 1, copies=MOST_IMUS, replaces="imu",
    ),
    Sensor(
        "radar", ("time", "range", "rate", "roll", "pitch", "range_good", "rate_good", "angles_good", "self_test", *ATTITUDE),
        Sop("RADAR_SOP", "sops.radar:radar_sop", SENSOR_PERIOD, 245, 3, resident=True),
        {name: Reading(unit, f"rr_{name}_count", f"{name}_good") for name, unit in (("range", "ft"), ("rate", "ft/s"))}
        | dict.fromkeys(("roll", "pitch"), Reading("rad", "rr_angle_count", "angles_good")),
        title="radar", lock="radar.rr_range_good", decoy=("range", 5000.0),
        marks={
            "range": MarkKind(codes.RANGE, None, "Radar range", "The scatter narrows as the range closes; a step is a sensor fault."),
            "range_rate": MarkKind(codes.RANGE_RATE, None, "Radar range rate", "A jump at a burn is thrust that navigation mismeasured."),
            "shaft": MarkKind(codes.SHAFT, codes.RADAR, "Radar shaft angle", "One of the antenna's two angles; it should scatter about zero."),
            "trunnion": MarkKind(codes.TRUNNION, codes.RADAR, "Radar trunnion angle", "The antenna's other angle; a drift is an unlearnt bias."),
        },
    ),
    Sensor(
        "tracker", ("time", "tracker", "locked", *_ANGLES, *ATTITUDE),
        Sop("STAR_TRACKER_SOP", "sops.star_tracker:star_tracker_sop", SENSOR_PERIOD, 240, 4, resident=True),
        dict.fromkeys(_ANGLES, Reading("rad", "st_count", "locked")),
        title="star tracker", lock="tracker.st_good", decoy=("horizontal", math.radians(1)), sees_stars=True,
        heads={"tracker-y": ("tracker", codes.MINUS_Y_TRACKER), "tracker-z": ("tracker", codes.MINUS_Z_TRACKER)},
        marks={
            "tracker_horizontal": MarkKind(codes.HORIZONTAL, codes.STAR_TRACKER, "Star tracker, horizontal", _STRAYS),
            "tracker_vertical": MarkKind(codes.VERTICAL, codes.STAR_TRACKER, "Star tracker, vertical", _STRAYS),
        },
    ),
    Sensor(
        "coas", ("time", "window", "seen", *_ANGLES, *ATTITUDE),
        Sop("COAS_SOP", "sops.coas:coas_sop", 0.96, 205, 1, resident=True),
        dict.fromkeys(_ANGLES, Reading("rad", "coas_count", "seen")),
        title="COAS", spike=0.0, decoy=("horizontal", math.radians(2)),
        marks={
            "coas_horizontal": MarkKind(codes.HORIZONTAL, codes.COAS, "COAS, horizontal", "Each dot is a sighting by eye, left or right."),
            "coas_vertical": MarkKind(codes.VERTICAL, codes.COAS, "COAS, vertical", "Each dot is a sighting by eye, above or below."),
        },
    ),
    # The centre of mass, relative to the turning Earth. The figure of merit runs from 1, the best.
    Sensor(
        "gps", ("time", *_XYZ, *_VELOCITY, "good", "fom"),
        Sop("GPS_SOP", "sops.gps:gps_sop", SENSOR_PERIOD, 225, 4),
        {name: Reading(unit, flag="good") for names, unit in ((_XYZ, "ft"), (_VELOCITY, "ft/s"), (["time"], "s")) for name in names},
        model="sops.simulation.gps:Receivers", copies=3,
    ),
    # The jets that were told to fire in the last cycle, those that did, and the pounds in each tank.
    # A new sample comes only when one of those changes.
    Sensor(
        "rcs", ("time", "commanded", "burning", "forward", "left", "right"),
        Sop("RCS_SOP", "sops.rcs:rcs_sop", SENSOR_PERIOD, 249, 1, resident=True, then="sops.rcs:rcs_trouble"),
        fitted=lambda iloads: iloads.orbit_dap,
    ),
    # The IMU and the cameras of the vehicle that docks by television.
    Sensor(
        "gyro", ("time", *ATTITUDE, "roll_rate", "pitch_rate", "yaw_rate"),
        Sop("VIDEO_IMU_SOP", "sops.video:video_imu_sop", SENSOR_PERIOD, 235, 2),
        fitted=lambda iloads: bool(iloads.video_system),
    ),
    _camera("lights", THREE_LIGHTS, "u_first", "v_first", "u1", "v1", "u3", "v3", "u", "v"),
    _camera("rainbow", RAINBOW, "u", "v", "stereo", "u_left", "u_right", "is_yaw", "angle"),
    _camera("ring", RING, "u", "v", "uu", "vv", "uv"),
)

BY_CHANNEL = {name: replace(row, channel=name, copies=1) for row in SENSORS for name in row.channels}
MARK_KINDS = {name: kind for row in SENSORS for name, kind in row.marks.items()}
GPS_CHANNELS = next(row.channels for row in SENSORS if row.channel == "gps")
IMU_CHANNELS = next(row.channels for row in SENSORS if row.channel == "imus")
VIDEO_CAMERAS = {THREE_LIGHTS: "lights", RAINBOW: "rainbow", RING: "ring"}
ANY_CAMERA = "camera"
"""A docking flight takes this for the camera of its own system."""
FALLIBLE = {name: row for row in BY_CHANNEL.values() if row.readings for name in (row.channel, *row.heads)}
"""The sensors, by the names that a fault may give them."""
FALLIBLE[ANY_CAMERA] = _camera("lights", THREE_LIGHTS, "u", "v")
# fmt: on


def fitted_sensors(iloads: object) -> list[Sensor]:
    rows = [row for row in SENSORS if row.fitted is None or row.fitted(iloads)]
    replaced = {row.replaces for row in rows}
    return [row for row in rows if row.channel not in replaced]
