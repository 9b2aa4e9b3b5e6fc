"""A scenario's `route`: that it is flown, how it is expanded, and what is refused."""

import math

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from tests.support.flights import flown, gpc

HOP = {"hop": "1000, 0, 0 ft", "in": "20 min"}


def routed(*route, **changes):
    overrides = {"route": list(route), "duration": "5 h"} | changes
    return Mission.load("prox-ops", overrides=overrides, record=False)


def telemetry(mission):
    return mission._run.flight.telemetry


def test_a_servicer_arrives_on_one_newton_with_its_long_burns_centred():
    mission = flown("inspection")
    summary, burns = mission.summary(), {burn.name: burn for burn in telemetry(mission).burns}
    assert (summary["outcome"], summary["failures"], summary["warnings"]) == ("arrived", [], [])
    second = burns["Hop 2"]
    assert second.cutoff - second.ignition > 120
    assert (second.ignition + second.cutoff) / 2 == pytest.approx(50 * 60, abs=5)


def test_the_printed_expansion_flies_the_same_flight(capsys, tmp_path):
    (file := tmp_path / "mine.yaml").write_text(gpc(capsys, "new", "inspection", "--expand").out)
    assert "route: null" in file.read_text()
    missions = Mission.load(file, record=False), Mission.load("inspection", record=False)
    for mission in missions:
        mission.run(until=3100)
    assert missions[0].summary()["digest"] == missions[1].summary()["digest"]
    assert "no `route`" in gpc(capsys, "new", "prox-ops", "--expand").err


def test_a_level_fly_around_goes_the_way_it_is_told_and_outlasts_the_free_target_sets():
    around = {"fly_around": "1000 ft", "in": "48 min", "about": "-Z", "burns": 12}
    mission = routed(HOP, around)
    mission.run()
    assert mission.summary()["failures"] == []
    reached = np.array([point.position for point in telemetry(mission).waypoints])
    angles = np.radians(np.arange(0, 361, 30))
    circle = 1000 * np.array([np.cos(angles), -np.sin(angles), 0 * angles]).T
    assert reached == pytest.approx(circle, abs=80)


def test_an_eccentric_orbit_is_flown_by_lamberts_method():
    changes = {
        "target.state.velocity": "0, -1.09, 7.56 km/s",
        "route": [HOP | {"hop": "-800,0,0m"}],
    }
    mission = Mission.load("inspection", overrides=changes, record=False)
    mission.run()
    assert all(1 <= burn.target_set <= 20 for burn in telemetry(mission).burns)
    (end,) = telemetry(mission).waypoints
    assert math.dist(end.position, end.aim) < 10


@pytest.mark.parametrize(
    ("leg", "changes", "cause"),
    [
        (HOP | {"in": "93 min"}, {}, "route.0: 93.0 min is 1.00 orbits, a singular"),
        ({"hop": "0, 500, 600 ft", "in": "46.5 min"}, {}, "no burn can steer sideways"),
        (HOP, {"iloads.RCS_THRUST": "5, 5, 5 lbf"}, "too little thrust"),
        (HOP, {"orbiter.oms_propellant": "0 lb", "orbiter.rcs_propellant": "1 lb"}, "propellant"),
        (HOP, {"duration": "20 min"}, "make it 27 min or more"),
        ({"hop": "0, 0, 600 ft"}, {}, "say how long"),
        (HOP | {"hold": "5 min"}, {}, "just one of"),
        (HOP | {"about": "X"}, {}, "axis of a fly-around"),
    ],
)
def test_a_leg_that_cannot_be_flown_is_refused(leg, changes, cause):
    with pytest.raises(InputError, match=cause):
        routed(leg, **changes)


def test_a_fly_around_cannot_begin_on_its_own_axis():
    with pytest.raises(InputError, match=r"route\.1: the Orbiter is on the axis"):
        routed(HOP, {"fly_around": "600 ft", "in": "1 h", "about": "X"})


def test_the_rehearsal_allows_for_what_a_long_burn_adds_to_the_next():
    """As impulses these burns would fit. Flown, they miss the hold by 145 ft."""
    with pytest.raises(InputError, match=r"route\.2: too little thrust"):
        Mission.load("inspection", overrides={"iloads.RCS_THRUST": "0.25, 0.25, 0.25 N"})


def test_a_route_does_not_drop_the_burns_of_its_own_file(tmp_path):
    text = "extends: inspection\nroute: [{hold: 5 min}]\ncrew: {burns: [{note: Mine}]}\n"
    (file := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=r"mine.yaml:3: crew.burns: the route writes"):
        Mission.load(file)
