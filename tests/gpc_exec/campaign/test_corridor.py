"""Corridors, the statistics of each aim point, the propellant budget, and a user's own measures."""

import csv
import json
import pickle

import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.campaign.corridor import Corridor, Moments, corridor_of
from gpc_exec.campaign.corridor_report import corridor_section
from gpc_exec.campaign.measures import measure
from tests.support.campaigns import cases_in, summary_in
from tests.support.reports import rendezvous, trace

TWO_AIMS = (
    *("--set", "dispersions.iloads.K_UND_WGT=null", "--set"),
    'crew.burns=[{at: START + 9 s, aim: "0, 0, 2700 ft", note: Far}, '
    '{at: START + 30 s, aim: "0, 0, 700 ft", end: true}]',
)


def corridor_in(folder):
    with (folder / "corridor.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_moments_are_numpys_for_ragged_lists_far_from_the_origin():
    cases = 1e7 + np.random.default_rng(1).normal(size=(40, 3, 3)) @ [
        [1, 2, 0],
        [0, 1, 0],
        [0, 3, 5],
    ]
    cases[:10, 2], cases[5, 0, 1] = np.nan, np.nan
    moments = Moments()
    for number, case in enumerate(cases):
        moments.add(case[: 2 if number < 10 else 3])
    assert moments.count.tolist() == [39, 40, 30]
    for row in range(3):
        known = cases[np.isfinite(cases[:, row]).all(axis=1), row]
        assert moments.mean[row] == pytest.approx(known.mean(axis=0), abs=1e-6)
        assert moments.covariance[row] == pytest.approx(np.cov(known.T), abs=1e-6)


def test_the_corridor_is_that_of_the_cases_flown_singly(campaign):
    assert campaign(3, *TWO_AIMS).status == 0
    flights = []
    for case in cases_in(campaign.out):
        offsets = (case[f"orbiter.relative.position[{i}] (ft)"] for i in range(3))
        flights.append([float(offset) for offset in offsets])
    first, *_, last = corridor_in(campaign.out)
    assert (first["time_s"], last["time_s"], last["cases"]) == ("0.0", "30.0", "3")
    for axis, starts in zip("xyz", np.transpose(flights), strict=True):
        assert float(first[f"mean_{axis}_ft"]) == pytest.approx(starts.mean(), abs=0.01)
        assert float(first[f"sigma_{axis}_ft"]) == pytest.approx(starts.std(ddof=1), abs=0.01)

    summary = summary_in(campaign.out)
    far, arrival = summary["aims"]
    assert (far["name"], far["aim_ft"]) == ("Far", [0, 0, 2700])
    assert far["miss_ft"]["median"] == pytest.approx(2000, abs=30)
    assert arrival["miss_ft"] == summary["statistics"]["miss_ft"]
    closest = min(cases_in(campaign.out), key=lambda case: float(case["closest_ft"]))
    assert summary["closest_approach"]["case"] == int(closest["case"])
    assert float(closest["Far_miss_ft"]) > 1900


def test_a_resumed_campaign_has_the_same_corridor_and_tells_the_worst_aim(campaign):
    campaign(4, *TWO_AIMS)
    whole = (campaign.out / "corridor.csv").read_bytes()
    header, *lines = (file := campaign.out / "results.jsonl").read_text().splitlines(True)
    file.write_text(header + "".join(lines[:0:-1]))
    said = campaign(4, *TWO_AIMS).out
    assert (campaign.out / "corridor.csv").read_bytes() == whole
    assert next(line for line in said.splitlines() if "Miss" in line).startswith("Miss at Far")

    file.write_text(file.read_text().replace('"samples":[[', '"samples":[[[],', 1))
    assert "this line is damaged" in campaign(4, *TWO_AIMS).err


def test_navigations_error_stands_beside_its_own_sigma():
    error, corridor = rendezvous().history.error, Corridor()
    corridor.add({"corridor": corridor_of(rendezvous(), 384)})
    cycle = np.searchsorted(error.time, 3840, "right") - 1
    assert corridor.error.mean[10] == pytest.approx(error.position[cycle], abs=1e-3)
    assert corridor.filter_sigma[10] == pytest.approx(error.position_sigma[cycle], abs=1e-3)
    assert corridor.error.count[0] == 0  # The crew has yet to start the filter.


def test_an_ellipse_is_three_sigma_and_the_corridor_does_not_grow():
    part, corridor, sizes = corridor_of(rendezvous(), 600), Corridor(), []
    for _ in range(2):
        for sign in (-1, 1) * 25:
            corridor.add({"corridor": part | {"burns": {"Ti": [60, 5e3 * sign, 0, 1e3 * sign]}}})
        sizes.append(
            len(pickle.dumps([corridor.position, corridor.error, [*corridor.aims.values()]]))
        )
    assert sizes[0] == sizes[1]
    ellipse = trace(corridor_section(corridor).blocks[0].plots[0].figure, "Ti")
    assert (max(ellipse["x"]), max(ellipse["y"])) == pytest.approx((15, 3), rel=0.01)


def test_the_propellant_is_the_burns():
    measures = measure(rendezvous(), 240)["measures"]
    # By the rocket equation, at the RCS's and the OMS's specific impulses.
    least, most = (250_000 * measures["total_dv_fps"] / (32.174 * isp) for isp in (316, 170))
    assert least < measures["propellant_lb"] < most


MEASURES = """
def setup(mission):
    mission.measure("time_s", lambda: mission.time)
    mission.measure("never", lambda: None)
    mission.measure("own", lambda: {})
"""


@pytest.mark.parametrize(
    ("own", "reason"),
    [("True", ""), ("1 / 0", "measure own failed with ZeroDiv"), ("[1, 2]", "not one number")],
)
def test_a_users_code_adds_measures(campaign, tmp_path, own, reason):
    (file := tmp_path / "mine.py").write_text(MEASURES.format(own))
    summary = json.loads(campaign(1, "--with", file, "--set", "expect.miss=1 km", "--json").out)
    assert reason in summary["worst"][0]["reason"]
    means = {name: each["mean"] for name, each in summary["statistics"].items() if "user" in name}
    assert means == ({} if reason else {"user.time_s": pytest.approx(30, abs=1), "user.own": 1})


@pytest.mark.parametrize(("name", "function"), [("two words", float), ("x", 3.0), ("taken", float)])
def test_a_measure_needs_a_name_of_its_own_and_a_function(name, function):
    mission = Mission.load(record=False)
    mission.measure("taken", float)
    with pytest.raises(InputError, match="measure"):
        mission.measure(name, function)
