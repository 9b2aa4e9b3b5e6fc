"""Whole dockings. benchmarks/video_docking.py flies the same cases on many more seeds."""

import math
import re
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.video_docking import PERFECT_CAMERA, PREDICTIVE
from gpc_exec import Mission
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from scenarios.text.errors import InputError
from tests.support.flights import flown, gpc
from tests.support.reports import figures_of, sections_of, trace

NEAR = (
    *("orbiter.relative.position=-25, 0, 0 m", "orbiter.relative.velocity=0, 0, 0 m/s"),
    *("docking.start.position_scatter=1, 1, 1 m", "docking.start.velocity_scatter=0, 0, 0 m/s"),
    "iloads.VIDEO_SIG_POSITION=2, 2 m",
)


@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize(
    "case",
    [
        ("dock-three-light",),
        ("dock-three-light", "target.tumble.roll=20000 deg/h"),
        ("dock-three-light", "target.tumble.yaw=540 deg/h"),
        ("dock-tumbling",),
    ],
    ids=str,
)
def test_it_docks_gently(case, seed):
    summary = flown(*case, seed=seed).summary()
    assert (summary["outcome"], summary["failures"]) == ("docked", [])
    docking = summary["docking"]
    assert docking["gap_m"] <= 0.4
    assert docking["contact_speed_mps"] <= 0.15
    assert docking["misalignment_deg"] <= 5
    assert 10 < docking["fuel_kg"] < 80


def test_the_rainbow_usually_docks():
    """About one flight in seven ends out of line, and a rounding error can change which."""
    summaries = [flown("dock-rainbow", seed=seed).summary() for seed in range(1, 7)]
    assert [summary["outcome"] for summary in summaries].count("docked") >= 4
    assert all(10 < summary["docking"]["fuel_kg"] < 80 for summary in summaries)


@pytest.mark.parametrize(
    "case",
    [
        ("dock-ring", *PERFECT_CAMERA),
        ("dock-rainbow", *PERFECT_CAMERA),
        ("dock-ring", PREDICTIVE),
        ("dock-rainbow", PREDICTIVE),
        ("dock-tumbling", "target.tumble.pitch=8000 deg/h"),
    ],
    ids=lambda case: " ".join(case[:2]),
)
def test_a_perfect_camera_or_prediction_docks_every_system(case):
    summary = flown(*case, "expect.outcome=docked", seed=8).summary()
    assert (summary["outcome"], summary["failures"]) == ("docked", [])


def test_the_ring_of_1982_may_fail_unless_the_user_expects_more():
    near = *NEAR, "docking.limits.time=10 s"
    assert flown("dock-ring", *near).summary()["failures"] == []
    (failure,) = flown("dock-ring", *near, "expect.outcome=[docked, hard_contact]").summary()[
        "failures"
    ]
    assert failure.startswith("the outcome was timeout, not docked or hard contact: the 10 s")


def test_the_ring_of_1982_is_expected_not_to_dock():
    (failure,) = flown("dock-ring", PREDICTIVE, seed=8).summary()["failures"]
    assert failure == "the outcome was docked, not timeout or hard contact"


def test_from_behind_it_flies_round_well_clear_and_docks():
    mission = flown("dock-from-behind", seed=2)
    assert mission.summary()["outcome"] == "docked"
    result = result_of(mission._run.flight)
    flight, truth = result.tables["/flight/docking"], result.tables["/truth/docking"]
    is_searching = np.interp(truth["time"], flight["time"], flight["IS_SEARCHING"]) > 0
    assert truth["gap"][0, 0] > 200
    assert np.linalg.norm(truth["position"][is_searching], axis=1).min() > 30
    assert "flew round the target" in render_report(result)


def test_a_timeout_says_that_the_aid_was_out_of_sight():
    failures = flown("dock-from-behind", "docking.limits.time=60 s").summary()["failures"]
    assert "out of sight for 60 s" in failures[-1]


