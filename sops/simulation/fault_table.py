"""The sensors that can be made faulty, and the readings of each. A new sensor needs only a row."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sops.samples import GPS_CHANNELS, VIDEO_CAMERAS, VIDEO_CHANNELS


@dataclass(frozen=True)
class Reading:
    field: str
    """Its name in the sensor's channel of sops.samples."""
    unit: str
    count: str | float = 1.0
    """How much of the unit a count is: a number, or its name in the world's environment."""
    flag: str | None = None
    """The field that says that it is valid."""
    axis: int | None = None
    """For an accelerometer, whose bias is an acceleration and builds up in the reading."""


@dataclass(frozen=True)
class Sensor:
    channel: str
    readings: dict[str, Reading]
    spike: float | None = None
    """Seconds that a spike lasts, or 0 for one sample. By default, the time between marks."""
    decoy: tuple[str, float] | None = None
    """The reading in which a false target differs from the true one, and by how much."""
    sees_stars: bool = False
    """Its false target is a star in the world, and not a steady offset."""
    only: tuple[str, float] | None = None
    """On a shared channel, the field and the value that mark this sensor's samples."""


_DEGREE = math.radians(1)
_TRACKER = Sensor(
    "tracker",
    {name: Reading(name, "rad", "st_count", "locked") for name in ("horizontal", "vertical")},
    decoy=("horizontal", _DEGREE),
    sees_stars=True,
)
_GPS_READINGS = {
    **{name: Reading(name, "ft", flag="good") for name in ("x", "y", "z")},
    **{name: Reading(name, "ft/s", flag="good") for name in ("vx", "vy", "vz")},
    "time": Reading("time", "s", flag="good"),
}


def _camera(channel: str, fields: Sequence[str]) -> Sensor:
    """Near the middle of a picture, a focal length is a radian."""
    units = {name: "" if name in ("uu", "vv", "uv") else "rad" for name in fields}
    return Sensor(channel, {n: Reading(n, unit, flag="seen") for n, unit in units.items()}, 0.0)


ANY_CAMERA = "camera"
"""A docking flight takes this for the camera of its own system."""
_NOT_READINGS = ("time", "seen", "stereo", "is_yaw")

SENSORS = {
    "imu": Sensor(
        "imu", {name: Reading(name, "ft/s", "imu_count", axis=i) for i, name in enumerate("xyz")}
    ),
    "radar": Sensor(
        "radar",
        {
            "range": Reading("range", "ft", "rr_range_count", "range_good"),
            "rate": Reading("rate", "ft/s", "rr_rate_count", "rate_good"),
            "roll": Reading("roll", "rad", "rr_angle_count", "angles_good"),
            "pitch": Reading("pitch", "rad", "rr_angle_count", "angles_good"),
        },
        decoy=("range", 5000.0),
    ),
    "tracker": _TRACKER,
    "tracker-y": replace(_TRACKER, only=("tracker", 1)),
    "tracker-z": replace(_TRACKER, only=("tracker", 2)),
    "coas": Sensor(
        "coas",
        {name: Reading(name, "rad", "coas_count", "seen") for name in ("horizontal", "vertical")},
        spike=0.0,
        decoy=("horizontal", 2 * _DEGREE),
    ),
    **{channel: Sensor(channel, _GPS_READINGS) for channel in GPS_CHANNELS},
    ANY_CAMERA: _camera("lights", ("u", "v")),
    **{
        channel: _camera(channel, [n for n in VIDEO_CHANNELS[channel] if n not in _NOT_READINGS])
        for channel in VIDEO_CAMERAS.values()
    },
}
