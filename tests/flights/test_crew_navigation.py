"""What the crew can do to navigation from a scenario, and the world that answers."""

import numpy as np
import pytest

from compool.codes import AUTO, FORCED
from tests.support.sensors import SETTLED, at, close_in, marks, relative_error


def keyed(seconds, *items, spec=33):
    return at(seconds, keys=[f"SPEC {spec} PRO", *(f"ITEM {item} EXEC" for item in items)])


def apart(pool, a, b):
    return np.linalg.norm(pool[a] - pool[b])


@pytest.mark.verifies("STS 83-0006 §4.2.6")
@pytest.mark.parametrize(
    ("kind", "auto"), [("range", 17), ("range_rate", 20), ("tracker_vertical", 23)]
)
def test_inhibit_shows_marks_without_using_them_until_auto(kind, auto):
    mission = close_in(keyed(70, auto + 1), keyed(120, auto), until=85)
    accepted, inhibited = marks(mission, kind), marks(mission, kind, "inhibited")
    mission.run(120)
    assert marks(mission, kind) == accepted > 0
    assert marks(mission, kind, "inhibited") >= inhibited + 4
    mission.run(145)
    assert marks(mission, kind) > accepted


@pytest.mark.verifies("STS 83-0006 §4.2.6")
def test_force_takes_one_mark_that_auto_rejects():
    steps = at(SETTLED, fault="radar bias range 3000 ft"), keyed(SETTLED + 20, 19)
    mission = close_in(*steps, until=SETTLED + 20)
    accepted, edits = marks(mission, "range"), set()
    assert marks(mission, "range", "rejected") >= 2
    for seconds in range(22, 50, 2):
        mission.run(SETTLED + seconds)
        edits.add(mission.pool["SENSOR_EDIT"][2])
    assert FORCED in edits
    assert (marks(mission, "range"), mission.pool["RANGE_AIF"]) == (accepted + 1, AUTO)


@pytest.mark.parametrize(
    ("item", "source", "copy"),
    [
        (8, "R_FILT", "R_PROP"),
        (9, "R_PROP", "R_FILT"),
        (10, "R_FILT", "R_TV"),
        (11, "R_TV", "R_FILT"),
    ],
)
def test_a_state_transfer_moves_one_state_onto_the_other(item, source, copy):
    inhibit = keyed(80, 18, 21, 24)
    mission, untouched = (close_in(inhibit, *steps, until=110) for steps in ([keyed(95, item)], []))
    assert apart(untouched.pool, source, copy) > 100
    assert apart(mission.pool, source, copy) < 1
    assert mission.pool[source] == pytest.approx(untouched.pool[source], abs=1)


def test_reinitialising_the_covariance_forgets_the_marks_but_keeps_the_state():
    mission = close_in(keyed(100, 18, 21, 24), keyed(120, 16), until=120)
    variance, error = np.trace(mission.pool["E"][:3, :3]), relative_error(mission)
    mission.run(140)
    assert np.trace(mission.pool["E"][:3, :3]) > 100 * variance
    assert relative_error(mission) == pytest.approx(error, abs=20)
    assert not mission.pool["N_ACCEPT"].any()


@pytest.mark.parametrize(("flag", "moved", "kept"), [(1, "R_FILT", "R_TV"), (0, "R_TV", "R_FILT")])
def test_marks_correct_whichever_vehicle_is_filtered(flag, moved, kept):
    settings = [f"iloads.SHUTTLE_FILTER_FLAG={bool(flag)}".lower()]
    mission = close_in(until=SETTLED, settings=settings)
    unmarked = close_in(until=SETTLED, settings=[*settings, "crew.marks=null"])
    assert np.linalg.norm(mission.pool[moved] - unmarked.pool[moved]) > 100
    assert mission.pool[kept] == pytest.approx(unmarked.pool[kept], abs=1)
    assert relative_error(mission) < relative_error(unmarked) / 3


@pytest.mark.verifies("STS 83-0006 §4.2.8.1")
def test_the_radars_test_target_never_reaches_the_filter():
    steps = keyed(1, 13), keyed(70, 30, spec=22), keyed(110, 30, spec=22)
    mission = close_in(*steps, until=85)
    before, pool = mission.summary()["marks"], mission.pool
    mission.run(110)
    assert (pool["SELF_TEST_FLAG"], pool["RR_RANGE_GOOD"], pool["RR_RANGE"]) == (True, True, 5000)
    assert mission.summary()["marks"] == before
    mission.run(150)
    assert marks(mission, "range") > before["range"]["accepted"]


@pytest.mark.verifies("STS 83-0006 §4.2.8.4")
@pytest.mark.parametrize(("axis", "window"), [(3, 27), (1, 26)])
def test_each_press_of_the_button_is_one_coas_mark(axis, window):
    turn = at(20, keys=f"RESUME, ITEM 14 +{axis} EXEC")
    presses = [at(240 + 20 * n, keys="SPEC 22 PRO, EXEC") for n in range(5)]
    mission = close_in(keyed(1, 14), keyed(1, window, spec=22), turn, *presses, until=360)
    assert marks(mission, "coas_horizontal") == marks(mission, "coas_vertical") == 5
    assert relative_error(mission) < 100


def test_a_vent_that_the_i_loads_foretell_leaves_no_error():
    """20 lbf on 7,770 slugs for 100 s, and 100 s more of coasting, is 39 ft."""
    vent = "world.vent={force: '0, 20, 0 lbf', opens: 50 s, closes: 150 s}"

    def error(*settings):
        mission = close_in(until=250, settings=["crew.marks=null", *settings])
        return np.array(mission.summary()["navigation"]["final_error_ft"])

    calm = error()
    assert np.linalg.norm(error(vent) - calm) == pytest.approx(38.6, abs=1.5)
    assert np.linalg.norm(error(vent, "world.vent.modelled=1") - calm) < 2