def test_the_predictive_mode_learns_the_tumble_that_defeats_the_reports_guidance():
    video = flown("dock-tumbling", seed=2).pool.video
    assert video.a_target @ video.target_rate == pytest.approx(
        [0, math.radians(4000 / 3600), 0], abs=3e-4
    )
    plain = flown("dock-tumbling", "docking.predictive=false", "docking.limits.time=400 s", seed=2)
    assert plain.summary()["outcome"] != "docked"


@pytest.mark.parametrize(
    ("setting", "outcome", "cause"),
    [
        ("seed=1", "docked", ""),
        ("docking.limits.speed=0.01 m/s", "hard_contact", "m/s, over 0.01"),
        ("docking.limits.misalignment=0.01 deg", "hard_contact", "° out of line, over 0.01"),
        ("docking.limits.time=20 s", "timeout", "the 20 s allowed passed"),
        ("duration=20 s", "timeout", "the flight's duration passed"),
        ("docking.limits.behind=10 m", "out_of_bounds", "its bound of 10 m"),
    ],
)
def test_the_outcomes_are_distinct_and_each_has_its_figures(setting, outcome, cause):
    summary = flown("dock-three-light", *NEAR, "expect.outcome=null", setting).summary()
    assert (summary["outcome"], summary["passed"]) == (outcome, outcome == "docked")
    assert cause in " ".join(summary["failures"])
    assert {"time_s", "fuel_kg", "contact_speed_mps", "misalignment_deg"} <= summary[
        "docking"
    ].keys()


def test_the_handover_gives_the_estimate_and_not_the_truth():
    tables = result_of(flown("dock-three-light", seed=3)._run.flight).tables
    estimate, truth = (
        tables["/flight/docking"]["ESTATE"][0, :3],
        tables["/truth/docking"]["position"][0],
    )
    assert np.linalg.norm(estimate) == pytest.approx(300, abs=10)
    assert np.linalg.norm(estimate - truth) > 10


def test_a_blind_chaser_stands_off_by_dead_reckoning_and_docks_when_it_sees_again():
    mission = Mission.load("dock-three-light", overrides=NEAR, record=False)
    mission.run(until=25)
    mission.fault("camera dropout for 40 s")
    mission.run(until=64)
    true = mission._run.flight.surroundings.parts["docking"].chase.now.position
    assert not mission.pool["AID_SEEN"]
    assert mission.pool["STANDOFF"] > 15
    assert mission.pool["ESTATE"][:3] == pytest.approx(true, abs=3)
    mission.run()
    assert mission.summary()["outcome"] == "docked"


def test_stepping_back_and_a_checkpoint_give_the_same_flight(tmp_path):
    mission = Mission.load("dock-tumbling", overrides=NEAR)
    mission.run(until=30)
    mission.step()
    digest = mission.digest()
    mission.checkpoint(tmp_path / "saved")
    mission.step(200)
    mission.back(200)
    assert mission.digest() == digest
    restored = Mission.restore(tmp_path / "saved")
    for flight in (mission, restored):
        flight.run(until=50)
    assert restored.digest() == mission.digest()


@pytest.mark.parametrize("scenario", ["dock-three-light", "dock-rainbow", "dock-ring"])
def test_the_report_shows_the_approach_the_picture_and_the_jets(scenario):
    result = result_of(flown(scenario, seed=2)._run.flight)
    page = render_report(result)
    assert sections_of(page) == ["docking", "camera", "estimate", "jets", "events", "tasks", "crew"]
    figures, gap = figures_of(page), result.tables["/truth/docking"]["gap"]
    assert trace(figures["docking-whole-z"], "Chaser")["y"][0] == pytest.approx(gap[0, 2], rel=1e-5)
    firings = np.array([*trace(figures["jets"], "Jet 14")["x"], None], float).reshape(-1, 3)
    cycles = (result.tables["/flight/docking"]["JETS"].astype(int) >> 13).sum()
    assert np.sum(firings[:, 1] - firings[:, 0]) == pytest.approx(0.32 * cycles, abs=0.33)


