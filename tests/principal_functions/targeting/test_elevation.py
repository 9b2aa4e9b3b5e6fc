"""The search for the time of an elevation, on orbits where geometry gives the answer."""

import math

import pytest
from scipy.optimize import brentq

from principal_functions.fcos import finish
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.elevation import eliter, telev
from principal_functions.targeting.iteration import Search
from principal_functions.targeting.relative import comele
from tests.support.targeting import BASE, MU, NOW, RADIUS, TWO_BODY, Bench, W, clock, kepler

pytestmark = pytest.mark.verifies("JSC-14393 §4.16")


def passing(degrees, when, depth=10_000.0, **iloads):
    """A circular orbit from which the target has that elevation at MET `when`."""
    elevation, radius = math.radians(degrees), RADIUS - depth
    gaining = math.sqrt(MU / radius**3) - W

    def error(lead):
        seen = math.atan2(RADIUS * math.cos(lead) - radius, RADIUS * math.sin(lead))
        return math.remainder(seen - elevation, math.tau)

    flat = depth / math.tan(elevation) / RADIUS
    lead = brentq(error, 0.5 * flat, 2 * flat, xtol=1e-15) + gaining * (when - NOW)
    bench = Bench((-RADIUS * lead, 0, depth), (RADIUS * gaining, 0, 0), **TWO_BODY, **iloads)
    return bench.keys(f"ITEM 1 +1 EXEC, ITEM 6 +{degrees} EXEC, ITEM 17 +30 EXEC, ITEM 26 EXEC")


def search(bench):
    bench.prox.time_prox = NOW
    return finish(telev(bench.pool, bench.iloads, bench.shuttle, bench.target))


@pytest.mark.parametrize("late", [-200, 300])
@pytest.mark.parametrize(("degrees", "depth"), [(27.5, 1e4), (150, 1e4), (208, -1e4), (330, -1e4)])
def test_it_finds_the_time_from_either_side(degrees, depth, late):
    """The printed loop is never entered, and its signed test stops on one side."""
    time, shuttle, target = search(passing(degrees, BASE + late, depth))
    assert time == pytest.approx(BASE + late, abs=2)
    assert comele(shuttle, target.r) == pytest.approx(math.radians(degrees), abs=5e-4)


def test_an_exact_first_guess_counted_from_base_time_is_kept():
    assert search(passing(27.5, BASE))[0] == BASE


@pytest.mark.verifies("JSC-14393 §4.5")
def test_a_keyed_state_that_the_search_ignores_leaves_lambert_guidance_on():
    bench = passing(27.5, BASE + 100)
    bench.keys("ITEM 7 -9 +0 +4 +1 +0 +1 EXEC, ITEM 26 EXEC, ITEM 27 EXEC")
    assert (bench.guid.lambert_guid, bench.prox.use_disp_rel_state) == (True, False)
    assert bench.guid.tig_guid == pytest.approx(BASE + 100, abs=2)


@pytest.mark.verifies("JSC-14393 §4.7")
def test_a_burn_that_passes_while_it_is_computed_leaves_its_set_and_base_time():
    bench = passing(27.5, BASE + 100).keys(f"ITEM 2 {clock(BASE + 120)} EXEC, ITEM 26 EXEC")
    clock_readings = iter([NOW])
    bench.gmt = lambda: next(clock_readings, BASE + 200) + bench.iloads.base_met
    bench.keys("ITEM 27 EXEC")
    assert bench.page.alarm == Alarm.BAD_TIME
    assert (bench.pool.sets.t1_iload_array[0], bench.prox.prox_base_time) == (2.0, BASE)


def sinking(t1):
    """The Orbiter is behind the target, and sinks below it 1,120 s from now. It seeks 2°."""
    bench = Bench((-8000, 0, -2000), (-4, 0, 1.5), **TWO_BODY)
    return bench.keys(f"ITEM 1 +1 EXEC, ITEM 2 {clock(t1)} +2 EXEC, ITEM 26 EXEC")


def test_the_error_is_wrapped_when_a_step_crosses_the_horizon():
    """The first step goes back a minute, to an elevation of 359°."""
    _, shuttle, target = search(sinking(NOW + 1140))
    assert math.degrees(comele(shuttle, target.r)) == pytest.approx(2, abs=0.03)


def test_it_first_finds_when_the_orbiter_is_below_and_keeps_the_states_on_time():
    bench = sinking(BASE)
    assert math.hypot(*kepler(bench.shuttle, BASE - NOW).r) > RADIUS
    time, shuttle, target = search(bench)
    assert math.degrees(comele(shuttle, target.r)) == pytest.approx(2, abs=0.03)
    assert shuttle.r == pytest.approx(kepler(bench.shuttle, time - NOW).r, abs=0.01)
    assert target.r == pytest.approx(kepler(bench.target, time - NOW).r, abs=0.01)


@pytest.mark.verifies("JSC-14393 §4.19")
def test_eliter_bounds_its_step_and_gives_alarm_7_at_the_limit():
    bench = Bench(**TWO_BODY)
    iteration = Search(NOW, 60.0, 0.0, ic_max=2, ic=1, x_ind_prime=NOW - 60, x_dep_prime=1.001)
    step = (bench.pool, bench.iloads, iteration, 1.0, bench.shuttle, bench.target)
    shuttle, _ = finish(eliter(*step))
    assert iteration.x_ind == NOW + bench.iloads.del_t_max
    assert shuttle.r == pytest.approx(kepler(bench.shuttle, bench.iloads.del_t_max).r, abs=0.01)
    with pytest.raises(TargetingAlarm) as failure:
        finish(eliter(*step))
    assert failure.value.alarm == 7


@pytest.mark.verifies("JSC-14393 §4.7")
def test_the_burn_is_targeted_from_the_time_found_which_becomes_base_time():
    bench = passing(27.5, BASE + 300).keys("ITEM 27 EXEC")
    found = bench.guid.tig_guid
    assert found == pytest.approx(BASE + 300, abs=2)
    assert (bench.prox.prox_base_time, bench.pool.sets.t1_iload_array[0]) == (found, 0)
    assert (bench.page.disp_base_time == bench.page.disp_t1_time).all()
    assert bench.keys("ITEM 27 EXEC").guid.tig_guid == found
    assert math.hypot(*bench.miss()) < bench.iloads.r_tol


@pytest.mark.verifies("JSC-14393 §4.7")
@pytest.mark.parametrize(
    ("when", "keys"), [(NOW + 30, ""), (NOW - 100, ""), (BASE, "ITEM 6 +200 EXEC, ITEM 26 EXEC")]
)
def test_an_elevation_that_is_past_too_soon_or_never_leaves_base_time_alone(when, keys):
    bench = passing(27.5, when).keys(keys).keys("ITEM 27 EXEC")
    assert bench.page.alarm == Alarm.ELEVATION
    assert (bench.prox.prox_base_time, bench.guid.tig_guid) == (BASE, 0)
