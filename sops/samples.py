"""Raw sensor samples: with keystrokes and uplinks, all that the flight side learns of the world.

Every sample begins with its GMT. Readings are in the sensor's own counts, and an attitude is the
IMU's M50 to body quaternion, latched when the reading was taken.
"""

import numpy as np

ATTITUDE = ("q0", "q1", "q2", "q3")
IMU = ("time", "x", "y", "z", *ATTITUDE)
RADAR = (
    *("time", "range", "rate", "roll", "pitch"),
    *("range_good", "rate_good", "angles_good", "self_test", *ATTITUDE),
)
TRACKER = ("time", "tracker", "locked", "horizontal", "vertical", *ATTITUDE)

CHANNELS = {"imu": IMU, "radar": RADAR, "tracker": TRACKER}


class RawSamples:
    """The GPC's input buffer: the latest sample from each sensor, as views of one `frame`."""

    __slots__ = ("frame", *CHANNELS)

    def __init__(self) -> None:
        ends = np.cumsum([len(fields) for fields in CHANNELS.values()])
        self.frame = np.zeros(ends[-1])
        self.imu, self.radar, self.tracker = np.split(self.frame, ends[:-1])
