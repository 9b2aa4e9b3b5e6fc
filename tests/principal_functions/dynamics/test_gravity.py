from types import SimpleNamespace

import numpy as np
import pytest

from iloads import default_iloads
from principal_functions.dynamics.acceleration import accel_onorbit
from tests.support.coasting import GMT, Coasting, R, V
from tests.support.orbits import RADIUS, Field

pytestmark = pytest.mark.verifies("STS 83-0006 §4.2.4.1.1")


def worst_error(m, field, degree, order, positions):
    times = GMT + 1000.0 * np.arange(len(positions))
    return max(
        np.linalg.norm(accel_onorbit(m, (degree, order, 0, 0, 0), r, V, t) - field(r, t))
        for r, t in zip(positions, times, strict=True)
    )


def scattered(count):
    random = np.random.default_rng(1)
    directions = random.normal(size=(count, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return directions * RADIUS * random.uniform(1.02, 1.2, (count, 1))


@pytest.mark.parametrize(("degree", "order"), [(4, 4), (4, 2), (3, 3), (2, 0), (1, 1), (0, 0)])
def test_gravity_is_the_gradient_of_the_potential(degree, order):
    gpc = Coasting()
    field = Field.of(gpc.pool, degree, order)
    assert worst_error(gpc.model(), field, degree, order, scattered(50)) < 1e-12


def test_the_poles_are_not_singular():
    gpc = Coasting()
    poles = np.outer([2.2e7, -2.2e7], gpc.pool.base.earth_pole)
    assert worst_error(gpc.model(), gpc.field, 4, 4, poles) < 1e-11


def test_the_recursion_goes_beyond_degree_four():
    random = np.random.default_rng(2)
    orders = np.array([m for n in range(2, 9) for m in range(1, n + 1)])
    c, s = random.normal(size=(2, len(orders))) * 1e-6 / 5.0**orders
    terms = SimpleNamespace(zonal=random.normal(size=8) * 1e-6, c=c, s=s)
    gpc = Coasting()
    m, base = gpc.model(), gpc.pool.base
    m.zonal[:8], m.c[: len(c)], m.s[: len(s)] = terms.zonal, c, s
    field = Field(8, 8, base.m_m50toef_at_epoch, base.t_epoch, terms)
    assert worst_error(m, field, 8, 8, scattered(20)) < 1e-11


def test_the_coefficients_are_the_earths():
    """The spec's 1970s field against EGM96, which guards the order and the signs of the tables."""
    iloads = default_iloads()
    assert iloads.zonal[1:] == pytest.approx([1.0826267e-3, -2.53266e-6, -1.61962e-6], abs=6e-9)
    assert iloads.c[[1, 2, 5]] == pytest.approx([1.5745e-6, 2.1926e-6, -5.088e-7], abs=5e-9)
    assert iloads.s[[1, 2, 5]] == pytest.approx([-9.038e-7, 2.680e-7, -4.491e-7], abs=1e-8)


def test_the_total_is_gravity_with_drag_and_vent():
    gpc = Coasting(VFORCE=[5.0, 0, 0], TFOFF=3e7).run(1)
    m = gpc.model()
    total = accel_onorbit(m, (4, 4, 1, 1, 0), R, V, GMT)
    assert min(np.linalg.norm(m.d), np.linalg.norm(m.vent)) > 1e-7
    assert total == pytest.approx(gpc.field(R, GMT) + m.d + m.vent, rel=0, abs=1e-12)


def test_a_state_at_the_earths_centre_divides_by_nothing():
    zero = (0.0, 0.0, 0.0)
    assert accel_onorbit(Coasting().model(), (4, 4, 1, 1, 0), zero, zero, GMT) == zero
