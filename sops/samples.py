"""Raw sensor samples: with keystrokes and uplinks, all that the flight side learns of the world.

Every sample begins with its GMT. Readings are in the sensor's own counts, and an attitude is the
IMU's M50 to body quaternion, latched when the reading was taken.
"""

import functools
from collections.abc import Mapping
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from compool.video_docking import RAINBOW, RING, THREE_LIGHTS

SENSOR_PERIOD = 0.16
PICTURE_PERIOD = 1.28

ATTITUDE = ("q0", "q1", "q2", "q3")
IMU = ("time", "x", "y", "z", *ATTITUDE)
RADAR = (
    *("time", "range", "rate", "roll", "pitch"),
    *("range_good", "rate_good", "angles_good", "self_test", *ATTITUDE),
)
TRACKER = ("time", "tracker", "locked", "horizontal", "vertical", *ATTITUDE)
COAS = ("time", "window", "seen", "horizontal", "vertical", *ATTITUDE)
GPS = ("time", "x", "y", "z", "vx", "vy", "vz", "good", "fom")
"""A receiver's Earth-fixed solution for the centre of mass, in feet and seconds.

Its velocity is relative to the turning Earth. The figure of merit runs from 1, the best.
"""
WORST_FOM = 9
GPS_CHANNELS = ("gps1", "gps2", "gps3")

RCS = ("time", "commanded", "burning", "forward", "left", "right")
"""The jets that were told to fire in the last cycle, those that did, and the pounds in each tank.

A new sample comes only when one of those changes.
"""

VIDEO_CHANNELS = {
    "gyro": ("time", *ATTITUDE, "roll_rate", "pitch_rate", "yaw_rate"),
    "lights": ("time", "seen", "u_first", "v_first", "u1", "v1", "u3", "v3", "u", "v"),
    "rainbow": ("time", "seen", "u", "v", "stereo", "u_left", "u_right", "is_yaw", "angle"),
    "ring": ("time", "seen", "u", "v", "uu", "vv", "uv"),
}
"""The chase vehicle's IMU and cameras. Images are in focal lengths, u to the left and v down."""
VIDEO_CAMERAS = {THREE_LIGHTS: "lights", RAINBOW: "rainbow", RING: "ring"}

CHANNELS = {
    "imu": IMU,
    "radar": RADAR,
    "tracker": TRACKER,
    "coas": COAS,
    **dict.fromkeys(GPS_CHANNELS, GPS),
    "rcs": RCS,
    **VIDEO_CHANNELS,
}
_ENDS = list(accumulate(map(len, CHANNELS.values())))
SPANS = dict(zip(CHANNELS, map(slice, [0, *_ENDS], _ENDS), strict=True))
"""Where each sensor's sample lies in a frame."""


@functools.cache
def _layout() -> np.dtype[Any]:
    """The same memory three ways: whole, by channel, and with the GPS receivers as rows."""
    places = {
        "frame": (0, _ENDS[-1]),
        "gps": (SPANS[GPS_CHANNELS[0]].start, (len(GPS_CHANNELS), len(GPS))),
        **{name: (span.start, span.stop - span.start) for name, span in SPANS.items()},
    }
    fields = {name: (np.dtype((float, shape)), 8 * at) for name, (at, shape) in places.items()}
    return np.dtype((np.record, np.dtype(fields, align=True)))  # type: ignore[call-overload]


class RawSamples:
    """The latest sample from each sensor, under its channel's name, as views of one `frame`."""

    __slots__ = ("record", *(_layout().names or ()))
    record_layout = staticmethod(_layout)

    def __init__(self) -> None:
        self.record = np.zeros(1, _layout())
        for name in _layout().names or ():
            setattr(self, name, self.record[name][0])

    if TYPE_CHECKING:

        def __getattr__(self, channel: str) -> NDArray[np.float64]: ...

    def snapshot(self) -> dict[str, dict[str, float]]:
        return {
            sensor: dict(zip(fields, self.frame[SPANS[sensor]].tolist(), strict=True))
            for sensor, fields in CHANNELS.items()
        }

    def restore(self, saved: Mapping[str, Mapping[str, float]]) -> None:
        for sensor, fields in CHANNELS.items():
            self.frame[SPANS[sensor]] = [saved.get(sensor, {}).get(name, 0.0) for name in fields]
