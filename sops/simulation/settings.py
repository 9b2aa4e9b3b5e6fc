"""What a scenario can say about the world. Errors are one standard deviation.

A bias, scale error or misalignment is drawn once for each flight.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from compool.units import MICRO_G

DEG = math.pi / 180
ARCSEC = DEG / 3600
Triple = tuple[float, float, float]


def setting(default: Any, unit: str, meaning: str, low: float = 0.0, high: float = 1e9) -> Any:
    described = {"unit": unit, "meaning": meaning, "low": low, "high": high}
    return field(default=default, metadata=described)


@dataclass(frozen=True)
class Environment:
    density_scale: float = setting(1.0, "", "Scale on the atmosphere's density", high=100)
    disturbance: float = setting(
        MICRO_G, "ft/s^2", "Slowly wandering push on the Orbiter, from leaks and jets", high=1
    )
    disturbance_time: float = setting(1000.0, "s", "Its correlation time", low=1)


@dataclass(frozen=True)
class Vehicle:
    areas: Triple = setting((750.0, 2300.0, 3600.0), "ft^2", "Area seen along each body axis")
    drag_coefficient: float = setting(2.2, "", "Drag coefficient on those areas", high=10)
    oms_thrust: float = setting(6000.0, "lbf", "Thrust of one OMS engine", high=1e6)
    oms_pitch: float = setting(15 * DEG, "rad", "Its angle from +X towards +Z", -math.pi, math.pi)
    rcs_thrust: Triple = setting((1740.0, 1740.0, 2610.0), "lbf", "RCS thrust by axis", high=1e5)
    rcs_isp: float = setting(280.0, "s", "RCS specific impulse", 10, 1e4)
    thrust_error: float = setting(0.02, "", "Error in each engine's thrust", high=0.2)
    oms_misalignment: float = setting(0.3 * DEG, "rad", "Error in the OMS direction", high=0.1)
    turn_rate: float = setting(0.6 * DEG, "rad/s", "Fastest turn", 1e-6, 0.5)
    turn_acceleration: float = setting(0.1 * DEG, "rad/s^2", "Angular acceleration", 1e-7, 0.5)


@dataclass(frozen=True)
class Imu:
    bias: float = setting(10 * MICRO_G, "ft/s^2", "Accelerometer bias", high=1)
    scale_error: float = setting(100e-6, "", "Accelerometer scale error", high=0.1)
    misalignment: float = setting(0.02 * DEG, "rad", "Platform misalignment", high=0.1)
    count: float = setting(0.0344, "ft/s", "Velocity in one count", 1e-9, 1)


@dataclass(frozen=True)
class Radar:
    range_noise: float = setting(15.0, "ft", "Range noise, close in")
    range_noise_slope: float = setting(0.0015, "", "Share of range, added in quadrature", high=1)
    range_bias: float = setting(25.0, "ft", "Range bias")
    rate_noise: float = setting(0.3, "ft/s", "Range rate noise")
    angle_noise: float = setting(0.08 * DEG, "rad", "Angle noise", high=0.5)
    angle_bias: float = setting(0.1 * DEG, "rad", "Angle bias", high=0.5)
    range_count: float = setting(0.3125, "ft", "Range in one count", 1e-9)
    rate_count: float = setting(0.05, "ft/s", "Range rate in one count", 1e-9)
    angle_count: float = setting(0.088 * DEG, "rad", "Angle in one count", 1e-12, 0.1)
    antenna: Triple = setting((45.0, 11.0, -6.0), "ft", "Antenna in body axes", -500, 500)
    min_range: float = setting(80.0, "ft", "Least range", low=1)
    max_range: float = setting(160e3, "ft", "Greatest range")
    coverage: float = setting(60 * DEG, "rad", "Greatest angle from body −Z", high=math.pi)
    acquisition: float = setting(20.0, "s", "Time to find the target")


@dataclass(frozen=True)
class StarTracker:
    noise: float = setting(20 * ARCSEC, "rad", "Angle noise", high=0.1)
    bias: float = setting(60 * ARCSEC, "rad", "Angle bias", high=0.1)
    count: float = setting(1e-5, "rad", "Angle in one count", 1e-12, 0.01)
    field_of_view: float = setting(10 * DEG, "rad", "Side of the square field", high=math.pi / 2)
    max_rate: float = setting(0.5 * DEG, "rad/s", "Fastest image motion that it can follow")
    sun_angle: float = setting(23 * DEG, "rad", "Least angle from the Sun", high=math.pi)
    limb_angle: float = setting(16 * DEG, "rad", "Least angle from the lit limb", high=math.pi)
    acquisition: float = setting(5.0, "s", "Time to find the target")


@dataclass(frozen=True)
class Coas:
    noise: float = setting(0.1 * DEG, "rad", "The crew's error in each mark", high=0.1)
    bias: float = setting(0.05 * DEG, "rad", "Error in the sight's alignment", high=0.1)
    count: float = setting(1e-4, "rad", "Angle in one count", 1e-12, 0.01)
    field_of_view: float = setting(10 * DEG, "rad", "Diameter of the reticle", high=math.pi / 2)
    sun_angle: float = setting(10 * DEG, "rad", "Least angle from the Sun", high=math.pi)
    lights_range: float = setting(20e3, "ft", "Range within which the target's lights show")


@dataclass(frozen=True)
class Vent:
    force: Triple = setting((0.0, 0.0, 0.0), "lbf", "Force in body axes", -1e4, 1e4)
    opens: float = setting(0.0, "s", "When it opens, counted from the start", high=1e6)
    closes: float = setting(1e6, "s", "When it closes, counted from the start", high=1e6)
    modelled: float = setting(0.0, "", "Share of the force that the I-loads foretell", high=1)


@dataclass(frozen=True)
class Gps:
    position_error: float = setting(35.0, "ft", "Each receiver's position error on each axis")
    position_time: float = setting(300.0, "s", "Its correlation time", low=0.01)
    velocity_error: float = setting(0.1, "ft/s", "Velocity error on each axis")
    velocity_time: float = setting(30.0, "s", "Its correlation time", low=0.01)
    aided_acquisition: float = setting(20.0, "s", "Time to a fix, given a reference state", low=1)
    cold_acquisition: float = setting(600.0, "s", "Time to a fix without one", low=1)
    aiding_limit: float = setting(300e3, "ft", "Greatest error of a reference state that helps")


@dataclass(frozen=True)
class Settings:
    environment: Environment = Environment()
    vehicle: Vehicle = Vehicle()
    imu: Imu = Imu()
    radar: Radar = Radar()
    star_tracker: StarTracker = StarTracker()
    coas: Coas = Coas()
    vent: Vent = Vent()
    gps: Gps = Gps()
