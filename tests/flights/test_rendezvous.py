"""The whole loop: world, sensors, navigation, targeting, guidance and crew."""

import math
import statistics
from collections import defaultdict

import numpy as np
import pytest

from gpc_exec.results.result import result_of
from sops.simulation.frames import curvilinear_position
from sops.simulation.world import coasted
from tests.support.flights import flown

SEEDS = range(1, 21)
BURNS = ["NCC", "Ti", "MC1", "MC2", "MC3", "MC4"]


def summary(*settings, **options):
    return flown("iss-rendezvous", *settings, **options).summary()


def miss(flight):
    return math.dist(flight["arrival"]["position_ft"], (0, 0, 600))


@pytest.mark.parametrize("seed", SEEDS)
def test_every_seed_arrives_with_an_honest_filter(seed):
    flight = summary(seed=seed)
    assert (flight["outcome"], flight["failures"], flight["overruns"]) == ("arrived", [], 0)
    assert flight["warnings"] == []
    assert miss(flight) < 300
    assert [burn["name"] for burn in flight["burns"]] == BURNS
    assert 7 < math.hypot(*flight["burns"][1]["dv_fps"]) < 12
    assert min(flight["navigation"]["within_3_sigma"]) >= 0.95
    assert max(abs(r) for burn in flight["burns"] for r in burn["residuals_fps"]) < 0.2


def test_the_median_miss_is_under_150_ft():
    assert statistics.median(miss(summary(seed=seed)) for seed in SEEDS) < 150


def test_midcourse_burns_are_within_the_checklists_three_sigma():
    mean_and_3_sigma = {
        "MC1": ((-0.1, 0.6), (-0.1, 0.7), (0.5, 1.2)),
        "MC2": ((0.0, 0.4), (0.0, 0.2), (0.9, 2.5)),
        "MC3": ((0.9, 1.3), (0.0, 0.5), (1.1, 2.6)),
        "MC4": ((1.3, 1.3), (-0.1, 0.6), (0.9, 2.2)),
    }
    for name, axes in mean_and_3_sigma.items():
        ours = np.array([summary(seed=s)["burns"][BURNS.index(name)]["dv_fps"] for s in SEEDS])
        mean, three_sigma = np.transpose(axes)
        assert ((np.abs(ours - mean) <= three_sigma).mean(axis=0) >= 0.9).all(), name
        if name == "MC4":  # It alone moves the aim point, so its mean is no accident.
            assert ours.mean(axis=0) == pytest.approx(mean, abs=0.3)


def coasting_miss(flight, since, until, aim):
    """Had the true Orbiter coasted from then on."""
    truth, world = result_of(flight).history.truth, flight.surroundings.world
    then, env = truth.at(np.array([since])), world.environment
    drags = env[0].cd_areas.mean() / world.state[0].mass, env[0].target_cd_area_per_mass
    orbiter, target = (
        coasted(env, state[0], float(drag), float(env[0].epoch + since), until - since)
        for state, drag in zip((then.orbiter, then.target), drags, strict=True)
    )
    return math.dist(curvilinear_position(target, orbiter), aim)


@pytest.mark.parametrize(
    ("name", "counted_from", "minutes", "aim"),
    [
        ("MC1", "Ti", 76.9, (-900, 0, 1800)),
        ("MC2", "MC2", 27.0, (-900, 0, 1800)),
        ("MC3", "MC2", 27.0, (-900, 0, 1800)),
        ("MC4", "MC2", 40.0, (0, 0, 600)),
    ],
)
def test_each_midcourse_burn_brings_the_true_path_nearer_its_aim(name, counted_from, minutes, aim):
    misses = []
    for seed in SEEDS:
        flight = flown("iss-rendezvous", seed=seed)._run.flight
        tig = {burn.name: burn.tig for burn in flight.telemetry.burns}
        due = tig[counted_from] + 60 * minutes
        misses.append([coasting_miss(flight, tig[name] + s, due, aim) for s in (-10, 60)])
    without, with_burn = np.sqrt(np.mean(np.square(misses), axis=0))
    assert with_burn < (0.9 if name == "MC1" else 0.4) * without  # MC1 has an hour to drift.


def test_the_filters_sigma_covers_its_error_on_each_axis_in_every_phase():
    squares = defaultdict(list)
    for seed in SEEDS:
        for phase in summary(seed=seed)["navigation"]["error_over_sigma"]:
            squares[phase["phase"]].append(np.square(phase["position"] + phase["velocity"]))
    assert list(squares) == ["start", "star tracker", "NCC", "radar", *BURNS[1:]]
    for name, flights in squares.items():
        ratios = np.sqrt(np.mean(flights, axis=0))
        assert ratios.min() > 0.4, name
        assert ratios.max() < 1.2, name


def test_without_marks_the_same_flights_miss_by_thousands_of_feet():
    for seed in range(1, 4):
        flight = summary("crew.marks=null", seed=seed)
        assert not any(kind["accepted"] for kind in flight["marks"].values())
        assert (flight["outcome"], flight["passed"]) == ("missed", False)
        assert miss(flight) > 1000


def test_the_flight_starts_40_nmi_behind_and_dips_40_kft():
    path = result_of(flown("iss-rendezvous", seed=1)._run.flight).history.truth.relative_position()
    assert path[0, 0] == pytest.approx(-246_000, abs=1)
    assert path[:, 2].max() == pytest.approx(42_000, abs=4000)


def test_a_star_tracker_pass_in_darkness_leaves_the_radar_to_do_the_work():
    mission = flown(epoch="2023-03-24T19:20:00")
    flight, marks = mission.summary(), result_of(mission._run.flight).history.marks
    before_ncc = marks.time < flight["burns"][0]["tig_s"]
    assert before_ncc.any()
    assert not marks.edit[before_ncc].any()
    assert (flight["outcome"], flight["failures"]) == ("arrived", [])


@pytest.mark.parametrize("file", ["iss/iss_2002.tle", "grace/grace_a.oem"])
def test_the_profile_flies_to_other_real_orbits(reference_data, file):
    flight = summary(target=reference_data / file)
    assert (flight["outcome"], flight["failures"]) == ("arrived", [])


def test_the_bundled_state_is_the_first_of_the_real_ephemeris(reference_data):
    flight = summary(target=reference_data / "iss/iss_2023.oem", seed=1)
    bundled = summary(seed=1)
    assert flight["start_utc"] == bundled["start_utc"]
    assert flight["arrival"]["position_ft"] == pytest.approx(
        bundled["arrival"]["position_ft"], abs=15
    )


@pytest.mark.parametrize(("elevation", "minutes"), [("22 deg", 46.9), ("50 deg", 56.9)])
def test_mc2_slips_no_further_than_the_checklist_allows(elevation, minutes):
    flight = summary(f"target_sets.12.elevation={elevation}")
    ti, mc2 = flight["burns"][1], flight["burns"][3]
    assert (mc2["name"], flight["outcome"]) == ("MC2", "arrived")
    assert mc2["tig_s"] - ti["tig_s"] == pytest.approx(60 * minutes, abs=0.01)


def test_a_flight_across_new_year_and_a_leap_second():
    flight = summary("target.state.epoch=2016-12-31T23:00:00")
    assert (flight["outcome"], flight["failures"]) == ("arrived", [])
    assert flight["burns"][1]["tig_utc"] == "2017-01-01T00:31:59.000"
