import math

import numpy as np
import pytest

from sops.simulation.frames import curvilinear_position, lvlh_axes, state_from_curvilinear
from sops.simulation.world import coasted
from tests.support.world import GMT, ORBIT, RADIUS, environment

EQUATORIAL = np.array([RADIUS, 0, 0, 0, 25_000, 0.0])


def test_the_axes_are_ahead_against_the_orbit_normal_and_down():
    assert lvlh_axes(EQUATORIAL).tolist() == [[0, 1, 0], [0, 0, -1], [-1, 0, 0]]


def test_curvilinear_position_is_arc_and_depth():
    low = RADIUS - 500
    orbiter = np.array([low * math.cos(0.1), -low * math.sin(0.1), 70, 0, 0, 0])
    assert curvilinear_position(EQUATORIAL, orbiter) == pytest.approx([-0.1 * RADIUS, -70, 500])


def test_a_state_made_from_curvilinear_coordinates_has_them_and_their_rates():
    env, position, velocity = environment(), np.array([-48_600, 300, 1200]), np.array([9, -1, 2])
    pair = ORBIT, state_from_curvilinear(ORBIT, position, velocity)
    before, after = (
        curvilinear_position(*(coasted(env, state, 0.0, GMT, t) for state in pair)) for t in (-1, 1)
    )
    assert curvilinear_position(*pair) == pytest.approx(position)
    assert (after - before) / 2 == pytest.approx(velocity, abs=1e-3)
