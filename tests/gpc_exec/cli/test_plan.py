"""`gpc plan`, and `gpc run --orbiter`."""

import json

import pytest

from tests.support.flights import gpc
from tests.support.phasing import PERFECT_TRACKING, QUICK_TABLE, table_file, two_orbits


@pytest.fixture
def files(tmp_path):
    orbiter, target = two_orbits(tmp_path, (210, 210), phase=1)
    return "--orbiter", orbiter, "--target", target


def test_plan_prints_the_burns_and_writes_a_scenario_once(capsys, tmp_path, files):
    flight, table = tmp_path / "flight.yaml", table_file(tmp_path, QUICK_TABLE)
    command = "plan", *files, "--table", table, "--out", flight
    status, out, _ = gpc(capsys, *command)
    plan = json.loads(gpc(capsys, *command, "--force", "--json").out)
    assert status == 0
    assert f"Total through Ti: {plan['total_dv_fps']:.1f} ft/s" in out
    assert [burn["name"] for burn in plan["burns"]] == ["NC1", "NH", "NC2", "NCC", "Ti"]
    assert all(f"{b['apogee_nmi']:.1f}×{b['perigee_nmi']:.1f}" in out for b in plan["burns"])
    assert plan["burns"][-1]["tig_utc"] == plan["ti_utc"]

    assert "--force" in gpc(capsys, *command).err
    assert "its own input" in gpc(capsys, *command[:-1], table, "--force").err
    assert "a valid burn table: 3 burns" in gpc(capsys, "check", table).out
    assert gpc(capsys, "check", flight).status == 0

    lines = flight.read_text("utf-8").replace("0/00:20:00", "0/00:02:00").splitlines()
    flight.write_text("\n".join(lines), "utf-8")
    line = next(number for number, text in enumerate(lines, 1) if "name: NC1" in text)
    status, _, err = gpc(capsys, "check", flight)
    assert status == 2
    assert f"flight.yaml:{line}: phasing.burns.0: there is too little time" in err


def test_a_plans_report_and_debrief_open_with_its_close_pass(capsys, tmp_path):
    orbiter, target = two_orbits(tmp_path, (208, 208), phase=0.1)
    report, table = tmp_path / "plan.html", table_file(tmp_path, QUICK_TABLE)
    command = "plan", "--orbiter", orbiter, "--target", target, "--table", table, "--report", report
    assert "--out writes this file too" in gpc(capsys, *command, "--out", report).err
    assert gpc(capsys, *command).out.splitlines()[2].startswith("Warning: The Orbiter passes only")
    page = report.read_text("utf-8")
    assert '"verdict warning">Planned, with 1 warning<' in page
    assert page.index("passes only") < page.index("</header>")
    assert "--force" in gpc(capsys, *command).err


def test_a_refused_plan_writes_nothing(capsys, tmp_path, files):
    flight = tmp_path / "flight.yaml"
    status, out, err = gpc(capsys, "plan", *files, "--ti", "2024-03-01T01:00:00", "--out", flight)
    assert (status, out, flight.exists()) == (2, "", False)
    assert "too little time" in err


def test_run_plans_when_no_scenario_is_named(capsys, files):
    plan = json.loads(gpc(capsys, "plan", *files, "--json").out)
    exact = [f"--set={key}={value}" for key, value in PERFECT_TRACKING.items()]
    flight = json.loads(
        gpc(capsys, "run", *files, *exact, "--seed", 7, "--until", 60, "--json").out
    )
    assert (flight["seed"], flight["target"]) == (7, "STATION")
    assert flight["phasing"]["planned_dv_fps"] == pytest.approx(plan["total_dv_fps"], abs=0.05)


def test_with_a_scenario_the_orbiter_only_starts_there(capsys, tmp_path, files):
    named = "run", "iss-rendezvous", *files, "--until", 10, "--out", tmp_path / "out", "--json"
    assert "phasing" not in json.loads(gpc(capsys, *named).out)
    start = json.loads(
        gpc(
            capsys, "predict", tmp_path / "out" / "orbiter_truth.oem", "--duration", 10, "--json"
        ).out
    )
    given = json.loads(gpc(capsys, "predict", files[1], "--duration", 10, "--json").out)
    assert start["final"]["position_km"] == pytest.approx(given["final"]["position_km"], abs=1e-4)
    assert gpc(capsys, "replay", tmp_path / "out" / "run.mcap").status == 0


def test_run_cannot_plan_without_a_target(capsys, files):
    status, _, err = gpc(capsys, "run", *files[:2])
    assert status == 2
    assert "give --target too" in err
