"""Rotations as matrices. An attitude's rows are the body's axes, so it turns M50 into them."""

import math

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.numerics.attitudes import matrix_of
from principal_functions.numerics.quaternions import from_rotation_vector
from principal_functions.numerics.vectors import cross, vec

_CROSS = np.array([np.cross(np.eye(3), axis).ravel() for axis in np.eye(3)])
"""A vector times this is the matrix of its cross product, row after row."""


def turn(rotation: Array) -> Matrix:
    """The matrix that turns vectors about a rotation vector."""
    return matrix_of(from_rotation_vector(vec(rotation.tolist())))


def turns(rotations: Array) -> Array:
    """`turn`, for an array of rotation vectors with any leading dimensions."""
    angle = np.sqrt((rotations * rotations).sum(axis=-1))[..., None, None] + 1e-30
    k = (rotations @ _CROSS).reshape(*rotations.shape, 3) / angle
    return np.asarray(np.eye(3) + np.sin(angle) * k + (1 - np.cos(angle)) * (k @ k))


def turned(attitude: Matrix, rotation: Array) -> Matrix:
    """An attitude after its body has turned about a rotation vector in M50."""
    return attitude @ turn(-rotation)


def swing(start: Array, end: Array) -> Array:
    """The least rotation from one direction to another (CR-162076 IV-7 to IV-9)."""
    axis = crossed(start, end)
    sine, cosine = length(axis), float(start @ end)
    if sine > 1e-12 * abs(cosine):
        return axis * (math.atan2(sine, cosine) / sine)
    if cosine >= 0.0:
        return np.zeros(3)
    return math.pi * direction(crossed(start, np.eye(3)[np.abs(start).argmin()]))


def crossed(a: Array, b: Array) -> Array:
    """Many times quicker than numpy's cross product."""
    return np.array(cross(vec(a.tolist()), vec(b.tolist())))


def length(a: Array) -> float:
    return math.hypot(*a.tolist())


def direction(a: Array) -> Array:
    return a / (length(a) or 1.0)
