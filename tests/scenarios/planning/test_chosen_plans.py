"""The plans that are chosen when the user gives no table."""

import json
from datetime import datetime

import pytest

from benchmarks.phasing import random_problem
from gpc_exec import InputError, Mission, plan_rendezvous
from tests.support.phasing import PERFECT_TRACKING, sizes, two_orbits


@pytest.mark.parametrize("number", [3, 13])
def test_a_plan_costs_about_a_hohmann_transfer_and_keeps_the_rules(number, tmp_path):
    problem = random_problem(number, tmp_path)
    plan = plan_rendezvous(problem.orbiter, problem.target).summary()
    *_, last_nc, ncc, ti = plan["burns"]
    assert plan["total_dv_fps"] == pytest.approx(problem.reference_fps, rel=0.1)
    assert plan["total_dv_fps"] == pytest.approx(sum(sizes(plan["burns"]).values()), abs=0.01)
    assert plan["ti_to_sunset_s"] == pytest.approx(36 * 60, abs=1)
    lowest = min(85, plan["orbiter"]["perigee_nmi"] - 0.5)
    assert min(burn["perigee_nmi"] for burn in plan["burns"]) > lowest
    assert (last_nc["behind_nmi"], ti["behind_nmi"]) == pytest.approx((40, 8), abs=0.05)
    assert ti["below_nmi"] == pytest.approx(0.2, abs=0.01)
    assert sizes([ncc])["NCC"] < 0.5
    assert 7 < sizes([ti])["Ti"] < 11
    assert json.loads(json.dumps(plan)) == plan


@pytest.mark.parametrize(
    ("orbits", "most"),
    [
        ({"orbiter": (280, 290), "phase": -60}, 310),
        ({"inclination": 0}, 300),
        ({"inclination": 140}, 320),
        ({"target": (170, 330)}, 480),
    ],
    ids=["from above", "equatorial", "retrograde", "eccentric target"],
)
def test_unusual_orbits_are_planned(orbits, most, tmp_path):
    plan = plan_rendezvous(*two_orbits(tmp_path, **orbits)).summary()
    assert 250 < plan["total_dv_fps"] < most
    assert sizes(plan["burns"])["NCC"] < 1


def test_the_plane_change_allows_for_nodal_regression(tmp_path):
    plan = plan_rendezvous(*two_orbits(tmp_path, phase=200, orbiter=(120, 120))).summary()
    at_once = 440 * plan["wedge_deg"]
    assert at_once > 130
    assert sizes(plan["burns"])["NPC"] < 0.2 * at_once


def test_a_tilt_of_the_plane_is_paid_for(tmp_path):
    plan = plan_rendezvous(*two_orbits(tmp_path, tilt=0.5)).summary()
    assert sizes(plan["burns"])["NPC"] == pytest.approx(220, rel=0.1)


def test_ti_and_the_start_can_be_fixed(tmp_path):
    times = {"epoch": "2024-03-01T02:00:00", "ti": "2024-03-01T20:00:00"}
    plan = plan_rendezvous(*two_orbits(tmp_path), **times).summary()
    assert (plan["start_utc"][:19], plan["ti_utc"][:19]) == tuple(times.values())
    assert plan["burns"][-1]["tig_s"] == 18 * 3600


def test_a_plan_for_an_eccentric_target_loads_as_it_was_planned(tmp_path):
    """With no burn before it, its NSR would aim at an orbit that dips into the atmosphere."""
    plan = plan_rendezvous(*two_orbits(tmp_path, target=(150, 330), phase=40))
    saved = plan.save(tmp_path / "flight.yaml")
    reloaded = Mission.load(saved, overrides=PERFECT_TRACKING, record=False).summary()["phasing"]
    for burn in plan.summary()["burns"]:
        again = reloaded["planned"][burn["name"]]
        assert again["dv_fps"] == pytest.approx(burn["dv_fps"], abs=0.05)


def test_a_plan_keeps_clear_of_the_target(tmp_path):
    """From 19 nmi below and 117 behind, the usual form overtakes the target and falls back."""
    files = two_orbits(tmp_path, (191, 191), phase=1.835)
    heedless = plan_rendezvous(*files, keep_out="0 ft").summary()
    assert heedless["closest_nmi"] < 2
    assert f"passes only {heedless['closest_nmi']:.1f} nmi" in heedless["notes"][0]
    plan = plan_rendezvous(*files).summary()
    assert (plan["closest_nmi"] > 7, plan["notes"]) == (True, [])
    assert plan["total_dv_fps"] < heedless["total_dv_fps"] - 10
    assert plan["ti_to_sunset_s"] == pytest.approx(36 * 60, abs=1)


def test_a_vehicle_that_is_no_orbiter_is_noted(tmp_path):
    orbiter, target = two_orbits(tmp_path)
    orbiter.write_text(orbiter.read_text() + "MASS = 7000\n")
    plan = plan_rendezvous(orbiter, target)
    assert "weighs 15,432 lb" in plan.summary()["notes"][0]
    assert "weight: 250000.0 lb" in plan.scenario()


@pytest.mark.parametrize(
    ("orbits", "options", "words"),
    [
        ({"tilt": 3}, {}, "planes are too far apart: 3.00°.*start nearer"),
        ({"tilt": 40}, {}, "planes are too far apart.*frames and epochs"),
        ({"target": (520, 520)}, {}, "the OMS tanks hold 1,0.. ft/s"),
        ({}, {"ti": "2024-03-01T03:00:00"}, "too little time.*puts Ti at 2024-03-01T1"),
        ({}, {"ti": "2024-02-01T03:00:00"}, "Ti must come after the start"),
        ({}, {"ti": "2025-03-01T03:00:00"}, "and by 2024-03-05"),
        ({}, {"ti": "tomorrow"}, "--ti"),
        ({"epoch": datetime(2024, 3, 11)}, {}, "target.opm.*epochs are too far apart.*10.0 days"),
        ({"target": (19323, 19323)}, {}, "target.opm.*outside the models"),
        ({"orbiter": (30, 125)}, {}, "orbiter.opm.*perigee"),
        ({"orbiter": (210, 210), "target": (100, 150)}, {}, "swapped"),
        ({"orbiter": (208, 208), "phase": 0}, {}, "starts 2.0 nmi from .* radius of 3 nmi"),
        ({}, {"keep_out": "20 km"}, "--keep-out.*from 0 to 7 nmi"),
        ({}, {"keep_out": "3"}, "--keep-out.*unit"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(orbits, options, words, tmp_path):
    with pytest.raises(InputError, match=words):
        plan_rendezvous(*two_orbits(tmp_path, **orbits), **options)
