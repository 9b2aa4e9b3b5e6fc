"""Plans from the user's own table of burns."""

import re
from pathlib import Path

import numpy as np
import pytest

from gpc_exec import InputError, Mission, plan_rendezvous, predict
from scenarios.loading.loader import load_scenario
from tests.support.phasing import PERFECT_TRACKING, QUICK_TABLE, sizes, table_file, two_orbits

AS_FLOWN = """\
burns:
  - {name: NC1, at: 2011-05-16T15:48:38.1, behind: 40 nmi, reached_at: NC4}
  - {name: NC2, kind: EXDV, at: 2011-05-17T06:22:51.6, dv: 11.2 ft/s}
  - {name: NC3, kind: EXDV, at: 2011-05-17T15:41:14, dv: 2.7 ft/s}
  - {name: NC4, at: 2011-05-18T06:07:27.4}
  - {name: Ti, at: 2011-05-18T07:38:13}
"""


@pytest.fixture(scope="module")
def sts_134(tmp_path_factory):
    """The bundled scenario's two states, as files."""
    folder = tmp_path_factory.mktemp("sts-134")
    mission = Mission.load("sts-134", record=False)
    mission.run(until=10)
    mission.save(folder)
    return folder / "orbiter_truth.oem", folder / "target_truth.oem"


def planned(files, folder, table, **options):
    return plan_rendezvous(*files, table=table_file(folder, table), **options)


def test_sts_134s_burns_are_recovered(reference_data, tmp_path):
    files = (reference_data / "flown" / name for name in ("sts134_after_oms2.opm", "iss_2011.opm"))
    plan = planned(files, tmp_path, AS_FLOWN).summary()
    got = sizes(plan["burns"])
    assert (got["NC1"], got["NC4"], got["Ti"]) == pytest.approx((93.6, 8.2, 9.0), abs=0.3)
    assert plan["ti_to_sunset_s"] / 60 == pytest.approx(36.0, abs=0.2)
    bundled = Mission.load("sts-134", overrides=PERFECT_TRACKING, record=False).summary()
    assert bundled["phasing"]["planned_dv_fps"] == pytest.approx(plan["total_dv_fps"], abs=0.02)


def test_the_manuals_table_is_solved_and_its_scenario_gives_the_same_plan(sts_134, tmp_path):
    """It times burns from a very small NPC, whose node is ill defined."""
    manual = (Path(__file__).parents[3] / "docs" / "tasks/planning.md").read_text("utf-8")
    plan = planned(sts_134, tmp_path, re.search(r"```yaml\n(burns:.*?)```", manual, re.S)[1])
    burns = plan.summary()["burns"]
    got = sizes(burns)
    assert (got["NC2"], got["NC3"]) == (8, 3)
    assert got["NPC"] < 1
    assert got["NCC"] < 0.2

    saved = plan.save(tmp_path / "flight.yaml")
    reloaded = Mission.load(saved, overrides=PERFECT_TRACKING, record=False).summary()
    for burn in burns:
        again = reloaded["phasing"]["planned"][burn["name"]]
        assert again["dv_fps"] == pytest.approx(burn["dv_fps"], abs=0.02)


def test_burns_wait_for_points_of_the_orbit(sts_134, tmp_path):
    table = """\
burns:
  - {name: OMS-3, kind: HA, at: 30 min, wait_for: apogee, height: 80 nmi}
  - {name: NC1, after: 1.8 orbits, wait_for: apsis, behind: 40 nmi, reached_at: NC2}
  - {name: NH, after: 9.5 orbits}
  - {name: NC2, after: 0.5 orbits}
"""
    plan = planned(sts_134, tmp_path, table).summary()
    lowered, raised = plan["burns"][:2]
    assert lowered["perigee_nmi"] == pytest.approx(80, abs=0.1)
    assert lowered["apogee_nmi"] == pytest.approx(plan["orbiter"]["apogee_nmi"], abs=0.5)
    assert raised["tig_s"] - lowered["tig_s"] == pytest.approx(2 * 5320, abs=120)
    assert "After OMS-3 the perigee is under 85 nmi" in plan["notes"][0]


def test_ti_can_keep_the_lighting_rule(sts_134, tmp_path):
    lit = "{name: Ti, after: 85 min, wait_for: sunset, offset: -36 min}"
    table = AS_FLOWN.replace("{name: Ti, at: 2011-05-18T07:38:13}", lit)
    assert planned(sts_134, tmp_path, table).summary()["ti_s"] == pytest.approx(151303, abs=30)


def test_a_coelliptic_burn_keeps_the_depth_under_an_eccentric_target(tmp_path):
    plan = plan_rendezvous(*two_orbits(tmp_path, target=(170, 250))).summary()
    nsr = next(burn for burn in plan["burns"] if burn["name"] == "NSR")
    for end in ("apogee_nmi", "perigee_nmi"):
        assert plan["target"][end] - nsr[end] == pytest.approx(12, abs=1)


