"""The summary shows the state that guidance uses, and when the filter is not to be believed."""

import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.results.report.page import render_report
from gpc_exec.results.result import result_of
from tests.support.flights import flown
from tests.support.sensors import at, close_in

TOGGLE_SV_SEL = {"keys": "SPEC 33 PRO, ITEM 4 EXEC"}


def rendezvous(until=None, seed=3, **checklists):
    changes = {f"crew.{name}": steps for name, steps in checklists.items()}
    mission = Mission.load(seed=seed, overrides=changes, record=False)
    mission.run(until)
    return mission


def test_guidance_on_the_filters_state_has_the_filters_error():
    mission = flown("iss-rendezvous", seed=1)
    score, history = mission.summary()["navigation"], result_of(mission._run.flight).history
    # Guidance's last sample is of a time before the last marks, so it is a cycle behind.
    used, filtered = history.guidance_error.position, history.error.position
    assert used[-100:] == pytest.approx(filtered[-101:-1], abs=0.3)
    assert score["guidance"]["final_error_ft"] == pytest.approx(used[-1], abs=0.1)
    names = [burn["name"] for burn in score["guidance"]["at_burns"]]
    assert names == ["NCC", "Ti", "MC1", "MC2", "MC3", "MC4"]


def test_guidance_on_gps_is_scored_and_its_error_explains_the_miss():
    gps = [{"keys": "SPEC 55 PRO, ITEM 1 EXEC"}, at(5000, keys="SPEC 55 PRO, ITEM 32 EXEC")]
    mission = rendezvous(gps=gps)
    summary = mission.summary()
    score, arrival = summary["navigation"], summary["arrival"]
    miss = np.subtract(arrival["position_ft"], arrival["aim_ft"])
    assert np.linalg.norm(score["final_error_ft"]) < 50 < 400 < arrival["miss_ft"]
    # Guidance believes that it has arrived, so the truth is short of the aim by its error.
    assert np.linalg.norm(miss + score["guidance"]["final_error_ft"]) < 0.35 * arrival["miss_ft"]
    (warning,) = summary["warnings"]
    assert "not using the filter's state" in warning
    assert "MC2, MC3, MC4, the end" in warning
    assert "not using the filter" in render_report(result_of(mission._run.flight))


def test_users_left_on_the_propagated_state_are_scored_on_it():
    mission = rendezvous(3600, mistake=[at(3400, **TOGGLE_SV_SEL)])
    summary, pool, world = mission.summary(), mission.pool, mission._run.flight.surroundings.world
    true_error = np.linalg.norm(pool["DEL_R_TARG"] - (world.r[1] - world.r[0]))
    scored = np.linalg.norm(summary["navigation"]["guidance"]["final_error_ft"])
    assert scored == pytest.approx(true_error, abs=40)
    assert scored > 1000
    assert "not using the filter's state at the end;" in summary["warnings"][0]


def test_a_final_error_shows_its_age():
    summary = close_in(at(100, keys="SPEC 33 PRO, ITEM 1 EXEC"), until=400).summary()
    score = summary["navigation"]
    assert 95 < score["final_time_s"] < 105
    assert 95 < score["guidance"]["final_time_s"] < 105
    elapsed = np.datetime64(score["final_utc"]) - np.datetime64(summary["start_utc"])
    assert elapsed / np.timedelta64(1, "s") == pytest.approx(score["final_time_s"], abs=0.002)


def test_the_phases_share_out_every_cycle():
    mission = flown("iss-rendezvous", seed=1)
    error = result_of(mission._run.flight).history.error
    cycles = 0
    for phase in mission.summary()["navigation"]["error_over_sigma"]:
        inside = (phase["from_s"] <= error.time) & (error.time <= phase["to_s"])
        ratios = error.position[inside, 1] / error.position_sigma[inside, 1]
        assert phase["position"][1] == pytest.approx(np.sqrt(np.mean(ratios**2)), abs=0.001)
        cycles += inside.sum()
    assert cycles == len(error.time)


@pytest.mark.long
def test_a_biased_imu_draws_a_warning_and_the_crews_threshold_cures_it():
    bias = {"at": "Ti - 20 min", "fault": "imu bias z -320 ug"}
    left = rendezvous(trouble=[bias]).summary()
    assert left["outcome"] == "missed"
    assert "the filter's sigma cannot be trusted" in left["warnings"][0]
    keyed = rendezvous(trouble=[bias, {"keys": "SPEC 21 PRO, ITEM 18 +4000 EXEC"}]).summary()
    assert (keyed["outcome"], keyed["failures"]) == ("arrived", [])
