"""The `uplink` and `check` keys, and the scenarios that rest on them."""

import math

import numpy as np
import pytest

from gpc_exec import Mission
from principal_functions.moding import TRANSITIONS
from scenarios.text.errors import InputError
from tests.support.flights import flown


def coast(*steps, **keys):
    overrides = {"duration": "60 s", "crew.coast": list(steps), "expect.at_end": []} | keys
    return Mission.load("onorbit-coast", overrides=overrides)


def failures(mission):
    mission.run()
    return mission.summary()["failures"]


def test_a_state_is_the_truth_at_its_time_plus_the_stated_error():
    exact, wrong = (
        coast({"at": "START + 40 s", "uplink": {"orbiter_state": {"at": "START"} | error}})
        for error in ({}, {"position_error": "100, 0, 0 m", "velocity_error": "0, 0, 1 ft/s"})
    )
    exact.run()
    wrong.run()
    r, v = exact.pool["R_FILT_INIT"], exact.pool["V_FILT_INIT"]  # The start has no error.
    assert exact.pool["T_GND"] == exact.pool["T_FILT_INIT"]
    assert exact.pool["R_GND"] == pytest.approx(r, abs=1e-6)
    assert exact.pool["V_GND"].tolist() == v.astype(np.float32).tolist()
    up, normal = (x / np.linalg.norm(x) for x in (r, np.cross(r, v)))
    assert wrong.pool["R_GND"] - r == pytest.approx(up * 100 / 0.3048)
    assert wrong.pool["V_GND"] - v == pytest.approx(normal, abs=0.002)


def test_a_state_with_a_fix_has_that_draw_of_the_grounds_error():
    def sent(**load):
        step = {"at": "START + 20 s", "uplink": {"orbiter_state": {"at": "START", **load}}}
        mission = coast(step, **{"ground_error.relative_position": "0, 0, 1000 ft"})
        mission.run(until=25)
        return mission.pool["R_GND"].copy(), mission.pool["V_GND"], mission.pool["R_FILT_INIT"]

    (exact, v, _), (first, _, at_start), (second, _, _) = sent(), sent(fix=0), sent(fix=1)
    assert first == pytest.approx(at_start, abs=1e-6)
    normal = np.cross(exact, v) / np.linalg.norm(np.cross(exact, v))
    assert np.cross(second - exact, normal) == pytest.approx([0, 0, 0], abs=0.01)
    assert 10 < abs((second - exact) @ normal) < 4000
    assert np.linalg.norm(second - first) > 10


def test_the_ground_remembers_its_tracking_across_a_checkpoint(tmp_path):
    mission = coast({"at": "START + 40 s", "uplink": {"orbiter_state": {"at": "START + 5 s"}}})
    mission.run(until=30)
    mission.checkpoint(tmp_path / "half way")
    resumed = Mission.restore(tmp_path / "half way")
    assert failures(mission) == failures(resumed) == []
    assert resumed.digest() == mission.digest()


def test_a_drag_factor_that_is_left_out_is_the_i_loads():
    mission = coast({"uplink": {"drag": {"target_kfactor": 0}}}, **{"iloads.KFACTOR": 1.5})
    mission.run()
    assert (mission.pool["KFACTOR"], mission.pool["TARGET_KFACTOR"]) == (1.5, 0)


def test_a_failed_check_fails_the_flight_and_is_undone_by_going_back():
    mission = coast({"at": "START + 48 s", "check": ["MM_CODE == 201", "TRUE_POSITION[0] > 0"]})
    assert failures(mission) == ["at 48.00 s, it was not so that TRUE_POSITION[0] > 0"]
    mission.back(1000)
    assert mission.summary()["failures"] == []
    assert len(failures(mission)) == 1


def test_a_check_that_is_never_reached_fails():
    mission = coast({"when": "MM_CODE == 801"}, {"check": "MM_CODE > 0"})
    assert failures(mission) == ["the flight ended before the check that MM_CODE > 0"]


