"""Contact between the hulls, against a general optimiser."""

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from sops.simulation.video_docking.contact import box_touches_cylinder

HALF, REACH, RADIUS = (2.25, 6.5, 2.25), 3.0, 2.15


def distance(centre, turn):
    """From the nearest point of the box to the cylinder. The problem is convex."""

    def squared(point):
        place = centre + turn @ point
        nearest = place * min(RADIUS / np.hypot(*place[1:]), 1.0)
        nearest[0] = np.clip(place[0], -REACH, REACH)
        return (place - nearest) @ (place - nearest), 2 * (place - nearest) @ turn

    bounds = [(-half, half) for half in HALF]
    return np.sqrt(minimize(squared, np.zeros(3), jac=True, bounds=bounds, tol=1e-14).fun)


def test_the_hulls_touch_exactly_when_no_distance_is_left_between_them():
    draw, touches = np.random.default_rng(1), []
    for turn in Rotation.random(300, draw):
        centre = Rotation.random(None, draw).apply([draw.uniform(4, 10), 0, 0])
        q = tuple(turn.as_quat(scalar_first=True))
        touches.append(box_touches_cylinder(tuple(centre), q, HALF, REACH, RADIUS, -REACH))
        assert touches[-1] == (distance(centre, turn.as_matrix()) < 1e-5)
    assert 75 < sum(touches) < 225


def test_the_whole_length_of_the_probe_is_solid():
    level, thin = (1.0, 0.0, 0.0, 0.0), (0.1, 6.5, 0.1)
    assert box_touches_cylinder((-4.0, 6.0, 0.0), level, thin, REACH, RADIUS, -5.0)
    assert not box_touches_cylinder((-4.0, 6.0, 0.2), level, thin, REACH, RADIUS, -5.0)
    assert not box_touches_cylinder((-5.2, 6.0, 0.0), level, thin, REACH, RADIUS, -5.0)
