"""How a meeting with the station is judged."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial.transform import Rotation

from principal_functions.numerics.vectors import ZERO, mat
from sops.simulation.approach.contact import clearance, contact, meeting_of
from sops.simulation.approach.settings import Limits
from sops.simulation.approach.shapes import ORBITER, STATION
from sops.simulation.approach.station import Geometry
from tests.support.approach import LAYOUT, placed


def crossing(right=0.0, closing=0.1, degrees=(0, 0, 0)):
    before, after = (placed((gap, right, 0), (-closing, 0, 0), degrees) for gap in (0.03, -0.07))
    meetings = meeting_of(before, LAYOUT.ring), meeting_of(after, LAYOUT.ring)
    return contact(*meetings, after, LAYOUT.ring, Limits())


@pytest.mark.parametrize(
    ("how", "outcome", "cause"),
    [
        ({}, "docked", ""),
        ({"closing": 0.199, "right": 4.1 / 12, "degrees": (2.7, 2.7, 0)}, "docked", ""),
        ({"closing": 0.21}, "hard_contact", "0.21 ft/s, over 0.2"),
        ({"closing": 0.04}, "no_capture", "0.04 ft/s, under 0.05"),
        ({"right": -4.3 / 12}, "hard_contact", "4.3 in off centre, over 4.2"),
        ({"degrees": (3, 3, 0)}, "hard_contact", "4.24° out of line, over 4"),
        ({"degrees": (0, 0, -4.5)}, "hard_contact", "4.5° out of line"),
        ({"degrees": (0, 0, 180)}, "hard_contact", "180° out of line"),
    ],
)
def test_the_rings_meet(how, outcome, cause):
    touch = crossing(**how)
    assert touch.outcome == outcome
    assert cause in touch.cause
    assert bool(touch.cause) == bool(cause)


def test_contact_is_judged_at_the_instant_of_the_crossing():
    before, after = placed((0.03, 0.1, 0)), placed((-0.07, 0.6, 0))
    meetings = meeting_of(before, LAYOUT.ring), meeting_of(after, LAYOUT.ring)
    touch = contact(*meetings, after, LAYOUT.ring, Limits())
    assert (touch.outcome, touch.meeting.right) == ("docked", pytest.approx(0.25))


def test_turning_moves_the_ring():
    """The ring is 38.6 ft ahead of the centre of mass, so pitching up drives it at the port."""
    meeting = meeting_of(placed((5, 0, 0), (0, 0, 0), rate=(0, 0.01, 0)), LAYOUT.ring)
    assert meeting.closing == pytest.approx(0.386, abs=1e-3)


def test_a_ring_that_misses_the_port_goes_on_until_the_hulls_touch():
    assert crossing(right=10.0) is None
    deep = placed((-11, 20, 0))
    touch = contact(None, meeting_of(deep, LAYOUT.ring), deep, LAYOUT.ring, Limits())
    assert touch.outcome == "hard_contact"
    assert "struck the station's" in touch.cause


def overlaps(geometry, ours, theirs):
    """Whether some point is in both boxes, by linear programming."""
    body, ring = np.array(geometry.attitude), geometry.place_of(LAYOUT.ring)
    limits = np.r_[ours.high + body @ ring, -(ours.low + body @ ring)]
    bounds = list(zip(theirs.low, theirs.high, strict=True))
    return linprog(np.zeros(3), np.vstack([body, -body]), limits, bounds=bounds).success


def test_clearance_agrees_with_linear_programming():
    draw, touches = np.random.default_rng(4), 0
    for turn in Rotation.random(12, draw):
        geometry = Geometry(draw.normal(0, 45, 3), ZERO, mat(turn.as_matrix()), ZERO)
        gap, ours, theirs = clearance(geometry, LAYOUT.ring)
        pairs = [(ours, theirs)] if gap < 0 else [(a, b) for a in ORBITER for b in STATION[:3]]
        assert any(overlaps(geometry, *pair) for pair in [*pairs, (ours, theirs)]) == (gap < 0)
        touches += gap < 0
    assert 2 < touches < 10


def test_mated_vehicles_clear_each_other_at_the_limits():
    for degrees in ((4, 0, 0), (0, 4, 0), (0, -4, 0), (0, 0, 4)):
        assert clearance(placed((0, 0.35, 0), degrees=degrees), LAYOUT.ring)[0] > 1.0
