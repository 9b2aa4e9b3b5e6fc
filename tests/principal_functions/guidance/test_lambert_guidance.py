"""Closed-loop guidance to the offset (JSC-14393 §4.5), judged by where the true Orbiter arrives."""

import math

import pytest

from benchmarks.large_burns import IGNITION, Transfer, navigation_error, one_burn
from gpc_exec import Mission
from tests.support.targeting import alarms

AT_REST = 0, 0, 0
FROM_AHEAD = Transfer((420e3, 0, -60e3), (-90, 0, 0), 25, (20e3, 0, 0))
SIDEWAYS = Transfer((-250e3, 60e3, 0), (0, 40, 0), 25, (-5e3, 0, 0), engines=2)
LATE = Transfer((30e3, 0, 5e3), AT_REST, 20, (1000, 0, 0), exec_at=28)
BY_RCS = Transfer((-40e3, 0, 0), AT_REST, 20, (0, 0, 900), engines=4)


def flown(transfer, until=None, **overrides):
    mission = one_burn(transfer, **overrides)
    mission.run(until=until)
    return mission


def miss(mission):
    return mission.summary()["arrival"]["miss_ft"]


@pytest.mark.parametrize("transfer", [FROM_AHEAD, SIDEWAYS, LATE, BY_RCS])
def test_a_long_or_late_burn_reaches_its_aim_point(transfer):
    mission = flown(transfer)
    assert miss(mission) < 350
    assert alarms(mission) == []


def test_the_same_burn_as_a_fixed_velocity_change_misses():
    assert miss(flown(FROM_AHEAD, **{"iloads.CLOSED_LOOP_BURNS": False})) > 5000


def test_navigation_follows_a_long_burn_and_the_gauge_follows_the_true_mass():
    mission = flown(SIDEWAYS, until=IGNITION + 330)
    position, velocity = navigation_error(mission)
    assert (position < 60, velocity < 0.2) == (True, True)
    (burn,) = mission.summary()["burns"]
    assert burn["gained_fps"] > 1.02 * math.hypot(*burn["dv_fps"]) > 150
    lost = 250_000 - 32.174 * mission._run.flight.surroundings.world.state[0].mass
    assert burn["propellant_lb"] == pytest.approx(lost, rel=0.01)


def test_the_filter_takes_marks_again_after_a_long_burn():
    marks = [
        {"when": "DOING_REND_NAV", "keys": "SPEC 33 PRO, ITEM 2 EXEC, ITEM 4 EXEC"},
        {"keys": "ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC"},
        {"when": "BURNS_BEGUN == 1 and BURN_PHASE == 0", "keys": "OPS 201 PRO, ITEM 19 EXEC"},
    ]
    transfer = Transfer((-110e3, 0, 0), AT_REST, 15, (-9e3, 0, 0), engines=2)
    mission = flown(transfer, **{"crew.marks": marks})
    assert mission.summary()["burns"][0]["gained_fps"] > 100
    assert min(mission.pool["N_ACCEPT"]) > 50
    assert sum(mission.pool["N_REJECT"]) == 0
    assert navigation_error(mission)[1] < 0.3


def test_a_ground_update_that_moves_both_vehicles_does_not_change_the_burn():
    error = {"position_error": "0, 5000, 0 ft", "velocity_error": "-5.6, 0, 0 ft/s"}
    loads = [
        {"at": "START + 2 min", "uplink": {"orbiter_state": error}},
        {"uplink": {"target_state": error}},
        {"when": "not DO_OV_UPLINK and not DO_TV_UPLINK", "keys": "SPEC 33 PRO, ITEM 8 EXEC"},
    ]
    assert miss(flown(LATE, **{"crew.ground": loads})) < 350


def test_a_users_own_velocity_change_is_flown_as_given():
    mission = flown(LATE, until=100)
    mission.set("BURN_DV_LVLH", [0.0, 3.0, 0.0])
    mission.run(until=IGNITION + 90)
    assert mission.summary()["burns"][0]["gained_fps"] == pytest.approx(3, abs=0.3)


@pytest.mark.parametrize(
    ("transfer", "alarm"),
    [
        (Transfer((900e3, 0, 0), AT_REST, 7, (900, 0, 0)), "PROPELLANT LOW"),
        (Transfer((-500e3, 0, 0), AT_REST, 25, (-5e3, 0, 0), engines=4), "BURN NOT LIT"),
    ],
)
def test_a_burn_beyond_the_tanks_or_the_engines_is_not_lit(transfer, alarm):
    mission = flown(transfer, until=IGNITION + 20)
    assert (alarms(mission), mission.summary()["burns"]) == ([alarm], [])
    assert mission.summary()["alarms"][0]["time_s"] < IGNITION


def test_the_tanks_must_also_hold_what_guidance_adds_to_a_long_burn():
    needed = flown(SIDEWAYS, until=IGNITION + 330).summary()["burns"][0]["propellant_lb"]
    short, enough = (
        flown(SIDEWAYS, until=IGNITION + 330, **{"orbiter.oms_propellant": f"{share * needed} lb"})
        for share in (0.985, 1.015)
    )
    assert (alarms(short), short.summary()["burns"]) == (["PROPELLANT LOW"], [])
    assert alarms(enough) == []


def test_an_uplinked_target_set_and_base_time_are_what_targeting_then_uses():
    load = {"number": 9, "t1": "2 min", "dt": "30 min", "offset": "-90, 1, 4 kft"}
    steps = [
        {"keys": "SPEC 33 PRO, ITEM 1 EXEC, SPEC 34 PRO, ITEM 1 +9 EXEC"},
        {"at": "START + 20 s", "uplink": {"target_set": load | {"base_time": "START + 5 min"}}},
        {"at": "START + 25 s", "do": "compute"},
    ]
    idle = {"crew.navigation": None, "crew.marks": None}
    mission = Mission.load(overrides={"crew.burns": steps, **idle}, record=False)
    mission.run(until=60)
    start = 42 * 3600
    assert (mission.pool["TIG_GUID"], mission.pool["T_OFFSET_GUID"]) == (start + 420, start + 2220)
    assert list(mission.pool["COMP_T2_OFF"]) == pytest.approx([-90e3, 1e3, 4e3])
    assert alarms(mission) == []
