import numpy as np
import pytest

from principal_functions.dynamics.force_model import force_model, model_of
from principal_functions.dynamics.super_g import super_g
from principal_functions.navigation.propagation import onorbit_rend_r_v_state_prop
from tests.support.coasting import GMT, NO_DRAG, R_TV, V_TV, Coasting, R, V
from tests.support.orbits import period, propagate

integrator = pytest.mark.verifies("STS 83-0006 §4.2.4.1")
propagation = pytest.mark.verifies("STS 83-0006 §4.2.4")

THRESHOLD = 2000e-6 * 32.174049
"""The default IMU_NAV_ACCEL_THRESH, as velocity in one cycle."""


def drift(gpc, start, dt, steps, dv=(0.0, 0.0, 0.0)):
    """SUPER_G's position and velocity, less the reference's."""
    model, (r, v), g = force_model(gpc.pool, gpc.iloads), np.array(start), np.empty(3)
    for t in GMT + dt * np.arange(steps):
        super_g(model, (4, 4, 0, 0, 0), r, v, t, t + dt, dt, dv, g)
    true = propagate(*start, dt * steps, gpc.field, GMT, lambda *_: np.array(dv) / dt)
    return np.array([r, v]) - true


@integrator
@pytest.mark.parametrize("dt", [3.84, 1.92])
def test_super_g_falls_behind_by_the_trapezoid_error(dt):
    orbit = period(R, V)
    error = drift(Coasting(), (R, V), dt, round(orbit / dt))[0]
    expected = 4 * np.pi * np.linalg.norm(R) * (2 * np.pi * dt / orbit) ** 2 / 12
    assert error @ V / np.linalg.norm(V) == pytest.approx(-expected, rel=0.03)
    assert np.linalg.norm(error) == pytest.approx(expected, rel=0.03)


@integrator
def test_two_vehicles_fall_behind_together():
    gpc = Coasting()
    orbiter, target = (drift(gpc, start, 3.84, 1434)[0] for start in ((R, V), (R_TV, V_TV)))
    assert np.linalg.norm(orbiter - target) < 1


@integrator
def test_sensed_velocity_is_spread_over_the_step():
    r_error, v_error = drift(Coasting(), (R, V), 3.84, 1, dv=(4.0, -3.0, 2.0))
    assert np.linalg.norm(r_error) < 0.001
    assert np.linalg.norm(v_error) < 0.0003


def cycle(gpc, sensed=0.0, dt=3.84, jets=False):
    """Propagate once with `sensed` ft/s along X, and return how much of it was used."""
    snap = gpc.pool.snap
    snap.t_current_filt += dt
    snap.v_current_filt[0] += sensed
    snap.nav_dap_jet = jets
    onorbit_rend_r_v_state_prop(gpc.pool, gpc.iloads, model_of(gpc.iloads))
    return gpc.pool.nav.dv_filt[0]


@propagation
@pytest.mark.parametrize("dt", [0.96, 3.84, 7.68])
@pytest.mark.parametrize(("share", "thrusting"), [(0.99, False), (1.01, True)])
def test_the_threshold_is_on_velocity_per_cycle(dt, share, thrusting):
    gpc = Coasting().run(4)
    nav = gpc.pool.nav
    assert cycle(gpc, share * THRESHOLD, dt) == thrusting * share * THRESHOLD
    assert nav.use_imu_data == nav.cov_use_imu_data == thrusting
    assert nav.idrag == nav.ivent == (not thrusting)
    assert nav.cont_acc == pytest.approx(share * THRESHOLD / dt)


@propagation
def test_a_maneuver_is_kept_with_one_cycle_of_tail_off():
    gpc = Coasting().run(4)
    used = [cycle(gpc, sensed) for sensed in (0.03, 2.0, 1.0, 0.03, 0.03)]
    assert used == pytest.approx([0, 2.0, 1.0, 0.03, 0])
    nav = gpc.pool.nav
    assert (nav.dv_count, nav.dv_disp[0], nav.dv_sum[0]) == (1, pytest.approx(3.03), 0)


@propagation
def test_jets_admit_small_velocities_and_too_small_a_sum_is_taken_back():
    gpc = Coasting(VEL_THRESH=0.1).run(4)
    nav = gpc.pool.nav
    assert [cycle(gpc, 0.03, jets=True) for _ in range(2)] == pytest.approx([0.03, 0.03])
    assert (nav.idrag, nav.cov_use_imu_data) == (1, False)
    assert cycle(gpc, 0.01) == pytest.approx(-0.06)
    assert (nav.dv_count, nav.dv_sum[0], nav.use_imu_data_last) == (0, 0, False)


@propagation
def test_powered_flight_switched_off_in_a_burn_leaves_nothing_behind():
    gpc = Coasting().run(4)
    nav, snap = gpc.pool.nav, gpc.pool.snap
    cycle(gpc, 2.0)
    snap.nav_pwrd_flt_nav = False
    assert cycle(gpc, 2.0) == 0
    assert not any([nav.cov_use_imu_data, nav.use_imu_data, nav.use_imu_data_last, *nav.dv_sum])
    snap.nav_pwrd_flt_nav = True
    assert cycle(gpc, 0.03) == 0


@propagation
def test_a_cycle_of_no_length_changes_nothing():
    gpc = Coasting().run(4)
    before = gpc.pool["R_FILT"], gpc.pool["V_FILT"]
    assert cycle(gpc, 1.0, dt=0.0) == gpc.pool.nav.cont_acc == 0
    assert np.array_equal(before, (gpc.pool.nav.r_filt, gpc.pool.nav.v_filt))


@propagation
@pytest.mark.parametrize(
    ("orbiter_filtered", "sensed", "bias", "gains"),
    [
        (True, 2.0, 0.0, (2.0, 0, 2.0)),
        (False, 2.0, 0.0, (2.0, 0, 0)),
        (True, 0.0, 0.01, (0.0384, 0, 0)),
        (False, 0.0, 0.01, (0, 0.0384, 0)),
        (True, 2.0, 0.01, (2.0, 0, 2.0)),
    ],
)
def test_who_feels_the_imu_and_who_the_bias(orbiter_filtered, sensed, bias, gains):
    gpc = Coasting(SHUTTLE_FILTER_FLAG=orbiter_filtered, **NO_DRAG).toggle_rendezvous()
    nav = gpc.pool.nav
    states = (nav.r_filt, nav.v_filt), (nav.r_tv, nav.v_tv), (nav.r_prop, nav.v_prop)
    coasted = [propagate(r, v, 3.84, gpc.field, nav.t_last_filt)[1] for r, v in states]
    gpc.pool.cov.unmod_acc_bias[0] = bias
    cycle(gpc, sensed)
    gained = np.array([v for _, v in states]) - coasted
    assert gained == pytest.approx(np.outer(gains, [1, 0, 0]), abs=3e-4)
    assert nav.t_tv == nav.t_last_filt == gpc.pool.snap.t_current_filt


@propagation
def test_the_downlist_holds_the_orbiters_own_drag_vent_and_height():
    alone, together = (Coasting(VFORCE=[0, 3.0, 0], TFOFF=3e7) for _ in range(2))
    alone.run(11.52), together.toggle_rendezvous()
    assert (alone.pool.nav.r_tv == R_TV).all()
    for name in ("D_SS", "VENT_SS", "ALT_SS"):
        assert np.any(alone.pool[name])
        assert np.array_equal(alone.pool[name], together.pool[name])
    # Three days after the equinox.
    assert alone.pool.nav.ur_sun == pytest.approx([0.999, 0.04, 0.02], abs=0.005)
