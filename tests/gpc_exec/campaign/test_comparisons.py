"""Sweeps and error budgets, which compare cases of the same seed."""

import json
import shlex
from os.path import abspath
from types import SimpleNamespace

import numpy as np
import pytest

from gpc_exec.campaign.budget import leading_source, summarise_budget
from gpc_exec.campaign.comparisons import sweep_sections
from gpc_exec.campaign.plan import EVERY_SOURCE, Place, Plan
from gpc_exec.campaign.titles import as_typed
from tests.support.campaigns import cases_in, summary_in
from tests.support.flights import gpc
from tests.support.other_simulator import write_hop


def test_every_value_of_a_grid_flies_the_same_seeds_and_draws(campaign):
    campaign(6, more="  orbiter.weight: {grid: [250000 lb, 200000 lb, 220000 lb]}\n")
    cases, (weight, gain) = cases_in(campaign.out), summary_in(campaign.out)["sweeps"]
    assert len({(case["seed"], case["epoch"]) for case in cases}) == 1
    assert (gain["key"], weight["unit"], weight["same_seeds"]) == ("iloads.K_UND_WGT", "lb", True)
    assert [point["value"] for point in weight["points"]] == [250000, 200000, 220000]
    misses = [float(case["miss_ft"]) for case in cases[3:]]
    assert gain["points"][1]["statistics"]["miss_ft"]["mean"] == pytest.approx(np.mean(misses))
    page = (campaign.out / "report.html").read_text("utf-8")
    assert "Sweep of orbiter.weight" in page
    assert "did not all fly the same seeds" not in page


def test_a_grid_that_is_covered_unevenly_says_so(campaign):
    campaign(3)
    first, second, third = (case["seed"] for case in cases_in(campaign.out))
    assert first == second != third
    assert "did not all fly the same seeds" in (campaign.out / "report.html").read_text("utf-8")


@pytest.mark.long
def test_the_budget_finds_a_planted_fault(campaign, capsys, tmp_path):
    planted = "--set", "crew.trouble=[{at: START + 3 min, fault: imu bias x 1 ft/s^2 for 2 s}]"
    second_burn = "--set", "target_sets.9.t1=4 min", "--set", "target_sets.9.dt=3 min"
    later = "--set", "crew.burns.0.at=START + 190 s"
    options = "--budget", *planted, *second_burn, *later
    status, said, _ = campaign(3, *options, scenario=write_hop(tmp_path))
    summary, cases = summary_in(campaign.out), cases_in(campaign.out)
    leader = summary["budget"]["sources"][0]
    assert (status, summary["runs"], len(cases)) == (0, 3, 24)
    assert (leader["name"], leader["failed"], summary["failed"]) == ("IMU", 0, 3)
    assert leader["miss"]["share"] > 0.9
    assert "The largest cause of the miss is the IMU." in said
    assert "Error budget" in (campaign.out / "report.html").read_text("utf-8")

    mended = next(case for case in cases if case["without"] == "IMU")
    _, again, _ = gpc(capsys, *shlex.split(mended["command"])[1:], "--json")
    assert json.loads(again)["digest"] == mended["digest"]
    assert "different campaign" in campaign(24, *options[1:], scenario=tmp_path / "hop.yaml")[2]


def test_a_source_that_is_switched_off_is_not_dispersed_back_on():
    plan = Plan("iss-rendezvous", is_budget=True)
    whole, perfect = (plan.document(plan.case(number)) for number in (0, 7))
    assert (
        perfect["world"]["radar"]["range_noise"] == "0 ft" != whole["world"]["radar"]["range_noise"]
    )
    assert "TARGET_KFACTOR" in whole["iloads"].keys() - perfect["iloads"].keys()
    assert (perfect["seed"], perfect["orbiter"]) == (whole["seed"], whole["orbiter"])


