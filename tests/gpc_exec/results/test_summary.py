from gpc_exec import Mission

LONG_BURN = [
    {"keys": "OPS 202 PRO, ITEM 4 EXEC"},
    {"uplink": {"burn": {"tig": "START + 1 min", "dv": "0, 0, 100 ft/s"}}, "burn": "Drop"},
    {"keys": "ITEM 22 EXEC, EXEC"},
]


def test_a_burn_that_the_flights_end_cuts_short_is_warned_of():
    changes = {"duration": "90 s", "crew.coast": LONG_BURN}
    mission = Mission.load("onorbit-coast", overrides=changes, record=False)
    mission.run()
    summary = mission.summary()
    assert summary["outcome"] == "completed"
    assert summary["warnings"] == ["the flight ended during Drop, so only part of it was flown"]
