"""Whether the chaser's box touches the target's cylinder. All is in the target's axes."""

import math

from principal_functions.compiler.jit import subroutine
from principal_functions.numerics.quaternions import Quat, apply, conjugate
from principal_functions.numerics.vectors import ZERO, Vec, along, norm, sub


@subroutine
def box_touches_cylinder(
    centre: Vec, to_target: Quat, half: Vec, reach: float, radius: float, tip: float
) -> bool:
    """The cylinder lies along X between ±`reach`, and a thin probe runs on from it to X = `tip`.

    Unless the axis pierces the box, the box comes nearest to it along an edge of its own, or
    along a line in which the plane of one of the cylinder's ends cuts a face.
    """
    if norm(centre) > norm(half) + max(math.hypot(reach, radius), -tip):
        return False
    to_box = conjugate(to_target)
    front = apply(to_box, sub((min(tip, -reach), 0.0, 0.0), centre))
    back = apply(to_box, sub((reach, 0.0, 0.0), centre))
    first, last = 0.0, 1.0
    for i in range(3):
        enters, leaves = _stretch_within(front[i], back[i], half[i])
        first, last = max(first, enters), min(last, leaves)
    if first <= last:
        return True

    arms = (
        apply(to_target, (half[0], 0.0, 0.0)),
        apply(to_target, (0.0, half[1], 0.0)),
        apply(to_target, (0.0, 0.0, half[2])),
    )
    for face in range(6):
        middle = along(centre, 1.0 if face < 3 else -1.0, arms[face % 3])
        if _face_touches(middle, arms[(face + 1) % 3], arms[(face + 2) % 3], reach, radius):
            return True
    return False


@subroutine
def _face_touches(middle: Vec, across: Vec, up: Vec, reach: float, radius: float) -> bool:
    left, right = along(middle, -1.0, across), along(middle, 1.0, across)
    corners = (
        along(left, -1.0, up),
        along(left, 1.0, up),
        along(right, 1.0, up),
        along(right, -1.0, up),
    )
    for i in range(4):
        start, end = corners[i], corners[(i + 1) % 4]
        first, last = _stretch_within(start[0], end[0], reach)
        edge = sub(end, start)
        if first <= last and _miss(along(start, first, edge), along(start, last, edge)) < radius:
            return True
    for plane in (-reach, reach):
        cut, has_cut = ZERO, False
        for i in range(4):
            start, end = corners[i], corners[(i + 1) % 4]
            if (start[0] < plane) != (end[0] < plane):
                point = along(start, (plane - start[0]) / (end[0] - start[0]), sub(end, start))
                if has_cut and _miss(cut, point) < radius:
                    return True
                cut, has_cut = point, True
    return False


@subroutine
def _stretch_within(start: float, end: float, bound: float) -> tuple[float, float]:
    """The shares of the way between which a coordinate is within ±`bound`; reversed if never."""
    if start == end:
        return (0.0, 1.0) if abs(start) <= bound else (1.0, 0.0)
    low, high = (-bound - start) / (end - start), (bound - start) / (end - start)
    return max(min(low, high), 0.0), min(max(low, high), 1.0)


@subroutine
def _miss(start: Vec, end: Vec) -> float:
    """The least distance of a segment from the X axis."""
    _, dy, dz = sub(end, start)
    square = dy * dy + dz * dz
    share = min(max(-(start[1] * dy + start[2] * dz) / square, 0.0), 1.0) if square else 0.0
    return math.hypot(start[1] + share * dy, start[2] + share * dz)
