"""QRDTPI and COE, against plane geometry and scipy's integration of the orbits."""

import math

import numpy as np
import pytest

from principal_functions.coelliptic.geometry import coe, qrdtpi
from principal_functions.fcos import finish
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.relative import comele
from tests.support.targeting import MU, NOW, PERIOD, TWO_BODY, Bench, axes, kepler, orbit

QRDTPI = pytest.mark.verifies("NCC Maneuver Routine, QRDTPI")
COE = pytest.mark.verifies("NCC Maneuver Routine, COE")


def phase_at_tpi(target, delta_h, degrees, **iloads):
    bench = Bench(**TWO_BODY | iloads)
    return finish(qrdtpi(bench.pool, bench.iloads, target, NOW, delta_h, math.radians(degrees)))


def alarm_of(function, *arguments, **options):
    with pytest.raises(TargetingAlarm) as failure:
        function(*arguments, **options)
    return failure.value.alarm


@QRDTPI
@COE
def test_the_check_case():
    phase, above = phase_at_tpi(orbit(a=22_350_000), 60_000, 28)
    assert math.degrees(phase) == pytest.approx(0.287923, abs=5e-7)
    assert np.linalg.norm(coe(MU, above, 60_000).v) == pytest.approx(25_129.944, abs=5e-4)


@QRDTPI
@pytest.mark.parametrize("e", [0, 0.01])
@pytest.mark.parametrize(
    ("degrees", "delta_h"),
    [(28, 6e4), (90, 3e4), (150, 9e4), (180, 2e3), (208, -6e4), (270, -3e4), (330, -6e4)],
)
def test_the_target_is_seen_at_the_elevation_in_every_quadrant(e, degrees, delta_h):
    target = orbit(e)
    phase, above = phase_at_tpi(target, delta_h, degrees, N_MAX_PHASE=8)
    shuttle = coe(MU, above, delta_h)
    assert math.degrees(comele(shuttle, target.r)) == pytest.approx(degrees, abs=2e-5)
    ahead, _, down = axes(shuttle) @ target.r
    assert math.atan2(ahead, -down) == pytest.approx(phase, abs=1e-9)


@QRDTPI
@pytest.mark.parametrize(("degrees", "delta_h"), [(28, -6e4), (208, 6e4), (28, 0), (330, 0)])
def test_the_height_difference_must_suit_the_elevation(degrees, delta_h):
    assert alarm_of(phase_at_tpi, orbit(), delta_h, degrees) == Alarm.NO_PHASE


@QRDTPI
def test_a_line_of_sight_that_passes_over_the_targets_orbit_is_an_alarm():
    assert alarm_of(phase_at_tpi, orbit(), -6e4, 181) == Alarm.NO_PHASE


@QRDTPI
def test_the_search_gives_up():
    assert alarm_of(phase_at_tpi, orbit(0.01), 6e4, 28, N_MAX_PHASE=1) == Alarm.PHASE_LIMIT


@COE
@pytest.mark.parametrize(("e", "delta_h"), [(0, 6e4), (0.01, 9e4), (0.01, -6e4)])
def test_a_coelliptic_orbit_keeps_its_height_difference_all_the_way_round(e, delta_h):
    target = orbit(e)
    start, normal = coe(MU, target, delta_h), np.cross(target.r, target.v)
    to_perigee = np.cross(target.v, normal) / MU + axes(target)[2]
    for share in np.linspace(0.1, 1, 10):
        r = kepler(start, share * PERIOD).r
        radius = np.linalg.norm(r)
        targets_radius = normal @ normal / MU / (1 + to_perigee @ r / radius)
        assert targets_radius - radius == pytest.approx(delta_h, abs=12)
        assert r @ axes(target)[1] == pytest.approx(0, abs=1e-3)


@COE
@pytest.mark.parametrize(("e", "delta_h"), [(0, 3e7), (0.5, 1.2e7), (0, math.nan)])
def test_a_height_difference_that_leaves_no_orbit_is_an_alarm(e, delta_h):
    assert alarm_of(coe, MU, orbit(e, anomaly=2.0), delta_h) == Alarm.NO_ORBIT
