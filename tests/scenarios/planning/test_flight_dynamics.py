"""What the ground does in flight when its table can no longer be flown."""

import numpy as np
import pytest

from compool import Compool, uplink
from scenarios.planning.flight_dynamics import FlightDynamics, Load
from scenarios.planning.geometry import local_axes
from scenarios.planning.preflight import target_drag
from scenarios.planning.problem import read_problem
from tests.support.phasing import QUICK_TABLE, table_file, two_orbits


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    """Its NC1 is retrograde, of some 30 ft/s."""
    folder = tmp_path_factory.mktemp("plan")
    files = two_orbits(folder, (130, 130), (130, 130), phase=2)
    return read_problem(*files, None, None, table_file(folder, QUICK_TABLE)).solved()


def first_burn(plan, *, further_behind_s=0.0, slower_fps=0.0, propellant_lb=25_000.0):
    """The officer, and the ΔV ahead that is sent up for NC1 after a fix that is off the plan."""
    chase, pool = plan.chase, Compool()
    pool.base.curr_orb_mass, pool.base.oms_prop_left = chase.start.mass, propellant_lb
    orbiter = chase.moved(chase.start, -further_behind_s).state
    orbiter[3:] -= slower_fps * local_axes(orbiter)[0]
    fix = 0.0, orbiter, chase.target.at(0.0)
    officer = FlightDynamics(plan, lambda _: fix, pool, 0.0, target_drag(chase.model.iloads))
    words = list(officer.attend())
    while officer.snapshot()["outbox"]:
        words += officer.attend()
    burns = [w.values for w in words if isinstance(w, Load) and w.op_code == uplink.EXTERNAL_DV]
    return officer, burns


def test_a_fix_that_is_near_the_plan_changes_the_burn_without_a_warning(plan):
    officer, burns = first_burn(plan, further_behind_s=2.0)
    assert officer.warnings == []
    assert len(burns) == 1
    assert not np.allclose(burns, first_burn(plan)[1], atol=0.5, rtol=0)


@pytest.mark.parametrize(
    ("trouble", "reason"),
    [
        ({"further_behind_s": 600.0}, "meets its aim"),
        ({"further_behind_s": 70.0}, "the perigee is"),
        ({"propellant_lb": 1000.0}, "the OMS tanks hold 41 ft/s"),
    ],
)
def test_with_no_solution_the_burn_stands_as_planned(plan, trouble, reason):
    officer, burns = first_burn(plan, **trouble)
    (warning,) = officer.warnings
    assert "NC1 stands as planned" in warning
    assert reason in warning
    assert np.allclose(burns, first_burn(plan)[1], atol=0.01, rtol=0)


@pytest.mark.parametrize(
    ("trouble", "reason"),
    [
        ({"further_behind_s": 600.0, "slower_fps": 105.0}, "the perigee is"),
        ({"propellant_lb": 100.0}, "the OMS tanks hold 4 ft/s"),
    ],
)
def test_a_planned_burn_that_is_no_longer_safe_is_cancelled(plan, trouble, reason):
    officer, burns = first_burn(plan, **trouble)
    assert burns == []
    assert "cancels NC1" in officer.warnings[0]
    assert reason in officer.warnings[0]
    restored = first_burn(plan)[0]
    restored.restore(officer.snapshot())
    assert restored.warnings == officer.warnings
