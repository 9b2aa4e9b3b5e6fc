"""The report of a chase that starts over half a lap behind, and is stopped on the way."""

from dataclasses import replace

import numpy as np
import pytest

from gpc_exec import Mission, plan_rendezvous
from gpc_exec.results.capabilities.phasing_report import chase
from gpc_exec.results.report.logs import event_log
from gpc_exec.results.report.relative_motion import flight_paths
from gpc_exec.results.result import result_of
from tests.support.phasing import two_orbits


@pytest.fixture(scope="module")
def stopped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("far")
    plan = plan_rendezvous(*two_orbits(folder, (130, 170), phase=185))
    mission = Mission.load(plan.save(folder / "far.yaml"), record=False)
    mission.run(until=2 * 3600)
    return result_of(mission._run.flight)


def test_the_track_does_not_leap_half_a_lap_from_the_target(stopped):
    assert np.abs(np.diff(stopped.history.truth.relative_position()[:, 0])).max() > 1e8
    for result in (stopped, replace(stopped, tables={})):
        (true,) = flight_paths(result)
        assert np.abs(np.diff(true.position[:, 0])).max() < 1e5
        assert true.position[:, 0].max() < 0


def test_burns_to_come_are_no_saving(stopped):
    first, *_, ti, so_far, to_come = chase(stopped).blocks[1].rows
    assert (first[1][:10], first[2][:10], ti[2]) == ("2024-03-01", "2024-03-01", "to come")
    planned, flown, difference = (float(cell.replace("−", "-")) for cell in so_far[3:6])
    assert flown == pytest.approx(sum(np.linalg.norm(b.dv_lvlh) for b in stopped.burns), abs=0.01)
    assert difference == pytest.approx(flown - planned) == pytest.approx(0, abs=2)
    whole = stopped.findings["phasing"]["planned_dv_fps"]
    assert planned + float(to_come[3]) == pytest.approx(whole, abs=0.011)


def test_events_have_dates_once_a_flight_passes_midnight(stopped):
    assert "UTC" not in event_log(stopped).blocks[0].headings
    end = event_log(replace(stopped, simulated_s=25 * 3600)).blocks[0].rows[-1]
    assert (end[0], end[1].split()) == ("25:00:00", ["2024-03-02", "01:00:00"])
