"""Burns that the crew keys or the ground uplinks, against scipy's orbit for the same impulse."""

import numpy as np
import pytest

from compool.codes import NO_BURN
from tests.support.targeting import MU, State, alarms, axes, clock, truth, without_a_crew

START, TIG = 42 * 3600.0, 700.0
FLY = "ITEM 22 EXEC, ITEM 27 EXEC, EXEC"


def keyed(dv, engines=1, *settings, then=FLY, tig=TIG):
    mission = without_a_crew(*settings)
    values = " ".join(f"{part:+}" for part in dv)
    mission.keys(f"OPS 202 PRO, ITEM {engines} EXEC, ITEM 10 {clock(START + tig)} EXEC")
    mission.keys(f"ITEM 19 {values} EXEC, {then}")
    return mission


def uplinked(load, *settings):
    return without_a_crew(f"crew.ground=[{{at: START + 25 s, uplink: {load}}}]", *settings)


def shape(state):
    """The energy, eccentricity and tilt of an orbit, each scaled to ft/s of burn."""
    r, v = state
    h = np.cross(r, v)
    eccentricity = np.cross(v, h) / MU - r / np.linalg.norm(r)
    energy = v @ v / 2 - MU / np.linalg.norm(r)
    return np.array([energy, *eccentricity * 25e3**2 / 2, *h / np.linalg.norm(h) * 25e3**2]) / 25e3


def test_a_keyed_burn_gives_its_components_at_its_time():
    mission, coast = keyed((12, -5, 0), 2), without_a_crew()
    coast.run(until=TIG)
    local = axes(truth(coast)[0])
    for flight in (mission, coast):
        flight.run(until=TIG + 30)
    assert local @ (truth(mission)[0].v - truth(coast)[0].v) == pytest.approx((12, -5, 0), abs=0.1)
    assert [burn["tig_s"] for burn in mission.summary()["burns"]] == [TIG]
    assert alarms(mission) == []


@pytest.mark.parametrize(
    ("dv", "engines"), [((400, 0, 0), 1), ((-60, 150, 40), 2), ((0, 200, 0), 1)]
)
def test_a_centred_burn_makes_the_orbit_that_its_impulse_would(dv, engines):
    load = f"{{burn: {{tig: START + {TIG} s, dv: '{str(dv)[1:-1]} ft/s', centred: true}}}}"
    mission, coast = uplinked(load, "world.vehicle.thrust_error=0"), without_a_crew()
    mission.run(until=30)
    mission.keys(f"OPS 202 PRO, ITEM {engines} EXEC, {FLY}")
    coast.run(until=TIG)
    before = truth(coast)[0]
    impulse = shape(State(before.r, before.v + np.array(dv) @ axes(before))) - shape(before)
    for flight in (mission, coast):
        flight.run(until=TIG + 160)
    flown = shape(truth(mission)[0]) - shape(truth(coast)[0])
    assert flown == pytest.approx(impulse, abs=0.4)
    assert (alarms(mission), mission.pool["BURN_PHASE"]) == ([], NO_BURN)


def test_steering_leaves_little_of_a_crooked_engines_burn_to_the_rcs():
    def rcs_used(*settings):
        mission = keyed((200, 0, 0), 1, "world.vehicle.oms_misalignment=1 deg", *settings)
        mission.run(until=TIG + 200)
        return 7500 - mission.pool["RCS_PROP_LEFT"]

    assert rcs_used() < rcs_used("iloads.CLOSED_LOOP_BURNS=false") / 4


@pytest.mark.parametrize(
    ("tig", "dv", "then", "why"),
    [
        (TIG + 86400, 5, FLY, "MAX_TIME_TOL"),
        (10, 5, FLY, "still to come"),
        (100, 300, f"ITEM 18 EXEC, {FLY}", "early"),
        (3000, 600, f"ITEM 4 EXEC, ITEM 18 EXEC, {FLY}", "quarter of an orbit"),
        (TIG, 5, "ITEM 22 EXEC, ITEM 20 +1 EXEC, EXEC", "no burn is loaded"),
        (TIG, 5, "ITEM 18 EXEC, ITEM 22 EXEC, ITEM 4 EXEC, EXEC", "no burn is loaded"),
    ],
)
def test_a_burn_that_cannot_be_what_was_meant_is_not_armed(tig, dv, then, why):
    mission = keyed((dv, 0, 0), then=then, tig=tig)
    mission.run(until=50)
    assert why in mission.summary()["alarms"][0]["message"]
    assert mission.pool["BURN_PHASE"] == NO_BURN


def test_an_uplinked_burn_whose_time_has_passed_is_rejected():
    mission = uplinked("{burn: {tig: START + 5 s, dv: '1, 0, 0 ft/s'}}")
    mission.run(until=30)
    assert (alarms(mission), mission.pool["TIG_GUID"]) == (["UPLINK REJECTED"], 0)


@pytest.mark.parametrize(("tanks", "lit"), [("2000, 60, 60", False), ("60, 400, 400", True)])
def test_on_jets_a_forward_burn_needs_its_propellant_in_the_aft_pods(tanks, lit):
    jets = f"jets={{attitude: '0, 0, 0 deg', propellant: '{tanks} lb'}}"
    mission = keyed((8, 0, 0), 4, jets, then="ITEM 22 EXEC, EXEC", tig=50)
    mission.run(until=90)
    assert (mission.pool["BURNS_BEGUN"], alarms(mission)) == (
        lit,
        [] if lit else ["PROPELLANT LOW"],
    )
