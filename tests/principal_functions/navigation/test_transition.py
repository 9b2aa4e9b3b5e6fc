import numpy as np
import pytest

from principal_functions.dynamics.force_model import force_model
from principal_functions.navigation.transition import (
    mean_conic_partial_transition_matrix_6x6,
)
from tests.support.filter import Bench, gravity, orbit, two_body

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.5.2")


def transition(one, two, duration, g_one=None):
    bench, phi = Bench(), np.empty((6, 6))
    ends = [(x[:3], x[3:], gravity(x) if g_one is None else g_one) for x in (one, two)]
    model = force_model(bench.pool, bench.iloads)
    mean_conic_partial_transition_matrix_6x6(model, *ends[0], *ends[1], duration, phi)
    return phi


@pytest.mark.parametrize("eccentricity", [0.0, 0.002, 0.3])
@pytest.mark.parametrize("duration", [-3.0, 7.68, 600.0, 7000.0])
def test_each_block_matches_the_variational_equations(eccentricity, duration):
    start, _ = two_body(orbit(eccentricity), 500.0)
    end, expected = two_body(start, duration)

    phi = transition(start, end, duration)

    for block in (np.s_[:3, :3], np.s_[:3, 3:], np.s_[3:, :3], np.s_[3:, 3:]):
        error = np.linalg.norm((phi - expected)[block]) / np.linalg.norm(expected[block])
        assert error < 1e-12


def test_no_time_gives_the_identity():
    assert np.array_equal(transition(orbit(), orbit(), 0.0), np.eye(6))


@pytest.mark.parametrize(
    "state", [np.zeros(6), orbit(eccentricity=1.5)], ids=["F3: no radius", "F4: a hyperbola"]
)
def test_a_state_with_no_ellipse_gives_finite_numbers(state):
    assert np.isfinite(transition(state, state, 7.68, g_one=np.zeros(3))).all()
