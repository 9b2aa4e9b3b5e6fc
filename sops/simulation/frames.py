"""The truth's own local axes, for setting up a flight and for judging it.

Every function takes states as rows of position and velocity, one row or many.
"""

import numpy as np

from principal_functions.numerics.arrays import Array

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(a: Array, b: Array) -> Array:
    """`np.cross`, which spends most of its time on cases that we do not have."""
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def lvlh_axes(state: Array) -> Array:
    """Rows: ahead, against the orbit normal, and down."""
    down = -_unit(state[..., :3])
    right = _unit(cross(down, state[..., 3:]))
    return np.stack([cross(right, down), right, down], axis=-2)


def to_lvlh(state: Array, vector: Array) -> Array:
    return np.asarray(np.einsum("...ij,...j->...i", lvlh_axes(state), vector))


def from_uvw(state: Array, error: Array) -> Array:
    """An error in position and velocity, from radial, along-track and normal axes."""
    ahead, right, down = lvlh_axes(state)
    return np.asarray(error.reshape(2, 3) @ np.array([-down, ahead, -right])).ravel()


def curvilinear_position(target: Array, orbiter: Array) -> Array:
    """Arc ahead of the target, distance to its right, and depth below its orbit."""
    radius = np.linalg.norm(target[..., :3], axis=-1)
    ahead, right, down = np.moveaxis(to_lvlh(target, orbiter[..., :3]), -1, 0)
    return np.stack([radius * np.arctan2(ahead, -down), right, radius - np.hypot(ahead, down)], -1)


def state_from_curvilinear(target: Array, position: Array, velocity: Array) -> Array:
    """One inertial state, from curvilinear coordinates and their rates."""
    r, v = target[:3], target[3:]
    radius, (ahead, right, down) = float(np.linalg.norm(r)), lvlh_axes(target)
    angle, height = position[0] / radius, radius - position[2]
    up = np.sin(angle) * ahead - np.cos(angle) * down
    forward = np.cos(angle) * ahead + np.sin(angle) * down
    climb, angular_rate = -(v @ down), (v @ ahead + velocity[0]) / radius
    inertial = (climb - velocity[2]) * up + height * angular_rate * forward + velocity[1] * right
    return np.concatenate([height * up + position[1] * right, inertial])


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))
