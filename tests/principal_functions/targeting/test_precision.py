"""Lambert targeting in the full force model, with perfect navigation and execution."""

import math

import numpy as np
import pytest

from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import force_model
from principal_functions.fcos import finish
from principal_functions.numerics.vectors import vec
from principal_functions.targeting.alarms import Alarm, TargetingAlarm
from principal_functions.targeting.precision import SHUTTLE, TARGET, prevr, updatvp
from principal_functions.targeting.relative import rel_comp
from tests.support.targeting import (
    BASE,
    NOW,
    PERIOD,
    TWO_BODY,
    Bench,
    State,
    axes,
    integrate,
    kepler,
    orbit,
    state,
)

OFF_PLANE = (-48600, 800, 1200), (0, 0.5, 0)
RADIAL_DECAY = 1.0
"""Feet: less than drag lowers the Orbiter in an orbit."""


def transfer(degrees, start=OFF_PLANE, **iloads):
    """Compute Ti's set with another transfer time."""
    minutes = PERIOD / 60 * degrees / 360
    bench = Bench(*start, target=orbit(e=0.001), **iloads)
    return bench.keys(f"ITEM 1 +10 EXEC, ITEM 17 +{minutes:f} EXEC, ITEM 26 EXEC, ITEM 27 EXEC")


def predict(bench, vehicle, seconds):
    steps = updatvp(bench.pool, bench.iloads, vehicle, bench.target, NOW, NOW + seconds)
    return finish(steps)


@pytest.mark.verifies("JSC-14393 §4.17", "JSC-14393 §4.7")
@pytest.mark.parametrize("degrees", [*range(100, 351, 10), 171, 173, 178, 182, 187, 189])
def test_it_arrives_within_r_tol(degrees):
    """As printed, the burn has the wrong sign, and the iteration never ends inside the cone."""
    bench = transfer(degrees)
    in_cone = abs(degrees - 180) < 8
    assert bench.guid.s_rotate_guid == (0 if in_cone else np.sign(180 - degrees))
    bench.burn()
    sideways = axes(bench.shuttle)[1]
    bench.coast_to(bench.prox.t2_tig)
    miss = bench.shuttle.r - rel_comp(bench.target, state((-900, 0, 1800)), iner_to_lvc=False).r
    if in_cone:
        assert bench.guid.delta_v_lvlh_guid[1] == pytest.approx(0, abs=1e-6)
        miss -= (miss @ sideways) * sideways
    assert math.hypot(*miss) <= bench.iloads.r_tol


@pytest.mark.verifies("JSC-14393 §4.17", "JSC-14393 §4.21")
@pytest.mark.parametrize("degrees", [100, 300])
def test_it_arrives_when_scipy_integrates_the_same_forces(degrees):
    bench = transfer(degrees)
    bench.burn()
    model = force_model(bench.pool, bench.iloads).copy().view(np.recarray)[0]
    model.pred_orb_mass = bench.pool.base.curr_orb_mass
    model.pred_orb_cd, model.pred_orb_area = bench.iloads.ref_orb_cd, bench.iloads.ref_orb_area

    def fly(start, atm):
        def forces(r, v, t):
            return accel_onorbit(model, (4, 4, 1, 0, atm), vec(r), vec(v), bench.gmt() + t)

        return integrate(forces, start, bench.prox.t2_tig - BASE, rtol=1e-10)

    arrival = rel_comp(fly(bench.target, 4), fly(bench.shuttle, 3), iner_to_lvc=True)
    assert math.dist(arrival.r, (-900, 0, 1800)) <= bench.iloads.r_tol


@pytest.mark.verifies("JSC-14393 §4.7")
def test_a_known_burn_is_recovered_with_its_sign_and_no_frame_rate():
    """The printed differencing gives (−9.00, 0, −3.02)."""
    bench = Bench(**TWO_BODY)
    shuttle = kepler(bench.shuttle, BASE - NOW)
    burned = State(shuttle.r, shuttle.v + np.array([9.0, 0.0, 3.0]) @ axes(shuttle))
    aim = rel_comp(kepler(bench.target, BASE - NOW + 1800), kepler(burned, 1800), True).r
    keyed = " ".join(f"{feet / 1000:+.7f}" for feet in aim)
    bench.keys(f"ITEM 1 +1 EXEC, ITEM 17 +30 {keyed} EXEC, ITEM 26 EXEC, ITEM 27 EXEC")
    assert bench.page.disp_dv == pytest.approx([9, 0, 3], abs=1e-5)
    assert bench.page.disp_t1_x == pytest.approx(
        rel_comp(kepler(bench.target, BASE - NOW), shuttle, True).r, abs=0.01
    )


