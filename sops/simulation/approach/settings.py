"""What a scenario can say about the manual phase. Errors are one standard deviation.

No specification of the instruments or of the docking mechanism was found, so every error and limit
is an estimate. A bias is drawn once for each flight.
"""

import math
from dataclasses import dataclass

from sops.simulation.settings import DEG, Triple, setting

INCH = 1 / 12
_NEVER = 1e6
_FAILS = "When it fails for good, counted from the start"


@dataclass(frozen=True)
class Station:
    port: Triple = setting(
        (65.76, -0.68, 8.94), "ft", "From its centre of mass; the port faces +X", -300, 300
    )
    reflector: Triple = setting((-1.0, 0.0, -4.0), "ft", "The laser's, from the port", -30, 30)
    attitude: Triple = setting(
        (0.0, 0.0, 0.0), "rad", "Roll, pitch and yaw from LVLH; the crew is not told", -0.35, 0.35
    )
    attitude_scatter: float = setting(0.7 * DEG, "rad", "Of each of those angles", high=0.1)


@dataclass(frozen=True)
class Laser:
    range_noise: float = setting(0.1, "ft", "Range noise, close in", high=100)
    range_noise_slope: float = setting(0.0005, "", "Share of range, added to that", high=0.1)
    rate_noise: float = setting(0.005, "ft/s", "Range rate noise", high=10)
    angle_noise: float = setting(0.03 * DEG, "rad", "Bearing noise", high=0.1)
    angle_bias: float = setting(0.1 * DEG, "rad", "Bearing bias", high=0.1)
    survey_error: float = setting(0.5 * INCH, "ft", "In the reflector's place, each way", high=10)
    min_range: float = setting(5.0, "ft", "Least range")
    max_range: float = setting(5000.0, "ft", "Greatest range", high=10000)
    coverage: float = setting(20 * DEG, "rad", "Greatest angle from body −Z", high=1.4)
    fails: float = setting(_NEVER, "s", _FAILS, high=_NEVER)


@dataclass(frozen=True)
class Lidar:
    range_noise: float = setting(0.5, "ft", "Range noise, close in", high=100)
    range_noise_slope: float = setting(0.001, "", "Share of range, added to that", high=0.1)
    range_bias: float = setting(1.0, "ft", "From not knowing just what the spot is on", high=100)
    rate_noise: float = setting(0.02, "ft/s", "Range rate noise", high=10)
    interval: float = setting(5.0, "s", "Between shots", 1, 600)
    min_range: float = setting(12.0, "ft", "Least range")
    max_range: float = setting(5000.0, "ft", "Greatest range", high=10000)
    coverage: float = setting(40 * DEG, "rad", "The overhead window's view from −Z", high=1.4)
    fails: float = setting(_NEVER, "s", _FAILS, high=_NEVER)


@dataclass(frozen=True)
class Camera:
    angle_noise: float = setting(0.05 * DEG, "rad", "Error in reading a bearing", high=0.1)
    offset_noise: float = setting(0.05, "ft", "And in reading an offset, added to it", high=10)
    angle_bias: float = setting(0.1 * DEG, "rad", "Error in its mounting, each way", high=0.1)
    alignment_noise: float = setting(0.3 * DEG, "rad", "Error in reading the cross", high=0.1)
    alignment_range: float = setting(50.0, "ft", "Gap within which the cross can be read")
    ruler_noise: float = setting(0.1, "ft", "Error in reading the range ruler", high=10)
    ruler_range: float = setting(15.0, "ft", "Gap within which the ruler can be read")
    max_range: float = setting(2000.0, "ft", "Greatest range", high=10000)
    coverage: float = setting(20 * DEG, "rad", "Greatest angle from body −Z", high=1.4)
    fails: float = setting(_NEVER, "s", _FAILS, high=_NEVER)


@dataclass(frozen=True)
class Limits:
    slowest: float = setting(0.05, "ft/s", "Least closing rate that latches; unconfirmed", high=10)
    fastest: float = setting(0.2, "ft/s", "Greatest closing rate; unconfirmed", high=10)
    offset: float = setting(4.2 * INCH, "ft", "Between the rings' centres; unconfirmed", high=2)
    misalignment: float = setting(
        4 * DEG, "rad", "Of the axes, and about them; unconfirmed", high=math.pi / 6
    )
