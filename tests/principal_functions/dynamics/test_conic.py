import numpy as np
import pytest

from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from tests.support.coasting import Coasting, R, V
from tests.support.orbits import MU, leo, period, propagate

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.5.2.1")


@pytest.fixture
def m():
    return Coasting().model()


def solve(m, r, v, duration):
    sma, c1 = mean_conic(m, r, v, r, v)
    return f_and_g(m, sma, duration, c1, r, v, 0.0, 0.0)


def worst_miss(m, eccentricity):
    start = leo(200 + 4000 * eccentricity / (1 - eccentricity), eccentricity)
    r, v = propagate(*start, 700.0)
    spans = period(r, v) * np.linspace(-0.95, 0.95, 12)
    ends = [(end_of(solve(m, r, v, t), r, v), propagate(r, v, t)) for t in spans]
    return max(np.linalg.norm(ours[0] - true[0]) for ours, true in ends)


@pytest.mark.parametrize("eccentricity", [0.0, 0.002, 0.3, 0.45])
def test_four_newton_steps_solve_keplers_equation(m, eccentricity):
    assert worst_miss(m, eccentricity) < 0.001


@pytest.mark.parametrize(("eccentricity", "feet"), [(0.5, 0.004), (0.7, 69)])
def test_a_high_eccentricity_needs_more_steps(m, eccentricity, feet):
    assert worst_miss(m, eccentricity) == pytest.approx(feet, rel=0.2)
    m.num_kep_iter = 9
    assert worst_miss(m, eccentricity) < 0.001


@pytest.mark.parametrize("duration", [-3.0, 7.68, 7000.0])
def test_a_known_end_gives_the_same_arc_without_iteration(m, duration):
    r, v = propagate(R, V, duration)
    sma, c1 = mean_conic(m, R, V, r, v)
    m.num_kep_iter = 0
    arc = f_and_g(m, sma, duration, c1, R, V, 1 / np.linalg.norm(r), r @ v)
    position, velocity = end_of(arc, R, V)
    assert position == pytest.approx(r, rel=0, abs=1e-3)
    assert velocity == pytest.approx(v, rel=0, abs=1e-6)
    assert arc.f * arc.gdot - arc.g * arc.fdot == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize(
    ("r", "v"),
    [
        ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0)),
        ((2.2e7, 0.0, 0.0), (0.0, 0.0, 0.0)),
        ((2.2e7, 0.0, 0.0), (0.0, (2 * MU / 2.2e7) ** 0.5, 0.0)),
        ((2.2e7, 0.0, 0.0), (0.0, 5e4, 0.0)),
    ],
    ids=["at the centre", "falling", "parabola", "hyperbola"],
)
def test_what_is_no_ellipse_does_not_halt_the_program(m, r, v):
    assert np.isfinite([solve(m, r, v, 100.0), solve(m, r, v, 0.0)]).all()
    assert np.isfinite(f_and_g(m, 0.0, 100.0, 0.0, r, v, 1e-7, 0.0)).all()
