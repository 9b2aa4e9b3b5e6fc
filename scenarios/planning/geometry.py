"""Where the Orbiter is beside the target, and the shape of an orbit."""

import math
from typing import NamedTuple

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.vectors import Vec, cross, dot, norm, scale, unit, vec
from scenarios.planning.model import Coast, GroundModel

_SAMPLES = 48
"""Of one orbit. The highest and lowest of them are within 0.2% of the orbit's range of heights."""


class Shape(NamedTuple):
    """An orbit as it is flown over one revolution. Heights are above the equatorial radius."""

    apogee: float
    perigee: float
    mean_radius: float
    eccentricity: Array
    """The mean of the vector that points to perigee."""


def orbit_shape(model: GroundModel, state: Array, time: float) -> Shape:
    step, states = model.period(state) / _SAMPLES, [state]
    for sample in range(_SAMPLES - 1):
        states.append(
            model.coast(states[-1], 0.0, time + sample * step, time + (sample + 1) * step)
        )
    r, v = np.hsplit(np.array(states), 2)
    radii = np.linalg.norm(r, axis=1)
    eccentricity = np.cross(v, np.cross(r, v)) / model.mu - r / radii[:, None]
    apogee, perigee = float(radii.max()) - model.radius, float(radii.min()) - model.radius
    return Shape(apogee, perigee, float(radii.mean()), eccentricity.mean(axis=0))


def radius_of(state: Array) -> float:
    return norm(vec(state))


def climb_rate(state: Array) -> float:
    return dot(vec(state), vec(state[3:])) / radius_of(state)


def normal_of(state: Array) -> Vec:
    return unit(cross(vec(state), vec(state[3:])))


def local_axes(state: Array) -> Matrix:
    """Rows: ahead, right and down."""
    down, right = scale(-1.0, unit(vec(state))), scale(-1.0, normal_of(state))
    return np.array([cross(right, down), right, down])


def angle_to(state: Array, direction: Vec) -> float:
    """How far a vehicle must go round its orbit to lie along a direction, from −π to π."""
    up = unit(vec(state))
    return math.atan2(dot(cross(normal_of(state), up), direction), dot(up, direction))


def phase_angle(orbiter: Array, target: Array) -> float:
    """How far the Orbiter is behind, measured in the target's plane, from −π to π."""
    return -angle_to(target, vec(orbiter))


def wedge_angle(orbiter: Array, target: Array) -> float:
    """Between the two orbits' planes."""
    ours, theirs = normal_of(orbiter), normal_of(target)
    return math.atan2(norm(cross(ours, theirs)), dot(ours, theirs))


def overhead(target: Coast, orbiter: Array, time: float) -> Array:
    """The target's state when it passes the place where the Orbiter now is: at matched phase."""
    for _ in range(3):
        state = target.at(time)
        time -= phase_angle(orbiter, state) * radius_of(state) / norm(vec(state[3:]))
    return target.at(time)


def out_of_plane(orbiter: Array, target: Array) -> tuple[float, float]:
    """The Orbiter's distance from the target's plane, as the speed it is worth, and its rate."""
    r, v, normal = vec(orbiter), vec(orbiter[3:]), normal_of(target)
    return dot(r, normal) * norm(v) / norm(r), dot(v, normal)


def point_near(target: Array, offset: Vec) -> Array:
    """The position at a curvilinear offset: an arc ahead, a distance right, and a depth."""
    (ahead, right, down), radius = local_axes(target), radius_of(target)
    angle = offset[0] / radius
    up = math.sin(angle) * ahead - math.cos(angle) * down
    return np.asarray((radius - offset[2]) * up + offset[1] * right)