def budget_of(sigmas, seeds, draw):
    """Of a miss that is the plain sum of independent errors."""
    names = [None, *sigmas, EVERY_SOURCE]
    plan = SimpleNamespace(is_budget=True, variants=names, place=lambda case: Place(*case))
    rows = []
    for seed in range(seeds):
        parts = {name: draw.normal(0, sigma, 3) for name, sigma in sigmas.items()}
        for without in names:
            miss = np.linalg.norm(sum(part for name, part in parts.items() if name != without))
            rows.append({"case": (seed, without), "passed": True, "measures": {"miss_ft": miss}})
    return summarise_budget(plan, rows)


def test_shares_are_those_of_the_variances_and_their_sigma_is_their_scatter():
    draw = np.random.default_rng(1)
    budgets = [budget_of({"small": 1, "large": 2}, 30, draw) for _ in range(100)]
    assert {budget["sources"][0]["name"] for budget in budgets} == {"large"}
    shares, sigmas = (
        [budget["sources"][0]["miss"][key] for budget in budgets]
        for key in ("share", "share_sigma")
    )
    assert np.mean(shares) == pytest.approx(4 / 5, abs=0.015)
    assert np.mean(sigmas) == pytest.approx(np.std(shares), rel=0.2)


def test_one_seed_names_no_cause():
    budget = budget_of({"small": 1, "large": 9}, 1, np.random.default_rng(1))
    assert leading_source(budget).startswith("No source stands out")


@pytest.mark.parametrize(("pairs", "is_named"), [(3, False), (30, True)])
def test_three_standard_errors_name_a_cause_only_from_many_seeds(pairs, is_named):
    miss = {"pairs": pairs, "share": 0.6, "share_sigma": 0.2}
    sentence = leading_source({"sources": [{"name": "radar", "miss": miss}]})
    assert ("radar" in sentence) == is_named


def swept(values, arrivals):
    spread = {"cases": arrivals, "mean": 2, "sigma": 1, "min": 1, "max": 3}
    each = {"cases": 4, "passed": arrivals, "statistics": {"miss_ft": spread}}
    points = [{"typed_value": value, **each} for value in values]
    (section,) = sweep_sections(
        [{"key": "k", "typed_unit": "", "same_seeds": True, "points": points}]
    )
    return section.blocks


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([[0.0, 0.0, 0.0], [100.0, 300.0, 0.5]], ["0, 0, 0", "100, 300, 0.5"]),
        ([abspath("all.tle#1"), abspath("all.tle#2")], ["all.tle#1", "all.tle#2"]),
    ],
)
def test_a_sweep_of_vectors_or_files_has_short_labels(values, labels):
    (plots,) = swept(values, arrivals=4)
    assert plots.plots[0].figure["layout"]["xaxis"]["ticktext"] == labels


@pytest.mark.parametrize(
    ("key", "grid", "typed"),
    [
        ("world.radar.angle_noise", "[1 mrad, 0.3 deg]", ("deg", [0.05729577951, 0.3])),
        (
            "world.radar.angle_noise",
            "{from: 0 deg, to: 0.3 deg, count: 4}",
            ("deg", [0, 0.1, 0.2, 0.3]),
        ),
        (
            "ground_error.relative_position",
            "['1, 2, 3 m', '[4, 5, 6] m']",
            ("m", [[1, 2, 3], [4, 5, 6]]),
        ),
        ("duration", "[4 h, 3 h 30 min]", ("s", [14400, 12600])),
        ("iloads.K_UND_WGT", "[0.1, 0.3]", ("", [0.1, 0.3])),
    ],
)
def test_a_swept_value_is_given_back_in_the_unit_that_was_typed(key, grid, typed):
    plan = Plan("iss-rendezvous", settings=[f"dispersions.{key}={{grid: {grid}}}"])
    assert as_typed(*plan.dispersions.grids) == typed


def test_a_sweep_says_how_many_cases_have_no_miss_to_plot():
    assert "leave out 2 cases" in swept([1, 2], arrivals=3)[0].text