@pytest.mark.verifies("JSC-14393 §4.7")
def test_compute_t2_stops_the_relative_motion():
    bench = transfer(300)
    bench.burn()
    bench.keys("ITEM 28 EXEC").burn()
    assert (bench.met, bench.prox.guid_flag) == (bench.prox.t2_tig, 0)
    assert bench.relative().v == pytest.approx(0, abs=0.002)


@pytest.mark.verifies("JSC-14393 §4.17")
def test_prevr_and_lambert_count_their_passes_apart():
    assert math.hypot(*transfer(300, N_MIN=8, N_MAX=9).miss()) < 0.01
    assert transfer(300, N_MIN=3, N_MAX=3).page.alarm == 6
    assert transfer(300, N_MAX_LAMBERT=1).page.alarm == 5


@pytest.mark.verifies("JSC-14393 §4.17")
def test_a_long_burn_widens_the_cone():
    assert transfer(192).prox.s_rotate == -1
    assert transfer(192, THRUST=500.0).prox.s_rotate == 0


@pytest.mark.verifies("JSC-14393 §4.17")
def test_the_drift_of_the_orbit_plane_is_not_taken_for_a_long_burn():
    """The first conic pays for it, which would pull this 193° transfer into the cone."""
    bench = Bench(target=orbit(anomaly=-0.7))
    bench.keys("ITEM 1 +10 EXEC, ITEM 17 +49.5 EXEC, ITEM 26 EXEC, ITEM 27 EXEC")
    assert bench.prox.s_rotate == -1
    assert math.hypot(*bench.miss()) <= bench.iloads.r_tol


@pytest.mark.verifies("JSC-14393 §4.17")
@pytest.mark.filterwarnings("error")
def test_no_angle_at_all_is_alarm_2_and_not_a_division_by_zero():
    bench = Bench()
    with pytest.raises(TargetingAlarm) as failure:
        finish(prevr(bench.pool, bench.iloads, bench.shuttle, NOW, bench.shuttle.r, NOW + 60))
    assert failure.value.alarm == 2


@pytest.mark.verifies("JSC-14393 §4.17", "JSC-14393 §4.20")
@pytest.mark.parametrize(("degrees", "behind"), [(365, 48_600), (720, 48_600), (359.5, 990_000)])
def test_a_transfer_of_more_than_one_revolution_is_refused(degrees, behind):
    """From far behind, the way round is over 360° though the time is under a period."""
    bench = transfer(degrees, ((-behind, 0, 0), (0, 0, 0)), **TWO_BODY)
    assert bench.page.alarm == Alarm.TOO_LONG, bench.page.disp_dv


@pytest.mark.verifies("JSC-14393 §4.21")
@pytest.mark.parametrize("seconds", [-2000, 0, 5000])
def test_updatvp_without_perturbations_is_keplers_orbit(seconds):
    bench = Bench(target=orbit(e=0.01), **TWO_BODY)
    expected = kepler(bench.target, seconds) if seconds else bench.target
    assert predict(bench, TARGET, seconds).r == pytest.approx(expected.r, abs=0.01)


@pytest.mark.verifies("JSC-14393 §4.21")
def test_updatvp_gives_each_vehicle_its_own_drag_switch():
    neither, orbiter = Bench(DMP_I=[0.0, 0.0]), Bench(DMP_I=[1.0, 0.0])
    free = predict(neither, SHUTTLE, 5000).r
    assert (predict(orbiter, TARGET, 5000).r == free).all()
    assert (predict(orbiter, SHUTTLE, 5000).r - free) @ free < -RADIAL_DECAY * math.hypot(*free)


@pytest.mark.verifies("JSC-14393 §4.21")
def test_a_mistyped_day_is_alarm_13():
    bench = Bench().keys("ITEM 1 +10 EXEC, ITEM 2 +100 EXEC, ITEM 26 EXEC, ITEM 27 EXEC")
    assert bench.page.alarm == 13
