import numpy as np
import pytest
from scipy.integrate import solve_ivp

from principal_functions.dynamics.acceleration import accel_onorbit
from principal_functions.dynamics.force_model import force_model, target_flags
from principal_functions.navigation.interpolation import onorbit_sv_interp
from tests.support.filter import START, Bench, gravity, orbit, two_body

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.8.1.1.1")


def interpolate(bench, one, two, age, sensed=(0.0, 0.0, 0.0), dt_cov=7.68):
    """Position, velocity and acceleration, end to end."""
    model, result = force_model(bench.pool, bench.iloads), np.empty((3, 3))
    ends = one[:3], one[3:], two[:3], two[3:], np.array(sensed)
    times = dt_cov, START, age, bench.iloads.eps_time
    onorbit_sv_interp(model, target_flags(bench.iloads), *ends, *times, *result)
    return result.ravel()


@pytest.mark.parametrize("age", [4.0, -1.0])
def test_it_is_exact_on_a_conic(age):
    bench, now = Bench(GM_DEG=0, GM_ORD=0), orbit()
    expected, _ = two_body(now, -age)

    result = interpolate(bench, two_body(now, -7.68)[0], now, age)

    assert result[:6] == pytest.approx(expected, rel=0, abs=1e-6)
    assert result[6:] == pytest.approx(gravity(expected), rel=1e-12)


def test_in_the_full_field_the_error_is_common_to_both_vehicles():
    bench = Bench()
    model, flags = force_model(bench.pool, bench.iloads)[0], target_flags(bench.iloads)

    def rates(t, y):
        return [*y[3:], *accel_onorbit(model, flags, tuple(y[:3]), tuple(y[3:]), t)]

    def error(now):
        times = START - np.array([4.0, 7.68])
        flight = solve_ivp(rates, (START, times[1]), now, "DOP853", times, rtol=1e-13)
        then, last = flight.y.T.copy()
        return (interpolate(bench, last, now, 4.0)[:6] - then).reshape(2, 3)

    orbiter, target = error(orbit()), error(orbit(ahead=40000.0))

    assert (np.linalg.norm(orbiter, axis=1) < [0.35, 0.17]).all()
    assert (np.linalg.norm(target - orbiter, axis=1) < [0.002, 0.001]).all()


def test_a_mark_within_eps_time_uses_the_current_state():
    bench = Bench()
    result = interpolate(bench, orbit(ahead=-2e5), orbit(), bench.iloads.eps_time)
    assert np.array_equal(result[:6], orbit())


@pytest.mark.parametrize(("dt_cov", "added"), [(8.0, 0.5), (0.0, 0.0)], ids=["mean", "F3"])
def test_thrust_enters_only_the_acceleration(dt_cov, added):
    bench, ends = Bench(), (orbit(ahead=-2e5), orbit(), 4.0)
    change = interpolate(bench, *ends, (4.0, 0.0, 0.0), dt_cov) - interpolate(bench, *ends)
    assert change == pytest.approx([0, 0, 0, 0, 0, 0, added, 0, 0])


@pytest.mark.parametrize(
    "state", [np.zeros(6), orbit(eccentricity=1.5)], ids=["F3: no radius", "F4: a hyperbola"]
)
def test_a_state_with_no_ellipse_gives_a_finite_state(state):
    assert np.isfinite(interpolate(Bench(), state, state, 4.0)[:6]).all()
