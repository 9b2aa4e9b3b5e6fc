import numpy as np
import pytest

from gpc_exec.surroundings.tracking.inertial import InertialFeed
from scenarios.formats.tracking.readings import Samples


def test_a_gap_is_bridged_from_any_origin_and_through_a_change_of_sign():
    turned = [-np.cos(0.1), -np.sin(0.1), 0, 0]
    values = np.array([[7, 0, 0, 1, 0, 0, 0], [9, 0, 0, *turned]])
    feed = InertialFeed(Samples(np.array([16.0, 48.0]), values, 0), gmt=1000.0, count=0.01)
    assert feed.sample(0) == pytest.approx([1000, 0, 0, 0, 1, 0, 0, 0])
    assert feed.sample(200) == pytest.approx([1032, 100, 0, 0, np.cos(0.05), np.sin(0.05), 0, 0])
    assert feed.sample(5000)[1] == 200


def test_only_the_samples_beside_a_sensor_cycle_are_used():
    seconds = 0.005 + np.arange(160) / 100
    feed = InertialFeed(Samples(seconds, np.tile([0, 0, 0, 1.0, 0, 0, 0], (160, 1)), 0), 0.0, 1.0)
    assert +feed.fates(10.0) == {"used": 20, "superseded": 140}