def test_the_report_shows_the_estimate_settle_on_the_truth():
    figures = figures_of(render_report(result_of(flown("dock-tumbling", seed=2)._run.flight)))
    along = trace(figures["video-error"], "Along")["y"]
    assert max(along) > 10 > 0.05 > along[-1]
    assert trace(figures["video-rate"], "Estimated")["y"][-1] == pytest.approx(4000, rel=0.03)


def test_the_debugger_follows_video_guidance():
    mission = Mission.load("dock-three-light", overrides=NEAR)
    for time in (30, 55):
        mission.run(until=time)
        result = result_of(mission._run.flight)
        x, _, z = 0.3048 * result.history.truth.relative_position()[-1]
        shown = re.search(r"O is (\S+) m behind and (\S+) m (\w+)", mission.command("plot"))
        below = float(shown[2]) * {"below": 1, "above": -1}[shown[3]]
        assert (-float(shown[1]), below) == pytest.approx((x, z), abs=1)
        distance = np.linalg.norm(mission.pool["ESTATE"][:3])
        assert f"video range {distance:.1f} m  aid in view" in mission.command("where")


def test_a_slight_mismatch_is_flown_and_named():
    short = *NEAR, "docking.limits.time=5 s"
    assert flown("dock-three-light", *short).summary()["docking"]["mismatches"] == []
    summary = flown("dock-three-light", *short, "docking.chaser.axial_thrust=300 N").summary()
    assert summary["docking"]["mismatches"] == [
        "docking.chaser.axial_thrust is 300 N, but JET_THRUST has 360 N"
    ]


def test_a_heavy_chaser_docks_once_the_iloads_describe_it():
    bounds = (
        "LINEAR_BOUNDS=0.01, 0.031",
        "LATERAL_BOUNDS=0.005, 0.014",
        "ANGULAR_BOUNDS=0.007, 0.02",
    )
    heavy = "orbiter.weight=12000 kg", *(f"iloads.{each}" for each in bounds)
    summary = flown("dock-three-light", *NEAR, PREDICTIVE, *heavy).summary()
    assert (summary["outcome"], summary["docking"]["mismatches"]) == ("docked", [])


def test_the_terminal_tells_of_the_contact(capsys):
    status, out, _ = gpc(capsys, "run", "dock-three-light", *(f"--set={s}" for s in NEAR))
    assert status == 0
    assert "The fixtures ended 0." in out


@pytest.mark.parametrize(
    ("scenario", "setting", "cause"),
    [
        ("dock-three-light", "orbiter.weight=250000 lb", "113,398 kg .* 0.0032 m/s² along X"),
        ("dock-three-light", "docking.chaser.lateral_thrust=800 N", "JET_THRUST has 80 N"),
        ("dock-three-light", "docking.chaser.roll_arm=0 m", "in roll, but ANGULAR_BOUNDS"),
        ("dock-three-light", "docking.camera.position=2.5 m", "CAMERA_POSITION has -1 m"),
        ("dock-ring", "iloads.RING_DIAMETER=20 m", "ring_diameter is 2 m"),
        ("dock-ring", "target.tumble.roll=1000", "unit"),
        ("dock-ring", "iloads.VIDEO_SYSTEM=1", "the `docking` section sets this"),
        ("dock-ring", "iloads.JET_PERIOD=0.5", "JET_PERIOD must be"),
        ("dock-ring", "orbiter.weight=1500 kg", "no fuel"),
        ("onorbit-coast", "target.tumble.yaw=1 deg/h", "only a flight with `docking`"),
    ],
)
def test_a_docking_that_cannot_be_flown_is_refused(scenario, setting, cause):
    with pytest.raises(InputError, match=cause):
        Mission.load(scenario, overrides=[setting])


def test_other_flights_import_no_docking_kernels():
    code = (
        "import re, sys, gpc_exec.cockpit.server; "
        "gpc_exec.Mission.load('onorbit-coast').run(until=10); "
        "kernels = r'video_docking.(estimator|survey)|rigid.body|autopilot.(cycle|steering)'; "
        "kernels += r'|approach.(boxes|pose)|pilot.(frames|kalman)'; "
        "sys.exit(re.search(kernels, ' '.join(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