def test_impulses_at_the_times_in_the_json_reach_the_ti_point(tmp_path):
    files = two_orbits(tmp_path, (150, 150), phase=20)
    for file in files:
        file.write_text(file.read_text() + "DRAG_AREA = 0.001\n")
    plan = plan_rendezvous(*files).summary()
    state, now = predict(files[0], 0, drag=False).states[-1], 0.0
    epoch = plan["start_utc"]
    for burn in plan["burns"]:
        state = predict(state, burn["impulse_s"] - now, epoch=epoch, drag=False).states[-1]
        r, v = np.split(state, 2)
        axes = np.array([np.cross(np.cross(r, v), r), np.cross(v, r), -r])
        state[3:] += 0.3048 * (burn["dv_fps"] / np.linalg.norm(axes, axis=1)) @ axes
        now, epoch = burn["impulse_s"], burn["impulse_utc"]
        assert burn["tig_s"] + burn["duration_s"] / 2 == pytest.approx(now, abs=0.002)
    target = predict(files[1], now, drag=False).states[-1]
    assert np.linalg.norm(state[:3] - target[:3]) / 1852 == pytest.approx(8.0, abs=0.1)


def test_a_table_that_passes_close_is_warned_of_or_refused(tmp_path):
    files = two_orbits(tmp_path, (208, 208), phase=0.1)
    plan = planned(files, tmp_path, QUICK_TABLE)
    assert "passes only" in plan.summary()["notes"][0]
    flight = Mission.load(plan.save(tmp_path / "flight.yaml"), record=False).summary()
    assert "the ground's plan passes only" in flight["warnings"][0]
    with pytest.raises(InputError, match=r"passes only .* inside the keep-out radius of 3 nmi"):
        planned(files, tmp_path, QUICK_TABLE, keep_out="3 nmi")


def test_a_table_may_wait_for_an_apsis_that_its_own_burn_makes(tmp_path):
    table = """\
burns:
  - {name: EXDV, at: 20 min, dv: -30 ft/s}
  - {name: NC1, after: 0.8 orbits, wait_for: apogee, behind: 40 nmi, reached_at: NC2}
  - {name: NH, after: 1.5 orbits}
  - {name: NC2, after: 0.5 orbits}
"""
    files = two_orbits(tmp_path, (210, 210), phase=3, inclination=0)
    assert planned(files, tmp_path, table).summary()["burns"][1]["dv_fps"][0] > 10


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("[]", "behind the target; add an NC"),
        ("[{name: NC1, at: 1 h, behnd: 4 nmi}]", "did you mean behind"),
        ("[{name: NC1, after: 2}]", "the unit is missing"),
        ("[{name: NC1, at: 1 h, dv: 3 km/s}]", "at most 5000 ft/s"),
        ("[{name: NC1, at: 1 h, after: 1 h}]", "one of `at` and `after`"),
        ("[{name: Kick, at: 1 h}]", "give Kick a `kind`"),
        ("[{name: NCC, at: 1 h}]", "solved on board"),
        ("[{name: NH, at: 1 h, behind: 4 nmi}]", "takes no `behind`"),
        ("[{name: NC1, at: 1 h, behind: 4 nmi, reached_at: NC9}]", "no burn after NC1 is named"),
        ("[{name: NC1, at: 1 h}, {name: nc1, at: 2 h}]", "two burns are named"),
        ("[{name: Ti, at: 5 h}, {name: NC1, at: 6 h}]", "Ti ends the table"),
        ("\n- {name: NC1, at: 10 h}\n- {name: NH, at: 3 h}", "table.yaml:3: .*7:00:00 before NC1"),
        ("[{name: NC1, at: 1 h}, {name: Ti, at: 2 h}]", "at least 80 min after"),
        ("[{name: NC1, at: 2025-03-01T00:00:00}]", "at most 5 days"),
        ("[{name: EXDV, at: 1 h, dv: -900 ft/s}]", "falls into the atmosphere"),
        ("[{name: NC1, at: 1 h, dv: -900 ft/s}]", "atmosphere .* its first guess; guess nearer"),
        ("[{name: NC1, at: 1 h, wait_for: apogee}]", "too round"),
        (f"[{'{name: NC1, at: 1 h}, ' * 31}]", "burns: there may be at most 30 of these, not 31"),
        ("[]\nformat: 2", "reads format 1"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(lines, words, tmp_path):
    with pytest.raises(InputError, match=words):
        planned(two_orbits(tmp_path, (210, 210), phase=3), tmp_path, f"burns: {lines}\n")


def test_a_written_scenario_has_the_checklists_of_sts_134(tmp_path):
    plan = planned(two_orbits(tmp_path, (210, 210), phase=1), tmp_path, QUICK_TABLE)
    written, _ = load_scenario(plan.save(tmp_path / "flight.yaml"))
    assert written.crew == load_scenario("sts-134")[0].crew
