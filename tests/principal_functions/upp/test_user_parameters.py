import numpy as np
import pytest

from principal_functions.dynamics.force_model import force_model, model_of
from principal_functions.upp.average_g import average_g_integrator
from principal_functions.upp.user_parameters import onorbit_upp
from tests.support.coasting import GMT, R_TV, V_TV, Coasting, R, V
from tests.support.orbits import Field, propagate

propagation = pytest.mark.verifies("STS 83-0006 §4.5.1")
calculations = pytest.mark.verifies("STS 83-0006 §4.5.2")


def cycle(gpc, sensed=0.0, dt=0.96):
    gpc.pool.imu.t_imus = gpc.pool.upp.t_state + dt
    gpc.pool.imu.sel_v_m50_cg[0] += sensed
    onorbit_upp(gpc.pool, gpc.iloads, model_of(gpc.iloads))
    return gpc.pool.upp


@pytest.mark.verifies("STS 83-0006 §4.5.1.1")
def test_average_g_agrees_with_numerical_integration_under_thrust():
    gpc, (r, v), thrust = Coasting(), np.array([R, V]), (1.0, -1.0, 0.5)
    model, j2 = force_model(gpc.pool, gpc.iloads), Field.of(gpc.pool, 2, 0)
    for t in GMT + 0.96 * np.arange(4):
        g = average_g_integrator(model[0], (2, 0, 0, 0, 0), r, v, thrust, t, t + 0.96)
    true_r, true_v = propagate(R, V, 3.84, j2, GMT, lambda *_: np.array(thrust))
    assert np.linalg.norm(r - true_r) < 0.021
    assert np.linalg.norm(v - true_v) < 2e-5
    assert g == pytest.approx(j2(r), rel=0, abs=1e-11)


@propagation
def test_users_states_are_fresh_and_keep_to_navigations():
    gpc = Coasting().toggle_rendezvous()
    upp, nav = gpc.pool.upp, gpc.pool.nav
    gpc.run(0.6)
    for _ in range(8):
        gpc.run(0.96)
        assert gpc.gmt() - upp.t_state == pytest.approx(0.6)
        for r, start in (
            (upp.r_avgg, (nav.r_filt, nav.v_filt)),
            (upp.r_target, (nav.r_tv, nav.v_tv)),
        ):
            assert gpc.miss(r, upp.t_state, start, nav.t_last_filt) < 0.025
    assert (upp.v_avgg == upp.v_avgg_dp.astype(np.float32)).all()
    assert (upp.v_avgg != upp.v_avgg_dp).all()


@propagation
def test_a_reset_is_taken_once_and_thrust_since_then_is_not_lost():
    gpc = Coasting().run(2)
    reset = gpc.pool.reset
    cycle(gpc, sensed=1.0)
    reset.r_reset += 1000.0
    reset.filt_update = True
    upp = cycle(gpc)
    assert upp.a_sensed[0] == pytest.approx(1.0 / 3.84)
    assert not reset.filt_update
    assert gpc.miss(upp.r_avgg, upp.t_state) == pytest.approx(1733, abs=2)
    assert not cycle(gpc).upp_use_imu_data


@propagation
@pytest.mark.parametrize(
    ("sensed", "powered", "used"), [(0.064, True, False), (0.065, True, True), (5.0, False, False)]
)
def test_sensed_velocity_needs_the_flag_and_the_threshold(sensed, powered, used):
    gpc = Coasting().run(2)
    gpc.pool.rel_nav.pwrd_flt_nav = powered
    upp = cycle(gpc, sensed)
    assert upp.upp_use_imu_data == used
    assert upp.a_sensed[0] == pytest.approx(used * sensed / 0.96)
    assert upp.v_imu_old[0] == sensed


@propagation
def test_sharing_an_imu_sample_with_navigation_divides_by_nothing():
    gpc = Coasting().run(2)
    before = gpc.pool["R_AVGG"]
    upp = cycle(gpc, dt=0.0)
    assert (upp.r_avgg == before).all()
    assert not upp.a_sensed.any()


@propagation
def test_the_target_does_not_feel_the_orbiters_thrust():
    gpc = Coasting().toggle_rendezvous().run(2)
    upp = gpc.pool.upp
    before = upp.v_target - upp.v_avgg_dp
    cycle(gpc, sensed=5.0)
    assert upp.v_target - upp.v_avgg_dp - before == pytest.approx([-5, 0, 0], abs=0.1)
    assert upp.upp_use_imu_data
    assert not upp.a_sensed.any()


@propagation
def test_the_target_is_not_propagated_before_its_first_reset():
    gpc = Coasting().run(2)
    gpc.pool.rel_nav.doing_rend_nav = True
    upp = cycle(gpc)
    assert not any([upp.target_state_valid, *upp.r_target, *upp.del_r_targ])


@propagation
@calculations
def test_the_relative_state_is_right_whenever_it_is_called_valid():
    gpc = Coasting()
    upp, valid = gpc.pool.upp, []
    for _ in range(3):
        gpc.toggle_rendezvous(wait=0.96)
        for _ in range(14):
            gpc.run(0.96)
            if upp.target_state_valid:
                target, orbiter = (
                    np.array(propagate(*start, upp.t_state - GMT, gpc.field, GMT))
                    for start in ((R_TV, V_TV), (R, V))
                )
                assert upp.del_r_targ == pytest.approx((target - orbiter)[0], abs=0.3)
                assert upp.del_v_targ == pytest.approx((target - orbiter)[1], abs=0.01)
        valid.append(upp.target_state_valid)
    assert valid == [True, False, True]


@calculations
def test_the_earth_fixed_velocity_is_the_rate_of_the_earth_fixed_position():
    gpc = Coasting().run(2)
    upp, turn = gpc.pool.upp, gpc.field.to_earth_fixed
    before, now, after = (
        turn(upp.t_state + dt) @ (upp.r_avgg + dt * upp.v_avgg) for dt in (-0.125, 0, 0.125)
    )
    assert upp.r_ef == pytest.approx(now, rel=0, abs=1e-6)
    assert upp.v_rho_ef == pytest.approx(4 * (after - before), rel=0, abs=1e-5)
    assert upp.t_sec_gmt == upp.t_state
