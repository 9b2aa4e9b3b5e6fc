"""The closest approach, its warning, and the expectations `keep_out` and `always`."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from gpc_exec import InputError, Mission
from gpc_exec.results.closest_approach import closest_approach
from gpc_exec.results.history import Track
from scenarios.schema.keep_out import KeepOut
from sops.simulation.frames import state_from_curvilinear, to_lvlh
from tests.support.flights import flown
from tests.support.orbits import leo, propagate

FLY_BY = (
    *("crew=null", "expect=null", "duration=60 s", "orbiter.loop=null"),
    'orbiter.relative={position: "0, 90, 300 ft", velocity: "0, 0, -10 ft/s"}',
)
"""It passes 90 ft to the right of the target after 30 s, half way between two samples."""


def fly_by(*settings):
    return flown("iss-rendezvous", *FLY_BY, *settings).summary()


@pytest.mark.parametrize("semi_axes", [(1.0, 1.0, 1.0), (900.0, 30.0, 200.0)])
def test_a_fast_pass_between_samples_is_where_scipy_finds_it(semi_axes):
    target = np.concatenate(leo())
    orbiter = state_from_curvilinear(target, np.array([-4e3, 40, 900]), np.array([90, 0.3, -23]))

    def states(time):
        return [np.concatenate(propagate(s[:3], s[3:], time)) for s in (orbiter, target)]

    def clearance(time):
        ours, theirs = states(time)
        return np.linalg.norm(to_lvlh(theirs, (ours - theirs)[:3]) / semi_axes)

    times = np.array([1.0, 31.0, 61.0, 91.0])
    track = Track(times, *np.swapaxes([states(time) for time in times], 0, 1))
    best = minimize_scalar(clearance, bounds=(1, 91), options={"xatol": 1e-6})
    found = closest_approach(track, KeepOut(semi_axes))
    assert (found.time, found.clearance) == pytest.approx((best.x, best.fun), rel=1e-4)
    assert min(map(clearance, times)) > 1.1 * best.fun


def test_a_pass_through_the_station_is_warned_of_and_fails_nothing():
    summary = fly_by()
    expected = {"range_ft": 90.5, "time_s": 30.0, "speed_fps": 10.0}
    assert summary["closest_approach"] == pytest.approx(expected, abs=0.15)
    assert summary["warnings"][0].startswith("the vehicles may have collided: at 0:00:")
    assert summary["passed"]


@pytest.mark.parametrize("smaller", ["target.radius=80 ft", "target.drag_area=8 m^2"])
def test_the_same_pass_clears_a_smaller_target(smaller):
    assert not fly_by(smaller)["warnings"]


def test_a_docking_is_no_collision():
    summary = flown("iss-docking-30ft").summary()
    assert summary["closest_approach"]["range_ft"] < 100
    assert not summary["warnings"]


@pytest.mark.parametrize(
    ("size", "is_entered"),
    [("91 ft", True), ("90 ft", False), ("50, 100, 10 ft", True), ("900, 85, 900 ft", False)],
)
def test_keep_out_makes_an_entry_a_failure(size, is_entered):
    failures = fly_by(f"expect.keep_out={size}")["failures"]
    assert [text.startswith("the Orbiter entered") for text in failures] == [True] * is_entered


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("expect.keep_out=200", "the unit is missing"),
        ("expect.keep_out=1, 2 km", "a radius, such as '200 m', or three semi-axes"),
        ("expect.keep_out=-5 m", "size is from"),
        ("expect.always=TRUE_RANG > 0", "TRUE_RANGE"),
    ],
)
def test_a_mistyped_expectation_is_refused(setting, cause):
    with pytest.raises(InputError, match=cause):
        Mission.load(overrides=[setting])


def test_always_tells_the_first_moment_at_which_each_condition_fails():
    limit = "TRUE_RANGE > 200 ft or TRUE_CLOSING_SPEED < 5 ft/s"
    held = "abs(TRUE_VELOCITY[2] + 10 ft/s) < 0.1 ft/s"
    (failure,) = fly_by(f'expect.always=["{limit}", "{held}"]')["failures"]
    assert failure.endswith(f"s, it was not so that {limit}, which must always hold")
    assert 12.1 < float(failure.split()[1]) < 13.1  # It has 121 ft to go, at 10 ft/s.


def test_a_replay_has_the_closest_approach_even_at_the_flights_last_moment(tmp_path):
    mission = Mission.load(overrides=[*FLY_BY, "duration=22 s"])
    mission.run()
    mission.save(tmp_path)
    replay = Mission.replay(tmp_path / "run.mcap")
    replay.run()
    assert mission.summary()["closest_approach"]["time_s"] > 21.5
    for key in ("closest_approach", "warnings"):
        assert replay.summary()[key] == mission.summary()[key]
