"""Attitude matrices, against scipy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from principal_functions.numerics.attitudes import (
    angle_between,
    angles_of,
    matrix_of,
    relative_to,
    turned_by,
)

TURNS = Rotation.random(20, np.random.default_rng(1))


def test_a_quaternions_matrix():
    for turn in TURNS:
        assert matrix_of(turn.as_quat(scalar_first=True)) == pytest.approx(turn.as_matrix())


def test_angles_turn_by_pitch_yaw_and_roll():
    for turn in TURNS:
        pitch, yaw, roll = turn.as_euler("YZX")
        assert np.array(turned_by((roll, pitch, yaw))) == pytest.approx(turn.as_matrix().T)
        assert angles_of(turn.as_matrix().T) == pytest.approx((roll, pitch, yaw))


def test_the_angle_between_attitudes():
    for first, second in zip(TURNS[:10], TURNS[10:], strict=True):
        angle = angle_between(first.as_matrix(), second.as_matrix())
        assert angle == pytest.approx((first.inv() * second).magnitude())


def test_an_attitude_from_a_frame():
    attitude, frame = TURNS[:2].as_matrix()
    assert np.array(relative_to(attitude, frame)) @ frame == pytest.approx(attitude)
