import math

import pytest

from scenarios.formats.ephemerides import check_orbit


def apogee_state(perigee_km):
    apogee, perigee = 6778.137, 6378.137 + perigee_km
    speed = math.sqrt(398_600.4418 * (2 / apogee - 2 / (apogee + perigee)))
    return [apogee / 0.0003048, 0, 0], [0, speed / 0.0003048, 0]


def test_the_lowest_perigee_is_100_km():
    check_orbit(*apogee_state(100.1))
    with pytest.raises(ValueError, match=r"perigee height is 99\.9 km"):
        check_orbit(*apogee_state(99.9))


@pytest.mark.parametrize(
    ("x", "speed", "cause"),
    [
        (0, 0, "inside the Earth"),
        (6778e3, 7670, "metres read as feet"),
        (6778, 7.67, "kilometres read as feet"),
        (22.2e6, 36_000, "not elliptic"),
        (22.2e6, 0, "perigee"),
        (math.nan, 25_000, "not finite"),
    ],
)
def test_what_is_not_an_orbit(x, speed, cause):
    with pytest.raises(ValueError, match=cause):
        check_orbit([x, 0, 0], [0, speed, 0])
