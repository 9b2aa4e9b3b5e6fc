"""Each system's position and attitude solution.

`r` is the camera's place from the aid's centre in the target's axes, and `c` the same in M50.
"""

import math

import numpy as np

from principal_functions.numerics.arrays import Array, Matrix
from principal_functions.video_docking.rotations import crossed, direction, length, swing, turn


def line_of_sight(image: Array, a_chaser: Matrix) -> Array:
    """The M50 direction of a point in the picture (CR-162076 IV-3, IV-4 and IV-6)."""
    u, v = image.tolist()
    return direction(np.array([1.0, -u, v])) @ a_chaser


def three_light_position(centre: Array, sides: Array, span: float, height: float) -> Array:
    """`r`, taking the picture for an orthographic one (CR-162076 §IV.A.2)."""
    u1, v1, u3, v3 = sides.tolist()
    mu, mv = (u1 + u3) / 2, (v1 + v3) / 2
    au, av = (u3 - u1) / (2 * span), (v3 - v1) / (2 * span)
    bu, bv = (float(centre[0]) - mu) / height, (float(centre[1]) - mv) / height
    aa, bb, ab = au * au + av * av, bu * bu + bv * bv, au * bu + av * bv
    scale_squared = max((aa + bb + math.hypot(aa - bb, 2 * ab)) / 2, 1e-12)
    from_base = np.array(
        [
            -math.sqrt(max(1 - bb / scale_squared, 0.0)),
            math.copysign(math.sqrt(max(1 - aa / scale_squared, 0.0)), ab),
            (av * bu - au * bv) / scale_squared,
        ]
    )
    r: Array = from_base * math.sqrt((1 + mu * mu + mv * mv) / scale_squared)
    r[0] += height
    return r


def three_light_attitude(r: Array, c: Array, sides: Array, a_chaser: Matrix) -> Matrix:
    """Lay `r` along `c`, then twist until the side lamps match (CR-162076 §IV.A.3)."""
    to_m50, (u1, v1, u3, v3) = turn(swing(r, c)), sides.tolist()
    s = a_chaser @ -to_m50[:, 1]
    twist = math.atan2(s[2], s[1]) - math.atan2(v3 - v1, u1 - u3)
    return (to_m50 @ turn(twist * direction(r))).T


def stereo_range(disparity: float, image: Array, baseline: float, tolerance: float) -> float:
    """The range, or 0 if the images are too close to tell (CR-162076 §IV.B.2, IV-18)."""
    if disparity <= 4 * tolerance:
        return 0.0
    depth = baseline * disparity / (disparity**2 - 4 * tolerance**2)
    return depth * math.hypot(1.0, *image.tolist())


def rainbow_direction(colour_angles: Array) -> Array:
    """The direction of `r`."""
    pitch, yaw = colour_angles.tolist()
    return direction(np.array([-1.0, -math.tan(yaw), math.tan(pitch)]))


def rainbow_angles(r: Array) -> Array:
    """The pitch and yaw that the colours would show from `r`."""
    x, y, z = r.tolist()
    return np.array([math.atan2(z, -x), math.atan2(-y, -x)])


def rainbow_attitude(r: Array, c: Array, earlier_r: Array, earlier_c: Array) -> Matrix:
    """The attitude that fits two sightings (CR-162076 §IV.B.2, IV-30 to IV-37)."""
    return _triad(r, earlier_r).T @ _triad(c, earlier_c)


def _triad(first: Array, second: Array) -> Matrix:
    i, j = direction(first), direction(crossed(first, second))
    return np.array([i, j, crossed(i, j)])


def centred_ellipse(ellipse: Array, image: Array) -> Array:
    """The ellipse that a camera pointed straight at the ring would see.

    A flat picture stretches whatever lies off its middle, and the stretch would be read as a tilt.
    """
    major, minor, tilt = ellipse.tolist()
    cos, sin, secant = math.cos(tilt), math.sin(tilt), math.hypot(1.0, *image.tolist())
    shrink = (np.eye(2) - np.outer(image, image) / (secant * (secant + 1))) / secant
    axes, sizes, _ = np.linalg.svd(
        shrink @ [[major * cos, -minor * sin], [major * sin, minor * cos]]
    )
    return np.array([*sizes, math.atan2(axes[1, 0], axes[0, 0])])


def ring_position(ellipse: Array, diameter: float) -> Array:
    """`r`, with the roll that puts the camera in the X-Z plane (CR-162076 §IV.C.1)."""
    major, minor, _ = ellipse.tolist()
    ratio = minor / major
    distance = 0.5 * diameter / major
    return np.array([-distance * ratio, 0.0, distance * math.sqrt(1 - ratio * ratio)])


def ring_attitudes(r: Array, c: Array, tilt: float, a_chaser: Matrix) -> list[Matrix]:
    """The two attitudes that would show the same ellipse (CR-162076 §IV.C.1, IV-46 to IV-54)."""
    to_m50 = turn(swing(r, c))
    s = a_chaser @ -to_m50[:, 0]
    twist = tilt - math.atan2(s[1], s[2])
    return [(to_m50 @ turn(r * (angle / length(r)))).T for angle in (twist, twist + math.pi)]
