"""Fill in the part of the world that stays fixed through a flight."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from compool.units import FOOT, SLUG
from principal_functions.numerics.arrays import Array, Matrix, Record
from principal_functions.numerics.quaternions import Quat, apply, from_rotation_vector
from principal_functions.numerics.vectors import vec
from sops.simulation.earth import DENSITY_TABLE, EGM96_8X8, GravityField
from sops.simulation.layout import ENVIRONMENT, EnvironmentRecord
from sops.simulation.noise import stream
from sops.simulation.settings import Imu, Settings, Vehicle

_SLUG_FT3_PER_KG_M3 = FOOT**3 / SLUG


@dataclass(frozen=True)
class Sky:
    """Where the Earth and the Sun stand at the start."""

    gmt: float
    m50_to_earth: Matrix
    sun: Array
    sun_rate: Array


def make_environment(
    settings: Settings,
    sky: Sky,
    target_cd_area_per_mass: float,
    seed: int,
    field: GravityField = EGM96_8X8,
) -> EnvironmentRecord:
    environment = np.zeros(1, ENVIRONMENT)
    env = environment[0]
    env.epoch, env.m50_to_earth, env.sun, env.sun_rate = (
        sky.gmt,
        sky.m50_to_earth,
        sky.sun,
        sky.sun_rate,
    )
    env.target_cd_area_per_mass = target_cd_area_per_mass
    for name, value in asdict(settings.environment).items():
        env[name] = value
    _fill_gravity(env, field)
    _fill_atmosphere(env)
    _fill_vehicle(env, settings.vehicle, seed)
    vent = settings.vent
    env.vent_force, env.vent_opens, env.vent_closes = vent.force, vent.opens, vent.closes
    _fill_sensors(env, settings, seed)
    return environment


def _fill_gravity(env: Record, field: GravityField) -> None:
    """Each term's acceleration is a sum of three solid harmonics of the next degree."""
    env.mu, env.radius, env.degree = field.mu, field.radius, field.degree
    size = field.degree + 2
    weights = np.zeros((size, size, 6))
    for n, m, c, s in [(0, 0, 1.0, 0.0), *field.unnormalised()]:
        weights[n + 1, m] -= (n - m + 1) * np.array([0, 0, c, 0, 0, s])
        if m == 0:
            weights[n + 1, 1] -= c, 0, 0, 0, c, 0
        else:
            weights[n + 1, m + 1] += 0.5 * np.array([-c, s, 0, -s, -c, 0])
            weights[n + 1, m - 1] += 0.5 * (n - m + 2) * (n - m + 1) * np.array([c, s, 0, s, -c, 0])
    rows = [
        (*weights[n, m], (2 * n + 1) / (n + 1 - m), (n + m) / (n + 1 - m))
        for m in range(size)
        for n in range(m, size)
    ]
    env.harmonics[: len(rows)] = rows


def _fill_atmosphere(env: Record) -> None:
    table = np.array(DENSITY_TABLE)
    heights = table[:, 0] * 1000 / FOOT
    env.lowest_height, env.height_step = heights[0], heights[1] - heights[0]
    env.log_density = np.log(table[:, 1:] * _SLUG_FT3_PER_KG_M3)


def _fill_vehicle(env: Record, vehicle: Vehicle, seed: int) -> None:
    draw = stream(seed, "engines")
    thrust = 1.0 + draw.normal(0.0, vehicle.thrust_error, 4)
    tilt = from_rotation_vector(vec(draw.normal(0.0, vehicle.oms_misalignment, 3)))
    oms_axis = apply(tilt, (math.cos(vehicle.oms_pitch), 0.0, math.sin(vehicle.oms_pitch)))
    env.oms_force = vehicle.oms_thrust * thrust[0] * np.array(oms_axis)
    env.rcs_force = thrust[1:] * vehicle.rcs_thrust
    env.rcs_isp = vehicle.rcs_isp
    env.cd_areas = vehicle.drag_coefficient * np.array(vehicle.areas)
    env.turn_rate, env.turn_acceleration = vehicle.turn_rate, vehicle.turn_acceleration


def draw_imu_errors(imu: Imu, seed: int, unit: int = 0) -> tuple[Array, Array, Quat]:
    """Its biases, its scales and its tilt."""
    draw = stream(seed, "imu errors", unit)
    bias, scale = draw.normal(0.0, imu.bias, 3), 1.0 + draw.normal(0.0, imu.scale_error, 3)
    return bias, scale, from_rotation_vector(vec(draw.normal(0.0, imu.misalignment, 3)))


def _fill_sensors(env: Record, settings: Settings, seed: int) -> None:
    env.imu_bias, env.imu_scale, env.imu_tilt = draw_imu_errors(settings.imu, seed)
    env.imu_count = settings.imu.count

    sensors: dict[str, Any] = {
        "rr": settings.radar,
        "st": settings.star_tracker,
        "coas": settings.coas,
        "gps": settings.gps,
    }
    for prefix, sensor in sensors.items():
        for name, value in asdict(sensor).items():
            field = f"{prefix}_{name}"
            if name.endswith("bias"):
                value = stream(seed, field).normal(0.0, value, np.shape(env[field]))
            env[field] = value
