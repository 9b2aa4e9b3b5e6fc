"""Burns in the true world, measured against the same flight without the burn."""

import functools
import math

import numpy as np
import pytest

from compool.codes import BURNING, NO_BURN
from tests.support.targeting import MU, alarms, axes, truth, without_a_crew

TIG = 400.0
RCS, ONE_OMS, BOTH_OMS = "ITEM 4 EXEC", "ITEM 2 EXEC, ITEM 27 EXEC", "ITEM 1 EXEC, ITEM 27 EXEC"
DEAD_OMS, DEAD_RCS = "world.vehicle.oms_thrust=0 lbf", "world.vehicle.rcs_thrust=0, 0, 0 lbf"


@functools.cache
def coasting(until):
    mission = without_a_crew()
    mission.run(until=until)
    return truth(mission)[0]


def prepared(dv, engine, *settings, arm="EXEC"):
    mission = without_a_crew(*settings)
    tig = mission.pool["PROX_T_CURRENT"] + TIG - 19.2  # Targeting last ran at 19.2 s.
    mission.pool.restore({"TIG_GUID": tig, "DELTA_V_LVLH_GUID": dv})
    mission.keys(f"OPS 202 PRO, ITEM 22 EXEC, {engine}, {arm}")
    return mission


def gained(mission, until=TIG + 60):
    """The true velocity change, in the local axes of ignition."""
    mission.run(until=until)
    return axes(coasting(TIG)) @ (truth(mission)[0].v - coasting(until).v)


def is_cut_off(mission):
    pool = mission.pool
    return pool["BURN_PHASE"] == NO_BURN and not (pool["OMS_ON_TIME"] or pool["RCS_ON_TIME"].any())


@pytest.mark.parametrize(
    ("dv", "engine", "seconds"),
    [
        ((0.3, -0.2, 0.5), RCS, 8),
        ((-2, 1, 3), RCS, 25),
        ((5, 0, 1), f"{RCS}, ITEM 27 EXEC", 30),
        ((9, -0.5, 3), ONE_OMS, 20),
        ((-20, 10, 0), BOTH_OMS, 22),
        ((0, 8, 0), ONE_OMS, 18),
        ((0, 0, 0), ONE_OMS, 2),
    ],
)
def test_it_flies_the_targeted_velocity_from_the_time_of_ignition(dv, engine, seconds):
    mission = prepared(dv, engine)
    assert gained(mission, TIG) == pytest.approx(0, abs=0.02)
    mission.run(until=TIG + seconds)
    assert is_cut_off(mission)
    assert gained(mission) == pytest.approx(dv, abs=0.1)
    assert alarms(mission) == []


def test_the_mass_falls_by_the_rocket_equation():
    mission = prepared((100, 0, 0), BOTH_OMS)
    before = mission.pool["CURR_ORB_MASS"]
    mission.run(until=TIG + 90)
    spent = before * (1 - math.exp(-100 / (316 * 32.174)))
    assert before - mission.pool["CURR_ORB_MASS"] == pytest.approx(spent, rel=0.03)


@pytest.mark.parametrize(
    ("engine", "settings", "alarm"),
    [(ONE_OMS, [DEAD_OMS], "OMS FAILED"), ("ITEM 2 EXEC", [], "OMS NOT LIT")],
)
def test_the_rcs_stands_in_for_an_oms_that_is_dead_or_points_the_wrong_way(engine, settings, alarm):
    mission = prepared((6, 0, 2), engine, *settings)
    assert gained(mission) == pytest.approx((6, 0, 2), abs=0.1)
    assert (alarms(mission), is_cut_off(mission)) == ([alarm], True)


@pytest.mark.parametrize(("engine", "first"), [(RCS, []), (ONE_OMS, ["OMS FAILED"])])
def test_dead_engines_are_not_fired_for_ever(engine, first):
    mission = prepared((6, 0, 2), engine, DEAD_OMS, DEAD_RCS)
    mission.run(until=TIG + 120)
    assert (alarms(mission), is_cut_off(mission)) == ([*first, "BURN STOPPED"], True)


def test_nothing_fires_without_exec():
    mission = prepared((6, 0, 2), RCS, arm="")
    assert gained(mission) == pytest.approx(0, abs=0.02)
    assert (alarms(mission), is_cut_off(mission)) == (["BURN MISSED"], True)


def test_a_late_exec_still_flies_the_burn():
    mission = prepared((2, 0, 1), RCS, arm="")
    mission.run(until=TIG + 20)
    mission.keys("EXEC")
    assert gained(mission) == pytest.approx((2, 0, 1), abs=0.1)


def test_leaving_major_mode_202_stops_the_engines():
    mission = prepared((20, 0, 0), ONE_OMS)
    mission.run(until=TIG + 5)
    assert mission.pool["BURN_PHASE"] == BURNING
    mission.keys("OPS 201 PRO")
    assert 3 < np.linalg.norm(gained(mission)) < 8
    assert (alarms(mission), is_cut_off(mission)) == (["BURN ABANDONED"], True)


def test_a_long_vertical_burn_changes_the_orbits_size_as_an_impulse_would():
    """Held along the vertical of ignition, this one would leave the orbit 2,000 ft too small."""

    def semi_major_axis(r, v):
        return 1 / (2 / np.linalg.norm(r) - v @ v / MU)

    mission, before = prepared((0, 0, -40), f"{ONE_OMS}, ITEM 22 EXEC"), coasting(TIG)
    mission.run(until=TIG + 80)
    growth = semi_major_axis(*truth(mission)[0]) - semi_major_axis(*coasting(TIG + 80))
    impulse = semi_major_axis(before.r, before.v - 40 * axes(before)[2]) - semi_major_axis(*before)
    assert growth == pytest.approx(impulse, abs=200)
    assert alarms(mission) == []
