"""The crew's instruments: what they measure, how well, and where they are blind."""

import math

import numpy as np
import pytest

from sops.crew_instruments import Readings
from sops.simulation.approach.instruments import Instruments
from sops.simulation.approach.settings import Camera, Laser, Lidar
from tests.support.approach import LAYOUT, placed


def instruments(seed=1, laser=Laser(), lidar=Lidar(), camera=Camera()):  # noqa: B008
    return Instruments(laser, lidar, camera, LAYOUT, seed, 1.0)


def readings(geometry, count=1, **given):
    """The lidar is shot for each."""
    made = instruments(**given)
    return [made.read(geometry, 10.0 + second, 0.0) for second in range(count)]


def test_noise_is_as_the_settings_say():
    read = readings(placed((1000, 0, 0)), 1500)
    assert np.std([each.laser for each in read], axis=0) == pytest.approx(
        [0.1 + 0.5, 0.005, math.radians(0.03), math.radians(0.03)], rel=0.08
    )
    assert np.std([each.lidar[:2] for each in read], axis=0) == pytest.approx([1.6, 0.02], rel=0.08)
    sigma = math.radians(0.05) + 0.05 / 1000
    assert np.std([each.camera for each in read], axis=0) == pytest.approx([sigma] * 2, rel=0.08)


def test_biases_differ_between_flights_and_last_through_one():
    means = [
        np.mean([each.laser.fore for each in readings(placed((300, 0, 0)), 20, seed=seed)])
        for seed in range(25)
    ]
    assert math.degrees(np.std(means)) == pytest.approx(0.1, rel=0.3)


def test_what_each_shows_close_in():
    """The ring is 10 ft out, 1 ft to the right and 2 ft low, so the port is left and forward."""
    read = readings(placed((10, 1, 2)), 200)
    fore, right = np.mean([each.camera for each in read], axis=0)
    assert (fore, right) == pytest.approx((math.atan(2 / 14.41), -math.atan(1 / 14.41)), abs=5e-3)
    assert np.mean([each.ruler for each in read]) == pytest.approx(10, abs=0.03)
    assert np.mean([each.lidar.range for each in read]) == pytest.approx(17.2, abs=3)
    assert np.mean([each.laser.rate for each in read]) == pytest.approx(-0.099, abs=0.002)

    turned = readings(placed((30, 0, 0), degrees=(1, -2, 3)), 200)
    alignment = np.degrees(np.mean([each.alignment for each in turned], axis=0))
    assert alignment == pytest.approx([1, -2, 3], abs=0.3)


@pytest.mark.parametrize(
    ("ring", "degrees", "shown"),
    [
        ((6000, 0, 0), (0, 0, 0), ""),
        ((3000, 0, 0), (0, 0, 0), "laser lidar"),
        ((100, 0, 0), (0, 0, 0), "laser lidar camera"),
        ((100, 0, 0), (30, 0, 0), "lidar"),
        ((100, 0, 0), (0, 180, 0), ""),
        ((40, 0, 0), (0, 0, 0), "laser lidar camera alignment"),
        ((1, 0, 0), (0, 0, 0), "laser camera alignment ruler"),
        ((-300, 0, 0), (0, 180, 0), "laser lidar camera"),
    ],
)
def test_where_each_can_see(ring, degrees, shown):
    (read,) = readings(placed(ring, degrees=degrees))
    assert [name for name, value in read._asdict().items() if value is not None] == shown.split()


def test_failed_instruments_show_nothing():
    failed = {"laser": Laser(fails=11), "lidar": Lidar(fails=11), "camera": Camera(fails=11)}
    before, after = readings(placed((10, 0, 0)), 2, **failed)
    assert None not in before
    assert after == Readings()


def test_the_lidar_is_shot_every_five_seconds():
    made, geometry = instruments(), placed((100, 0, 0))
    assert [t for t in range(1, 16) if made.read(geometry, t, t - 1).lidar] == [5, 10, 15]