def test_the_relative_error_is_the_orbiters_beyond_the_targets():
    send = {"position_error": "0, 500, 0 ft"}
    mission = coast(
        {"keys": "SPEC 33 PRO ITEM 1 EXEC"},
        {"when": "DOING_REND_NAV", "uplink": {"target_state": send}},
        {"at": "START + 30 s", "check": "norm(R_REL_ERROR + R_TV_ERROR) < 1 ft"},
        {"check": ["abs(R_TV_ERROR[0] - 500) < 1", "norm(V_FILT_ERROR) < 0.02 ft/s"]},
    )
    assert failures(mission) == []


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ({"when": "norm(R_FILT_ERROR) > 0"}, "nothing is named R_FILT_ERROR"),
        ({"keys": "SPEC 34 PRO ITEM 7 {TRUE_POSITION[0]} EXEC"}, "nothing is named TRUE_POS"),
        ({"check": "R_FILT_ERROR < 5"}, "check.0: an array needs an index"),
        ({"uplink": {}}, "sends one load"),
        ({"uplink": {"drag": {}, "orbiter_state": {}}}, "sends one load"),
        ({"uplink": {"orbiter_state": {"at": "5"}}}, "orbiter_state.at: the unit is missing"),
        ({"uplink": {"target_state": {"epoch": "2023-03-24"}}}, "written out has"),
        ({"uplink": {"target_state": {"fix": -1}}}, "target_state.fix"),
        ({"uplink": {"rnp": {"year": 2023, "day": 366}}}, "2023 has no day 366"),
        ({"uplink": {"vent": {"force": "1, 2, 3 ft", "stop": "NOW"}}}, "vent.force"),
        (
            {
                "uplink": {
                    "covariance": {
                        "position": "1, 1, 1 ft",
                        "velocity": "1, 1, 1 ft/s",
                        "correlations": "1, 1, 0, -1, 0, 0, 0",
                    }
                }
            },
            "negative variance",
        ),
    ],
)
def test_mistakes_and_a_crew_that_looks_at_the_truth_are_refused(step, cause):
    with pytest.raises(InputError, match=cause):
        coast(step)


@pytest.mark.verifies("STS 83-0006 §4.1.1")
def test_ops_transitions_raises_every_event():
    mission, seen = Mission.load("ops-transitions", record=False), set()

    def watch(pool):
        seen.update(event for event in TRANSITIONS.values() if getattr(pool.msc, event))

    mission.schedule(watch, every=1.92, priority=125)
    mission.run()
    assert seen == set(TRANSITIONS.values())


@pytest.mark.parametrize(
    ("scenario", "setting", "failure"),
    [
        ("onorbit-coast", "iloads.EARTH_MU=1.4076e16", "norm(R_FILT_ERROR) < 4000 ft"),
        ("ops-transitions", "iloads.DT_LIM=1000", "not GPS_REF_INIT_VALID"),
        ("ground-uplink", "iloads.MAX_TIME_TOL=300", "R_FILT_ERROR[1]"),
    ],
)
def test_the_scenarios_can_fail(scenario, setting, failure):
    assert any(failure in text for text in flown(scenario, setting).summary()["failures"])


@pytest.mark.verifies("STS 83-0006 §4.9.6")
@pytest.mark.parametrize("year", [2023, 2024])
def test_a_date_uplinked_in_the_new_year_leaves_the_earth_where_it_is(year):
    steps = [
        {"keys": "SPEC 55 PRO, ITEM 1 EXEC"},
        {"at": "START + 40 s", "uplink": {"rnp": {"year": year + 1, "day": 1}}},
    ]
    eve = f"{year}-12-31T23:59:30"
    mission = Mission.load(
        "onorbit-coast", overrides={"crew.coast": steps, "target.state.epoch": eve}, record=False
    )
    mission.run(until=60)
    assert mission.pool["T_EPOCH"] == pytest.approx(mission.pool["T_IMUS"] - 30, abs=0.2)
    assert mission.pool["R_GPS_MINUS_NAV"] < 200
    assert mission.summary()["alarms"] == []


def test_a_state_written_out_is_converted_and_adopted():
    written = {
        "epoch": "2023-03-24T18:41:29.004",
        "position": "4482.285420, -1945.879050, -4735.454317 km",
        "velocity": "5.092194343892, 4.987268857019, 2.771174646982 km/s",
    }
    steps = [
        {"keys": "SPEC 33 PRO, ITEM 1 EXEC"},
        {"when": "DOING_REND_NAV", "check": "norm(R_TV_ERROR) > 1 kft"},
        {"uplink": {"target_state": written}},
        {"when": "not DO_TV_UPLINK", "check": "norm(R_TV_ERROR) < 20 ft", "end": True},
    ]
    settings = {"crew.ground": steps, "expect.at_end": []}
    mission = Mission.load("ground-uplink", overrides=settings, record=False)
    mission.run()
    assert mission.summary()["failures"] == []


def test_ground_uplink_meets_its_expectations_on_another_orbit():
    assert flown("ground-uplink", "target.state.epoch=2023-06-01T00:00:00").summary()["passed"]


@pytest.mark.verifies("STS 83-0006 §4.2.4.1.1")
def test_the_modelled_drag_follows_the_attitude_that_the_crew_chooses():
    def drag(body_vector):
        keys = f"ITEM 8 +2 EXEC, ITEM 14 +{body_vector} EXEC, ITEM 19 EXEC"
        settings = {"crew.coast": [{"keys": keys}]}
        mission = Mission.load("onorbit-coast", overrides=settings, record=False)
        mission.run(until=900)
        return math.hypot(*mission.pool["D_SS"])

    belly_first, nose_first = drag(1), drag(3)
    assert 4 < belly_first / nose_first < 5
