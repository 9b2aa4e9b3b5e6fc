"""Navigation's inputs from pages that are not its own."""

import pytest

from gpc_exec import Mission
from principal_functions.displays.screens import draw


def coasting(**changes):
    mission = Mission.load("onorbit-coast", overrides={"crew.coast": None} | changes, record=False)
    mission.run(10)
    return mission


def key(mission, keys, wait=20):
    mission.keys(keys)
    mission.run(mission.time + wait)


def shown(mission):
    return str(draw(mission.pool, mission._run.flight.setup.iloads))


def test_the_threshold_is_keyed_in_ops_2_only_and_outlasts_it():
    mission = coasting()
    key(mission, "SPEC 21 PRO, ITEM 18 +3500 EXEC")
    assert mission.pool["DA_THRESHOLD"] == 3500
    assert "3500" in shown(mission)
    key(mission, "ITEM 18 -1 EXEC, OPS 801 PRO, SPEC 21 PRO, OPS 201 PRO", wait=40)
    refusals = [alarm["message"] for alarm in mission.summary()["alarms"]]
    assert ["takes a whole number" in refusals[0], "no SPEC 21" in refusals[1]] == [True, True]
    assert (mission.pool["MM_CODE"], mission.pool["DA_THRESHOLD"]) == (201, 3500)


@pytest.mark.verifies("STS 83-0006 §4.1.1")
@pytest.mark.parametrize("is_on", [True, False])
def test_powered_flight_navigation_is_switched_in_ops_8(is_on):
    push = {"force": "500, 0, 0 lbf", "opens": "60 s", "closes": "100 s"}  # 2.57 ft/s
    mission = coasting(**{"world.vent": push})
    key(mission, "OPS 801 PRO")
    key(mission, "RESUME" if is_on else "ITEM 5 EXEC")
    assert mission.pool["DOING_PWRD_FLT_NAV"] == is_on
    assert ("AVG G ON *" in shown(mission)) == is_on
    error = mission._run.flight.surroundings.plan.truth.names()["V_FILT_ERROR"]
    before = error.read()
    mission.run(110)
    missed = sum((error.read() - before) ** 2) ** 0.5
    assert missed == pytest.approx(0 if is_on else 2.57, abs=0.3)


@pytest.mark.verifies("STS 83-0006 §4.1.1")
def test_the_weight_keyed_in_ops_3_is_the_mass_in_ops_2():
    mission = coasting()
    key(mission, "OPS 301 PRO, ITEM 9 +215000 EXEC, OPS 201 PRO", wait=40)
    assert mission.pool["CURR_ORB_MASS"] == pytest.approx(215_000 / 32.174, rel=1e-5)
