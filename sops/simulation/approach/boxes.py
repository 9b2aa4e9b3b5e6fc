"""How far apart two sets of boxes are. A box is a row: its centre, and then its half widths."""

import math

from principal_functions.compiler.jit import kernel, subroutine
from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.vectors import (
    IDENTITY,
    Mat,
    Vec,
    add,
    cross,
    dot,
    norm,
    rotate,
    rotate_back,
    sub,
)

_LINES = 15


@kernel
def least_gap(moving: Matrix, place: Vec, axes: Mat, fixed: Matrix) -> tuple[float, int, int]:
    """The gap, and the row of each set that leaves it. The moving set has that origin and axes."""
    least, nearest_moving, nearest_fixed = math.inf, 0, 0
    for i in range(len(moving)):
        centre, halves = _box(moving, i)
        centre = add(place, rotate_back(axes, centre))
        for j in range(len(fixed)):
            fixed_centre, fixed_halves = _box(fixed, j)
            gap = _gap(sub(centre, fixed_centre), axes, halves, fixed_halves, least)
            if gap < least:
                least, nearest_moving, nearest_fixed = gap, i, j
    return least, nearest_moving, nearest_fixed


@subroutine
def _gap(apart: Vec, axes: Mat, halves: Vec, fixed_halves: Vec, enough: float) -> float:
    """Between two boxes. The search ends once it is known to be `enough`.

    Two boxes are apart if their shadows are apart on a face's normal, or on the cross product of
    two edges. The widest such gap is never more than their distance, and is negative if they touch.
    """
    widest = -math.inf
    for number in range(_LINES):
        line = _line(number, axes)
        length = norm(line)
        if length > 1e-6:
            reach = _shadow(halves, rotate(axes, line)) + _shadow(fixed_halves, line)
            widest = max(widest, (abs(dot(apart, line)) - reach) / length)
        if widest >= enough:
            break
    return widest


@subroutine
def _box(boxes: Matrix, i: int) -> tuple[Vec, Vec]:
    return (boxes[i, 0], boxes[i, 1], boxes[i, 2]), (boxes[i, 3], boxes[i, 4], boxes[i, 5])


@subroutine
def _line(number: int, axes: Mat) -> Vec:
    """The three fixed axes, the three moving ones, and then their nine cross products."""
    if number < 3:
        return IDENTITY[number]
    if number < 6:
        return axes[number - 3]
    return cross(IDENTITY[number % 3], axes[number // 3 - 2])


@subroutine
def _shadow(halves: Vec, line: Vec) -> float:
    return halves[0] * abs(line[0]) + halves[1] * abs(line[1]) + halves[2] * abs(line[2])
